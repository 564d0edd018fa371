import pytest

from hrscore.runs.presets import PRESETS, preset_name
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.state.visit import Visit
from tests.analysis.costs.sites import catalogue
from tests.ui.pages import html, labelled, run_visit

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]})
pytestmark = pytest.mark.usefixtures("service")


def prices(page):
    return page.session_state["visit"].scenario.costs


def section(page, position):
    return labelled(page.get("button_group"), "Show").set_value(position).run()


def test_no_price_asks_for_a_plan(service, monkeypatch):
    page = run_visit("costs", Visit(EXPRESSWAYS))
    before, problem = html(page), page.session_state["visit"].shown["expressway"].problem
    monkeypatch.setattr(service, "request", lambda *_, **__: pytest.fail("A price started a search."))
    labelled(page.text_input, "Price of 250 kg").set_value("1").run()
    labelled(page.number_input, "Surcharge").set_value(50).run()
    labelled(page.button, "Discount at 4.5%").click().run()
    labelled(page.multiselect, "Regions").set_value(["Gyeonggi"]).run()
    labelled(page.number_input, "Cost factor: Gyeonggi").set_value(2).run()
    labelled(section(page, 1).text_input, "Margin a kg").set_value("0.25").run()
    section(page, 2)
    assert not page.exception and not page.error and html(page) != before
    assert page.session_state["visit"].shown["expressway"].problem is problem
    assert not labelled(page.number_input, "Cost a station").set_value(3).run().error
    now = prices(page)
    assert (now.sizes[0].cost_usd, now.surcharge, now.discount_rate) == (1e6, 0.5, 0.045)
    assert (now.region_factors, now.margin_usd_per_kg) == ({"Gyeonggi": 2}, 0.25)


def test_an_implausible_price_is_warned_of():
    page = run_visit("costs", Visit(EXPRESSWAYS))
    assert not page.warning
    labelled(section(page, 1).text_input, "Margin a kg").set_value("2000").run()
    assert page.warning[0].value.replace("\\", "").endswith("far more than hydrogen sells for.")


def test_a_negative_price_names_its_size_and_changes_nothing():
    page = run_visit("costs", Visit(EXPRESSWAYS))
    labelled(page.text_input, "Price of 500 kg").set_value("-3").run()
    assert "Price of 500 kg a day" in page.toast[0].value and "negative" in page.toast[0].value
    assert prices(page) == EXPRESSWAYS.costs


def test_a_catalogue_that_is_too_small_names_a_site_and_can_be_mended():
    page = run_visit("costs", Visit(EXPRESSWAYS.replace(costs=catalogue({250: 1e6}))))
    assert "No size is large enough for site" in page.error[0].value
    for position in (1, 2, 0):
        assert len(section(page, position).error) == 1
    labelled(page.button, "Add a size").click().run()
    assert not page.error and "In all, up to 2040" in html(page)


def test_korean_types_and_reads_won_and_a_reset_gives_the_very_default():
    page = run_visit("costs", Visit(EXPRESSWAYS.with_costs(krw_per_usd=1000, margin_usd_per_kg=3), "ko"))
    assert "억 원</dd>" in html(page)
    labelled(page.text_input, "250kg/일 구축비(억 원)").set_value("30").run()
    assert prices(page).sizes[0].cost_usd == 3e6
    labelled(page.get("button_group"), "분석 유형").set_value(1).run()
    page.button(key="reset-costs-margin_usd_per_kg").click().run()
    assert prices(page).margin_usd_per_kg == EXPRESSWAYS.costs.margin_usd_per_kg


def test_another_preset_keeps_the_prices():
    page = run_visit("costs", Visit(EXPRESSWAYS.with_costs(surcharge=0.5)))
    labelled(page.selectbox, "Preset").set_value(list(PRESETS).index("half_fleet")).run()
    assert (preset_name(page.session_state["visit"].scenario), prices(page).surcharge) == ("half_fleet", 0.5)


def test_compare_shows_what_a_price_changed():
    visit = Visit(EXPRESSWAYS)
    page = labelled(run_visit("compare", visit).button, "Keep").click().run()
    visit.scenario = EXPRESSWAYS.with_costs(region_factors={"Gyeonggi": 3})
    first = next(text.value for text in page.run().markdown if text.value.startswith("#### "))
    assert "Investment so far, by size] **\\+USD" in first and first.count("no change") == 4
    changed, details = (table.value for table in page.table)
    assert "Cost factor" in changed.iat[0, 0]
    assert "→" in details.at["Cost a kg dispensed", "2040"]


def test_sensitivity_moves_each_price_with_no_study():
    page = section(run_visit("sensitivity", Visit(EXPRESSWAYS)), 3)
    assert not page.error and len(page.get("vega_lite_chart")) == 3
    assert "Start" not in [button.label for button in page.button]
