import pandas as pd
import pytest

import hrscore
from hrscore.cli import main
from hrscore.inputs.storage.folder import save_folder
from tests.geography.expressways.invented import FACING, SAMPLES, official, road
from tests.inputs.files import imported

NORTHBOUND = [("가운데휴게소(서울방향) 수소충전소", 100)]


@pytest.fixture
def gaps(tmp_path, capsys):
    def run(dataset, flags=""):
        save_folder(dataset, tmp_path / "data")
        assert (
            main(
                [
                    "gaps",
                    "--data",
                    str(tmp_path / "data"),
                    "--out",
                    str(tmp_path / "gaps.csv"),
                    *flags.split(),
                ]
            )
            == 0
        )
        return pd.read_csv(tmp_path / "gaps.csv"), "".join(capsys.readouterr())

    return run


def by_direction(table, column="km"):
    return [rows[column].round().tolist() for _, rows in table.groupby("direction", sort=False)]


def test_a_station_serves_only_its_own_side_of_the_road(gaps):
    table, said = gaps(road(stations=NORTHBOUND))
    assert by_direction(table) == [[100, 100], [200]] and "Distances are estimated" not in said
    assert list(table.columns[:5]) == ["route", "direction", "from_name", "to_name", "km"]
    assert table["to_name"][0] == table["from_name"][1] == "가운데(서울)"


def test_closing_adds_the_rest_area_opposite(gaps):
    for flags in ("--max-gap 150", "--add 5"):
        table, said = gaps(road(stations=NORTHBOUND), flags)
        assert by_direction(table) == [[100, 100], [100, 100]]
        assert table["to_kind"].tolist() == ["existing", "end", "added", "end"]
    assert "1 of the 5 asked for" in said
    assert "no station need be added" in gaps(road(stations=NORTHBOUND), "--max-gap 200")[1]


def test_a_stretch_that_no_rest_area_can_close_is_named_and_the_rest_are_closed(gaps):
    table, said = gaps(road([*FACING, ("남쪽(서울)", "상행", 50)]), "--max-gap 75")
    assert by_direction(table) == [[50, 50, 100], [100, 100]]
    assert said.count("No rest area can close the 100 km") == 3 and "from 가운데(서울) to the end" in said


def test_a_failure_joins_two_stretches_unless_a_second_station_stands_there(gaps):
    assert gaps(road(stations=NORTHBOUND))[0]["km_if_to_fails"][0] == 200
    table, _ = gaps(road(stations=[*NORTHBOUND, ("둘째 가운데휴게소(서울) 충전소", 100)]))
    assert round(table["km_if_to_fails"][0]) == 100 and table["km_if_to_fails"][1:].isna().all()


def test_names_that_look_like_formulas_stay_text(gaps):
    table, _ = gaps(road([("=1+1", "양방향", 100)]), "--add 1")
    assert "'=1+1" in table["to_name"].tolist()


def test_the_main_route_has_185_km_towards_busan_which_ten_more_stations_shorten(gaps, shared):
    def from_manghyang(table):
        rows = table[(table["route"] == "경부선") & (table["direction"] == "부산")].set_index("from_name")
        return rows.loc["망향(부산)", "to_name"], rows.loc["망향(부산)", "km"]

    surveyed = official(shared, SAMPLES[:3])
    assert from_manghyang(gaps(surveyed)[0]) == ("칠곡(부산)", pytest.approx(185, abs=0.5))
    assert from_manghyang(gaps(surveyed, "--add 10")[0])[1] < 150
    assert gaps(surveyed, "--max-gap 150")[0]["km"].max() <= 150

    table, said = gaps(official(shared, SAMPLES[:2]))
    assert from_manghyang(table) == ("칠곡(부산)", pytest.approx(185, rel=0.1))
    assert "Distances are estimated" in said and set(table["distance"]) == {"estimated"}


def test_the_api_lists_the_bundled_expressways_with_their_labels():
    with pytest.warns(UserWarning) as warned:
        before, after = hrscore.gaps(), hrscore.gaps(hrscore.Scenario().with_corridors(max_gap_km=75))
    assert before["km"].max() > 300 > 75 >= after["km"].max() and after["modelled"].all()
    assert after["km"].sum() == pytest.approx(before["km"].sum())
    assert "modelled, not real" in str(warned[0].message)


def test_own_demand_has_no_expressways():
    with pytest.raises(hrscore.InputError, match="The expressways are Korea's"):
        hrscore.gaps(data=imported("id,lat,lon,demand_2030\na,37,127,5\n").dataset)


def test_the_papers_expressway_plan_says_that_it_ignores_direction(capsys):
    assert main(["solve", "--network", "expressway"]) == 0
    assert "ignores direction" in (said := capsys.readouterr().out) and "hrscore gaps" in said
