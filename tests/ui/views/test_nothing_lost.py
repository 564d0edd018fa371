"""What a visitor has entered stays as it is, or the page says that it changed and can undo that."""

import pytest
import streamlit as st

from hrscore.runs.presets import PRESETS
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.state.visit import Visit, default_dataset, default_scenario
from hrscore.ui.uploads import panel
from tests.inputs.korea.invented import STATIONS
from tests.ui.pages import drop, html, labelled, run_visit, use

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("service")]

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]})
TABLE = "id,lat,lon,demand_2030\na,48,11,20000\n"
OLDER_STATIONS = "\n".join(STATIONS.splitlines()[:3])
A, B = "Gyeongbu-01", "Gyeongbu-02"


def plan_on(visit, table):
    return use(drop(run_visit("data", visit), "towns.csv", table))


def test_another_countrys_table_starts_afresh_and_going_back_restores_the_korean_lists_and_settings():
    visit = Visit(EXPRESSWAYS)
    use(drop(run_visit("today", visit), "stations.csv", STATIONS))
    visit.scenario = visit.scenario.replace(demand_factor=2).with_network("expressway", reach=40)
    lists, settings = visit.dataset, visit.scenario
    page = plan_on(visit, TABLE)
    assert visit.shown["custom"].problem.demand.sum() == 20_000
    labelled(page.button, "Back to the earlier Korean files").click().run()
    assert (visit.dataset, visit.scenario) == (lists, settings)
    labelled(page.button, "Back to your earlier tables").click().run()
    assert visit.dataset.is_own


def test_a_click_counts_though_its_run_is_stopped_before_it_reaches_the_button(monkeypatch):
    """As happens on a slow host, when the visitor goes straight on to another control."""

    def click_and_be_overtaken(page, label):
        with monkeypatch.context() as patch:
            patch.setattr(panel, "make_draft", lambda *_: st.stop())
            labelled(page.button, label).click().run()
        return page.run()

    visit = Visit(EXPRESSWAYS)
    page = click_and_be_overtaken(drop(run_visit("data", visit), "towns.csv", TABLE), "Plan on this data")
    assert visit.dataset.is_own
    click_and_be_overtaken(page, "Back to the bundled data")
    assert visit.dataset is default_dataset()


def test_a_second_table_is_not_scaled_like_the_first():
    visit = Visit(EXPRESSWAYS)
    plan_on(visit, TABLE.replace("20000", "500"))
    visit.scenario = visit.scenario.replace(demand_factor=2).with_network("custom", gamma=0.8)
    page = plan_on(visit, TABLE)
    problem = visit.shown["custom"].problem
    assert (problem.demand.sum(), problem.gamma) == (20_000, 0.8)
    assert "no longer apply" in page.warning[0].value


def test_back_to_the_bundled_data_after_today_restores_the_plan_that_was_there():
    before = EXPRESSWAYS.with_network("expressway", gamma=0.95)
    visit = Visit(before)
    use(drop(run_visit("today", visit), "stations.csv", STATIONS))
    assert visit.scenario.networks["expressway"].add
    labelled(run_visit("data", visit).button, "Back to the bundled data").click().run()
    assert (visit.dataset, visit.scenario) == (default_dataset(), before)
    assert visit.shown["expressway"].solution.plans[0].station_count > 30


def test_an_older_station_list_is_announced_and_can_be_undone():
    visit = Visit(EXPRESSWAYS)
    page = use(drop(run_visit("today", visit), "new.csv", STATIONS))
    newer = visit.dataset
    use(drop(page, "old.csv", OLDER_STATIONS))
    assert "replaces a newer list, which went up to 2024" in page.warning[0].value.replace("\\", "")
    page.button(key="undo-loss").click().run()
    assert visit.dataset is newer and "undo-loss" not in [button.key for button in page.button]


def test_a_preset_that_clears_chosen_sites_says_so_and_can_be_undone():
    chosen = default_scenario(default_dataset()).with_network("expressway", required=[A], forbidden=[B])
    visit = Visit(chosen, network="expressway")
    page = run_visit("method", visit)
    labelled(page.selectbox, "Preset").set_value(list(PRESETS).index("half_fleet")).run()
    assert "cleared your required" in page.warning[0].value
    page.button(key="undo-loss").click().run()
    assert visit.scenario == chosen


def test_a_hand_picked_plan_comes_back_with_its_mode():
    picks = {2022: {A: 1}, 2030: {B: 2}}
    visit = Visit(EXPRESSWAYS.with_network("expressway", hand_picked=picks))
    page = run_visit("sites", visit)
    labelled(page.get("button_group"), "Who picks").set_value(0).run()
    assert "hand-picked plan is set aside" in page.warning[0].value.replace("\\", "")
    labelled(page.get("button_group"), "Who picks").set_value(1).run()
    assert visit.scenario.networks["expressway"].hand_picked == picks


def test_undo_after_the_browsers_back_goes_on_from_where_back_went():
    visit = Visit(EXPRESSWAYS)
    page, history = run_visit("sites", visit), []
    for site in (1, 2, 3):
        labelled(page.selectbox, "Site").set_value(site).run()
        labelled(page.button, "Put one here").click().run()
        history.append(visit.scenario)
    visit.scenario = history[0]  # Back, twice.
    labelled(page.run().button, "Undo").click().run()
    assert visit.scenario.networks["expressway"].required == ()


def test_an_amount_stays_in_the_currency_that_it_was_typed_in():
    visit = Visit(EXPRESSWAYS.with_network("expressway", budget_usd={2022: 1e8, 2030: None}))
    page = run_visit("costs", visit)
    labelled(page.text_input, "Price of 500 kg").set_value("4").run()
    labelled(page.get("button_group"), "Currency").set_value(0).run()
    labelled(page.text_input, "Price of 250 kg").set_value("3").run()
    labelled(page.text_input, "Size in row 1").set_value("260").run()
    labelled(page.text_input, "Budget").set_value("90").run()
    labelled(page.number_input, "Cost a station").set_value(3).run()
    labelled(page.get("button_group"), "Show").set_value(1).run()
    labelled(page.text_input, "Margin a kg").set_value("3,000").run()
    for rate in (1500, 1337):
        labelled(page.number_input, "Won a").set_value(rate).run()
    assert [labelled(page.text_input, label).value for label in ("Margin a kg", "Budget")] == ["3,000", "90"]
    assert labelled(page.number_input, "Cost a station").value == 3
    assert visit.shown["expressway"].problem.stations[0] == 30
    assert [size.cost_usd for size in visit.scenario.costs.sizes[:2]] == [pytest.approx(3e9 / 1337), 4e6]


def test_a_row_of_sizes_stays_under_the_cursor():
    visit = Visit(EXPRESSWAYS)
    page = run_visit("costs", visit)
    labelled(page.text_input, "Size in row 1").set_value("800").run()
    page.text_input(key="size-price-0").set_value("4").run()
    prices = {size.kg_per_day: size.cost_usd for size in visit.scenario.costs.sizes}
    assert (prices[800], prices[500]) == (4e6, EXPRESSWAYS.costs.sizes[1].cost_usd)
    assert "In all" in html(page)
