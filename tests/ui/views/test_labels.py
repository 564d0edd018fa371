"""A figure means what its label says."""

import re

import pytest

from hrscore.core.texts import message
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.baseline import pinned
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.demand.policy import from_today
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.plan import LookAhead
from hrscore.runs.presets import EFFORTS, staying_close
from hrscore.runs.shipped import read_shipped
from hrscore.runs.status import Status
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.state.visit import Visit
from hrscore.ui.widgets import study
from tests.inputs.korea.invented import STATIONS, applied
from tests.ui.pages import answering, html, labelled, run_today, run_visit

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("service")]

BUSES = Scenario(networks={"bus": PAPER_NETWORKS["bus"]}, solver=EFFORTS["quick"])
GENERAL = Scenario(networks={"general": staying_close("paper").networks["general"]}, solver=EFFORTS["quick"])
BUS_PLAN = read_shipped(build_problem(bundled_dataset(), BUSES, "bus"))


def robustness(visit, section):
    page = run_visit("robustness", visit)
    page.session_state["choice:robustness"] = f"robustness.{section}"
    return page.run()


def cards(page):
    """By year: the new stations and all stations."""
    found = re.findall(r"<header><b>(\d{4})</b><span>([\d,]+) new.*?<dd>([\d,]+)</dd>", html(page))
    return {int(year): (int(new.replace(",", "")), int(count.replace(",", ""))) for year, new, count in found}


def test_sensitivity_and_compare_lead_with_the_price_by_size(service):
    answering(service, lambda problem: read_shipped(problem) or first_solution(problem))
    titles = [each.value for each in run_visit("sensitivity", Visit(GENERAL)).subheader]
    assert titles[1].startswith("Investment by size") and "flat" not in " ".join(titles)
    compared = [text.value for text in run_visit("compare", Visit(GENERAL)).markdown if "####" in text.value]
    assert "USD 956 million" in compared[0].replace("\\", "") and "flat" not in compared[0]


def test_a_hand_picked_station_is_priced_by_its_size_whatever_the_flat_price():
    scenario = BUSES.with_network("bus", hand_picked={}, station_cost_usd=1)
    amounts = re.findall(
        r"fewer to build \(investment −USD \d+(?:\.\d)? [mb]illion\)",
        html(run_visit("sites", Visit(scenario))),
    )
    assert len(amounts) == 3


def test_a_budget_stands_beside_what_its_stations_cost_by_size():
    page = run_visit("plan", Visit(BUSES.with_network("bus", budget_usd={2022: 90e6, 2030: None})))
    (cost,) = re.findall(
        r"Budget USD 90 million at the flat price; by size they cost USD (\d+) million", html(page)
    )
    assert int(cost) > 90


def test_a_floor_has_no_cost_in_a_year_where_it_does_not_apply():
    scenario = BUSES.with_network("bus", stations={2022: 50, 2030: None})
    first, *later = html(robustness(Visit(scenario), "floor")).split('<section class="hrs-card"')[1:]
    assert "No floor applies in 2022" in first and "Extra stations" not in first
    assert ["Extra stations" in card for card in later] == [True, True]
    page = run_visit("method", Visit(scenario.with_network("bus", region_floor=0.7)))
    assert "floor does not apply in 2022" in page.warning[0].value


def test_a_required_site_is_not_charged_for_the_station_that_the_baseline_keeps(service):
    answering(service, lambda problem: read_shipped(problem) or first_solution(problem))
    sites = build_problem(bundled_dataset(), GENERAL, "general").sites
    (ochang,) = (site for site, name in zip(sites.ids, sites.names_en, strict=True) if "Ochang" in name)
    page = run_visit("sites", Visit(GENERAL.with_network("general", required=[ochang])))
    assert cards(page)[2022] == (181, 181)
    assert "more to build" not in html(page) and "Staying close to the baseline can cause" in html(page)


def test_the_stations_of_an_earlier_year_are_not_called_todays():
    dataset, _ = applied(STATIONS, year=2022)
    visit = Visit(from_today(BUSES, dataset))
    visit.store(dataset=dataset)
    said = html(run_today(visit, "adding"))
    assert "Stations of 2022, vehicles of 2026" in said and "Today, 2026" not in said


@pytest.mark.parametrize(
    ("name", "size", "other_input"), [("sensitivity", "Points", "From"), ("futures", "Futures", "Fleet size")]
)
def test_a_study_leaves_the_screen_when_its_inputs_change(service, monkeypatch, name, size, other_input):
    monkeypatch.setattr(study, "service", lambda: service)
    visit = Visit(BUSES.with_network("bus", reach=16))
    page = robustness(visit, name) if name == "futures" else run_visit(name, visit)

    def finished():
        return any("cases done" in text.value for text in page.run().markdown)

    labelled(page.number_input, size).set_value(2).run()
    labelled(page.button, "Start").click().run()
    assert any(finished() for _ in range(20))
    labelled(page.number_input, other_input).set_value(60)
    assert not finished() and not page.get("vega_lite_chart")


@pytest.mark.parametrize(
    ("outcome", "words"),
    [
        ({"state": "running"}, "is still running"),
        ({"state": "done", "solution": BUS_PLAN.replace(cut_short=True)}, "stopped early"),
    ],
)
def test_compare_marks_figures_whose_search_has_not_finished(service, outcome, words):
    service.outcome = outcome
    assert words in run_visit("compare", Visit(BUSES.with_network("bus", gamma=0.89))).warning[-1].value


@pytest.mark.parametrize(("yearly_is_better", "offered"), [(True, False), (False, True)])
def test_look_ahead_is_offered_only_if_it_is_better(service, yearly_is_better, offered):
    rough = first_solution(build_problem(bundled_dataset(), BUSES, "bus"))
    yearly, ahead = (BUS_PLAN, rough) if yearly_is_better else (rough, BUS_PLAN)
    counts = [plan.station_count for plan in ahead.plans]
    totals = {"value": sum(counts), "sequential_value": sum(counts), "sequential_counts": counts}
    record = LookAhead(network="bus", objective="station_years", bound=0, **totals)
    answering(service, lambda problem: ahead.replace(look_ahead=record) if problem.look_ahead else yearly)
    buttons = [button.label for button in robustness(Visit(BUSES), "look_ahead").button]
    assert ("Plan with look-ahead" in buttons) == offered


def test_a_pinned_plan_that_was_not_kept_is_not_called_close():
    scenario = BUSES.with_network("bus", gamma=0.5, stay_close_to=pinned(BUS_PLAN.plans))
    page = run_visit("method", Visit(scenario))
    assert "the baseline could not be kept" in page.warning[0].value
    assert "close to the baseline" not in html(page)
    assert "close to the baseline" in html(
        run_visit("method", Visit(scenario.with_network("bus", gamma=0.9)))
    )


def test_the_page_says_when_a_further_search_has_replaced_the_plan(service):
    gain = message("runs.gain_stations", year=2022, before=70, after=65)
    service.request = lambda *_, **__: Status("done", BUS_PLAN, gain=gain)
    page = run_visit("method", Visit(BUSES))
    assert "2022 needs 65 stations, not 70" in page.run().info[0].value.replace("\\", "")


def add_year(page, year):
    labelled(page.number_input, "Another planning year").set_value(year)
    return labelled(page.button, "Add year").click().run()


def test_an_added_year_gets_a_card_and_leaves_the_later_ones_about_the_same():
    visit = Visit(GENERAL)
    page = add_year(run_visit("assumptions", visit), 2025)
    shown = cards(page)
    assert list(shown) == [2022, 2025, 2030, 2040]
    assert shown[2022][1] < shown[2025][1] < shown[2030][1] < 1.1 * 343
    labelled(page.button, "Remove 2025").click().run()
    assert visit.scenario == GENERAL


def test_every_year_can_be_shown_and_the_new_stations_add_up_across_the_cards():
    visit = Visit(BUSES)
    page = run_visit("assumptions", visit)
    for year in (2025, 2035, 2027):
        assert year in cards(add_year(page, year))
    for name in ("assumptions", "sites", "plan"):
        page = run_visit(name, visit)
        labelled(page.multiselect, "Years shown").set_value(["2025", "2035"]).run()
        (new, count), (more, later) = cards(page).values()
        assert (new, new + more) == (count, later)
