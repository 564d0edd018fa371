"""What was understood of a file is shown, and can be corrected, before the file is used."""

import re

import pytest

from hrscore.output.share.scenario_file import dump_scenario_file
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.state.visit import Visit, default_dataset
from tests.geography.calibration.invented import trips
from tests.inputs.korea.invented import GARAGES, HYDROGEN, LPG, STATIONS
from tests.ui.pages import drop, labelled, pick, picked, run_visit, use
from tests.verified import awkward_towns

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("service")]

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]})
TOWNS = "Code,lat,lon,demand_2030,Mayor\nA,48,11,300,x\nB,48.1,11,1000,y\n"


@pytest.fixture
def visit():
    return Visit(EXPRESSWAYS)


def cards(page):
    """The text of each card's rows and totals."""
    bodies = (element.proto.body for element in page.get("html"))
    found = (re.sub("<.*?>", " ", body) for body in bodies if body.startswith('<div class="hrs-rows"'))
    return [" ".join(text.split()) for text in found]


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def button(page):
    return labelled(page.button, "Plan on this data")


def test_a_card_gives_the_kind_the_rows_their_causes_and_the_columns_in_words(visit):
    page = drop(run_visit("data", visit), "list.csv", STATIONS)
    (card,) = cards(page)
    assert card.startswith("4 of 7 rows used Existing stations: 2 on general roads, 1 on expressways")
    assert (
        "1 left out For research: 구름 연구소. To keep them, set “Use (public or research)” to (none)."
        in card
    )
    assert "1 left out Closed or suspended: 바람 수소충전소. To keep them, set “Remarks” to (none)." in card
    assert picked(page) == {
        "This table holds": "Official: Hydrogen station list",
        "Name": "충전소명",
        "Address": "주소",
        "Latitude": "위도",
        "Longitude": "경도",
        "Opening year": "구축연도",
        "Remarks": "비고",
        "Use (public or research)": "용도",
    }
    assert "Not read: 번호" in said(page.caption)
    assert "안개 수소충전소" in said(page.warning)
    assert "→" not in said(page.markdown)

    labelled(page.toggle, "More fields").set_value(True).run()
    assert picked(page)["Fuel"] == "(none)"
    labelled(page.number_input, "Existing stations as of").set_value(2020).run()
    assert cards(page)[0].startswith("2 of 7 rows used") and "2 left out Built after 2020" in cards(page)[0]


def test_each_file_has_its_own_causes_and_totals(visit):
    page = drop(run_visit("data", visit), "lpg.csv", LPG + LPG.splitlines()[1])
    sites, garages = cards(drop(page, "garages.csv", GARAGES))
    assert sites.startswith("2 of 4 rows used") and "통만가스" in sites and "more than once" in sites
    assert garages.startswith("2 of 3 rows used Buses: 80 1 left out garages.csv: left out as totals")


def test_a_large_loss_needs_a_yes_which_does_not_outlast_a_correction_or_another_file(visit):
    def agree():
        assert button(page).disabled and not labelled(page.checkbox, "Yes").value
        labelled(page.checkbox, "Yes").check().run()
        assert not button(page).disabled

    page = drop(run_visit("data", visit), "list.csv", STATIONS)
    assert "3 of its 7 rows are left out" in said(page.warning)
    agree()
    pick(page, "Latitude", "(none)")
    pick(page, "Latitude", "위도")
    agree()
    drop(page, "garages.csv", GARAGES)
    agree()
    assert visit.dataset is default_dataset()
    button(page).click().run()
    assert "stations" in visit.dataset.tables


def test_a_click_does_not_count_for_a_loss_that_came_with_it(visit):
    page = drop(run_visit("data", visit), "list.csv", "\n".join(STATIONS.splitlines()[:3]))
    button(page).click()
    drop(page, "longer.csv", STATIONS)
    assert "list.csv is not used" in said(page.warning)
    for box in [box for box in page.checkbox if box.label.startswith("Yes")]:
        box.check().run()
    assert not button(page).disabled and visit.dataset is default_dataset()


def test_rows_come_back_when_their_field_has_no_column_and_the_correction_outlasts_another_kind(visit):
    page = drop(run_visit("data", visit), "list.csv", STATIONS)
    pick(pick(page, "Use", "(none)"), "Remarks", "(none)")
    assert cards(page)[0].startswith("6 of 7 rows used") and not button(page).disabled
    assert "Not read: 번호, 용도, 비고" in said(page.caption)
    pick(page, "This table holds", "Official: Route traffic")
    assert page.error and not cards(page)
    pick(page, "This table holds", "Official: Hydrogen station list")
    assert picked(page)["Remarks"] == "(none)"
    use(page)
    assert len(visit.dataset.tables["official_stations"]) == 6


def test_a_refused_table_keeps_its_card_to_be_corrected(visit):
    page = drop(run_visit("data", visit), "towns.csv", "Clave,Norte,Este,Coches\nA,48,11,300\nB,49,11,900\n")
    assert page.error and picked(page) == {"This table holds": None}
    pick(page, "This table holds", "Own table: Demand points")
    for label, column in {"Id": "Clave", "Latitude": "Norte", "Longitude": "Este"}.items():
        assert page.error
        pick(page, label, column)
    labelled(page.multiselect, "Vehicles").set_value(["Coches"]).run()
    pick(page, "Year of Coches", "2035")
    assert cards(page) == ["2 of 2 rows used Vehicles in 2035: 1,200"]
    use(page)
    assert visit.dataset.tables["demand"]["demand_2035"].tolist() == [300, 900]


def test_a_status_that_may_be_of_other_businesses_is_confirmed_on_the_card(visit):
    page = drop(run_visit("data", visit), "towns.csv", TOWNS)
    drop(page, "sites.csv", "id,lat,lon,status\nS,48,11,open\nT,48.1,11,closed\n")
    assert "other businesses" in said(page.error)
    labelled(page.toggle, "The status is").set_value(True).run()
    assert cards(page)[1] == "2 of 2 rows used Existing stations: 1"


def test_the_columns_shown_are_those_that_were_read(visit):
    """Only the ids in its cells tell this travel table's columns."""
    page = drop(run_visit("data", visit), "towns.csv", TOWNS)
    drop(page, "sites.csv", "id,lat,lon\nS,48,11\n")
    drop(page, "times.csv", "eins,zwei,drei\nS,A,1\nS,B,12\n")
    assert [picked(page)[label] for label in ("Demand point", "Site", "Time or distance")] == [
        "zwei",
        "eins",
        "drei",
    ]


def test_a_wide_matrix_has_no_unread_columns(visit):
    page = drop(drop(run_visit("data", visit), "towns.csv", TOWNS), "matrix.csv", ",A,B\nA,0,12\nB,12,0\n")
    assert len(cards(page)) == 2 and re.findall(r"Not read: (\S+)", said(page.caption)) == ["Mayor"]


def test_a_typed_fleet_that_is_too_large_is_warned_of_once(visit):
    page = drop(run_visit("data", visit), "towns.csv", "id,lat,lon,population\nA,48,11,300\n")
    labelled(page.main.number_input, "Vehicles in 2030").set_value(40_000_000).run()
    assert said(page.warning).count("more than Korea has") == 1


def test_today_changes_nothing_until_the_button_and_then_starts_from_today(visit):
    page = drop(run_visit("today", visit), "list.csv", STATIONS)
    assert cards(page)[0].startswith("4 of 7 rows used")
    assert (visit.dataset, visit.scenario) == (default_dataset(), EXPRESSWAYS)
    use(page)
    assert min(visit.scenario.fleet) == 2026 and not cards(page)
    assert cards(drop(page, "cars.csv", HYDROGEN)) and "hydrogen" not in visit.dataset.tables
    use(page)
    assert "hydrogen" in visit.dataset.tables


def test_own_tables_work_on_today(visit):
    page = use(drop(run_visit("today", visit), "towns.csv", TOWNS))
    assert visit.dataset.is_own and not page.error


def test_a_scenario_file_opens_on_the_data_page_and_other_files_are_sent_where_they_belong(visit, tmp_path):
    assert "go on the Data page" in said(drop(run_visit("share", visit), "towns.csv", TOWNS).error)
    page = drop(run_visit("data", visit), "trips.csv", trips().to_csv(index=False))
    assert "goes on the Assumptions page" in said(page.info)

    towns, page = awkward_towns(tmp_path), run_visit("data", visit)
    page.file_uploader[0].upload("plan.hrscore", dump_scenario_file(towns)).run()
    assert visit.scenario == EXPRESSWAYS
    labelled(page.button, "Open this scenario").click().run()
    assert (visit.scenario, visit.dataset.key) == (towns.scenario, towns.dataset.key)


def test_a_file_of_trips_has_a_card_too(visit):
    table = trips().assign(driver="x")
    page = drop(run_visit("assumptions", visit), "trips.csv", table.to_csv(index=False))
    assert cards(page) == [f"{len(table):,} of {len(table):,} rows used"]
    assert "Latitude of the start: **from_lat**" in said(page.caption)
    assert "Not read: driver" in said(page.caption)
