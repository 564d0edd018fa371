"""The Invest page without a browser."""

import pytest

from hrscore.core.texts import message
from hrscore.ui.state.visit import Visit, default_scenario
from tests.inputs.files import imported
from tests.ui.pages import html, labelled, run_visit

pytestmark = pytest.mark.slow

DEMAND = "id,region,lat,lon,demand_2030\na,North,38,127,2250\nb,South,35,127,500\n"
SITES = (
    "id,name,region,lat,lon,existing,size_kg_per_day\nA,<b>Old</b>,North,38,127,1,250\nB,,South,35,127,0,\n"
)
SIZES = [{"kg_per_day": 250, "cost_usd": 2e6}, {"kg_per_day": 1000, "cost_usd": 5e6}]


def visit_with(language="en", **settings):
    dataset = imported(DEMAND, SITES).dataset
    visit = Visit(default_scenario(dataset).with_costs(sizes=SIZES).with_investment(**settings), language)
    visit.store(dataset=dataset)
    return visit


def sites_of(visit):
    return visit.answer.appraisal.works["site_id"].tolist()


def in_section(visit, section):
    return run_visit("invest", visit, **{"choice:invest-section": f"invest.{section}"})


def test_the_budget_decides_and_one_too_small_names_the_least(service):
    page = run_visit("invest", visit := visit_with(budget_usd=5.6e6))
    assert sites_of(visit) == ["A", "B"] and "&lt;b&gt;Old" in html(page)
    page.sidebar.slider[0].set_value(2).run()
    assert sites_of(visit) == ["B"]
    labelled(page.text_input, "Or type it").set_value("1.9").run()
    assert sites_of(visit) == [] and "costs USD 2 million" in page.info[0].value
    assert not visit.shown and not page.error


def test_a_refusal_is_in_the_readers_currency_and_leaves_the_last_programme_marked(service):
    page = run_visit("invest", visit := visit_with("ko", budget_usd=2e6))
    visit.scenario = visit.scenario.with_investment(required=["A"])
    page.run()
    assert "50.4억 원" in page.error[0].value.replace("\\", "")
    assert page.warning[0].value == message("invest.earlier").render("ko") and sites_of(visit) == ["B"]
    assert page.button("invest-adopt").disabled


def test_a_programme_is_adopted_and_withdrawn(service):
    page = run_visit("invest", visit := visit_with(budget_usd=3.6e6))
    page.button("invest-adopt").click().run()
    assert (sites_of(visit), visit.answer.appraisal.problem.year) == (["B"], 2031)
    page.button("invest-withdraw").click().run()
    assert (sites_of(visit), visit.scenario.investment.planned) == (["A"], ())
    page.button("undo-loss").click().run()
    assert sites_of(visit) == ["B"]


def test_a_required_site_stops_being_forbidden(service):
    page = in_section(visit := visit_with(budget_usd=4e6, forbidden=["B"]), "section_sites")
    page.main.multiselect[0].select("B").run()
    assert (sites_of(visit), visit.scenario.investment.forbidden) == (["B"], ())


def test_uploaded_prices_replace_the_catalogue_and_a_faulty_file_changes_nothing(service):
    page = in_section(visit := visit_with(budget_usd=2e6), "section_prices")
    before = visit.scenario
    page.file_uploader[0].set_value(("p.csv", b"kg_per_day,cost_usd\n250,-1\n", "text/csv")).run()
    assert page.error and visit.scenario == before
    page.file_uploader[0].set_value(
        ("p.csv", b"kg_per_day,cost_usd,buses\n900,1000000,yes\n", "text/csv")
    ).run()
    assert sites_of(visit) == ["A", "B"] and visit.scenario.costs.sizes[0].serves_buses
    labelled(page.toggle, "900 kg a day serves buses").set_value(False).run()
    assert not visit.scenario.costs.sizes[0].serves_buses


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_assumptions_name_every_condition(service, language):
    settings = {"gamma": 0.5, "region": "North", "region_floors": {"North": 0.6}, "required": ["A"]}
    page = in_section(visit_with(language, **settings), "assumptions")
    said = " ".join(each.value for each in page.main.markdown).replace("\\", "")
    assert (
        "North 60%" in said
        and message("invest.assumes_sites", required=1, forbidden=0).render(language) in said
    )


def test_a_failed_search_can_be_tried_again(service):
    service.outcome = {"state": "failed", "solution": None, "faults": (message("runs.worker_died"),)}
    page = run_visit("invest", visit := visit_with())
    assert page.error and visit.answer is None
    service.outcome = {"state": "done"}
    labelled(page.button, message("frame.retry").render()).click().run()
    assert sites_of(visit) == ["A", "B"]
