"""Plans on road times: through a data folder, for all three networks, and in the app's own process."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hrscore
from hrscore import InputError, Scenario
from hrscore.cli import main
from hrscore.core.dataset import Dataset
from hrscore.errors import VerificationError
from hrscore.geography.roads import apart
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from hrscore.models.coverage.demand.build import build_problem, build_problems
from hrscore.models.coverage.verify import verify
from hrscore.output.report.travel_words import travel_phrases
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from tests.command import Solver
from tests.geography.roads.invented import ROAD, both_ways, degrees, demand, nodelink, osm
from tests.verified import little_korea
from tests.verified import solve as first_plans

#: Two towns 2 km apart across a river, and 20 km apart by its bridge.
RIVER = {"a": (0, 0), "b": (0, 2), "c": (9, 0), "d": (9, 2)}
TOWNS = {key: RIVER[key] for key in "ab"}


@pytest.fixture
def river(tmp_path):
    return osm(tmp_path, RIVER, ("acdb", ROAD))


@pytest.fixture
def on_river(tmp_path, river):
    return hrscore.add_roads(hrscore.load_tables(demand(tmp_path, TOWNS)), river)


def cost(problem, point, site):
    (found,) = problem.travel_costs(
        np.array([problem.points.index[point]]), np.array([problem.sites.index[site]])
    )
    return found


@pytest.mark.parametrize("flag", [["--roads"], []], ids=["named", "among the files"])
def test_an_import_plans_on_the_roads_up_to_their_range(tmp_path, capsys, river, flag):
    folder, solve = tmp_path / "mine", Solver(tmp_path, capsys)
    assert main(["import", str(demand(tmp_path, TOWNS)), *flag, str(river), "--out", str(folder)]) == 0
    assert "routing custom" in capsys.readouterr().err

    on_roads = solve("--data", folder)
    assert (on_roads.plans[0]["station_count"], "Road network, without traffic" in on_roads.out) == (2, True)
    assert solve("--reach 21 --data", folder).plans[0]["travel_total"] == pytest.approx(200, rel=1e-3)
    assert solve("--reach 30 --data", folder).plans[0]["station_count"] == 1
    assert (
        "is 31 min, but the road times were computed up to 30 min"
        in solve("--reach 31 --data", folder).refusal
    )
    assert "Backstop (S) is 40" in solve("--backstop 40 --data", folder).refusal
    assert solve("--travel-model straight --reach 31 --data", folder).plans[0]["station_count"] == 1


def test_a_refused_file_leaves_an_earlier_import_as_it_was(tmp_path, capsys, river):
    folder = tmp_path / "mine"
    assert (
        main(
            [
                "import",
                str(demand(tmp_path, TOWNS | {"x": (0, 50), "y": (0, 60), "z": (0, 70)})),
                "--out",
                str(folder),
            ]
        )
        == 0
    )
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert main(["import", "--data", str(folder), "--roads", str(river), "--out", str(folder)]) == 2
    said = capsys.readouterr().err
    assert "lies elsewhere" in said and "x, y, z" in said
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_range_below_the_default_backstop_can_be_imported(tmp_path, capsys, river):
    flags = ["--roads", river, "--within", 10, "--out", tmp_path / "mine"]
    assert main(["import", *map(str, (demand(tmp_path, TOWNS), *flags))]) == 0
    assert (
        Solver(tmp_path, capsys)("--reach 10 --backstop none --data", tmp_path / "mine").plans[0]["served"]
        == 20
    )


def test_faster_speeds_shorten_the_times_and_so_the_range(on_river):
    faster = Scenario(speed_factor=2).with_network("custom", backstop=None)
    assert cost(build_problem(on_river, faster, "custom"), "a", "b") == pytest.approx(10, rel=1e-3)
    with pytest.raises(InputError, match="up to 15 min"):
        build_problem(on_river, faster.with_network("custom", reach=16), "custom")


def test_road_times_travel_in_a_scenario_file_and_are_verified(on_river):
    verified = first_plans(on_river, Scenario(networks={"custom": {"reach": 21}}))
    problem, plan = load_scenario_file(dump_scenario_file(verified)).plan("custom", 2030)
    assert (problem.fingerprint, plan.station_count) == (verified.problems["custom"].fingerprint, 1)
    with pytest.raises(VerificationError, match="out of reach"):
        verify(replace(problem, reach=19), [plan])
    with pytest.raises(VerificationError, match="beyond the range"):
        verify(replace(problem, reach=31), [plan])


@pytest.mark.parametrize(
    ("table", "spoil"),
    [
        ("road_pairs", lambda pairs: pairs.assign(cost=-1.0)),
        ("road_pairs", lambda pairs: pairs.assign(site=pairs["site"] + 99)),
        ("road_pairs", lambda pairs: pd.concat([pairs, pairs])),
        ("road_places", lambda places: places.drop(columns="role")),
        ("road_ranges", lambda ranges: ranges.assign(unit="hours")),
    ],
)
def test_stored_road_times_that_were_edited_are_refused(on_river, table, spoil):
    spoilt = Dataset({**on_river.tables, table: spoil(on_river.tables[table])}, on_river.sources)
    with pytest.raises(InputError, match=table):
        dataset_from_json(dataset_to_json(spoilt))


@pytest.fixture
def korea(tmp_path):
    """An expressway bends 8 km north between two interchanges, which an ordinary road joins straight."""
    nodes = {"a": (0, 0), "b": (12, 0), "c": (0, 0.5), "d": (12, 0.5), "e": (6, 8.5), "f": (6, 8.6)}
    fast = {"ROAD_RANK": "101", "MAX_SPD": 100}
    roads = nodelink(tmp_path, nodes, *both_ways("ab", "ac", "bd", MAX_SPD=40), ("ced", fast), ("dfc", fast))
    tables = dict(little_korea().dataset.tables)
    spots = {
        "areas": [(1, 0), (9, 0), (9, -8)],
        "garages": [(1, 0), (9, 0), (9, -8)],
        "rest_areas": [(3, 4.5), (9, 4.5), (9, -8)],
    }
    for name, places in spots.items():
        lat, lon = degrees(*np.transpose(places))
        tables[name] = tables[name].assign(lat=lat, lon=lon)
    with pytest.warns(UserWarning, match="estimated as under calibrated travel: 다"):
        return hrscore.add_roads(Dataset(tables, {}), roads)


def test_each_network_is_routed_in_the_unit_of_its_limits(korea):
    general, expressway, bus = build_problems(korea, Scenario()).values()
    assert (general.unit, cost(general, "a", "b")) == ("min", pytest.approx(12, rel=5e-3))
    assert (bus.unit, cost(bus, "a", "b")) == ("km", pytest.approx(8, rel=5e-3))
    # Onward it is 10 km. The way back turns at both interchanges, and never takes the short cut between them.
    assert expressway.unit == "km"
    assert (cost(expressway, "a", "b"), cost(expressway, "b", "a")) == pytest.approx((10, 30.16), rel=5e-3)
    assert [plan.served > 0 for _, plan in first_plans(korea, Scenario()).each_plan()] == [True] * 9


def test_korean_places_off_the_roads_are_estimated_and_counted(korea):
    general = build_problem(korea, Scenario(calibration={"fixed_min": 3, "other_min_per_km": 2}), "general")
    assert cost(general, "c", "b") == pytest.approx(3 + 2 * 8, rel=1e-3)
    assert travel_phrases(general, "en") == [
        "road network, without traffic; 1 of 3 points off it are estimated"
    ]


def test_road_times_stay_with_their_spots_when_the_places_change(korea):
    areas = korea.tables["areas"].iloc[::-1].assign(id=["x", "y", "z"]).reset_index(drop=True)
    areas.loc[0, "lat"] += 0.01
    general = build_problem(Dataset({**korea.tables, "areas": areas}, {}), Scenario(), "general")
    assert (cost(general, "z", "y"), general.travel.estimated_points) == (pytest.approx(12, rel=5e-3), 1)


@pytest.mark.slow
def test_a_process_of_its_own_gives_the_same_data_and_says_why_not(tmp_path, river, on_river, monkeypatch):
    towns, content = hrscore.load_tables(tmp_path / "demand.csv"), river.read_bytes()
    imported = apart.add_road_times_apart(towns, river.name, content, 30)
    assert (imported.dataset.fingerprint, imported.dataset.sources) == (
        on_river.fingerprint,
        on_river.sources,
    )
    assert "4 pairs within 30 min" in str(imported.notes[-1].text)
    with pytest.raises(InputError, match=r"강\.pbf is damaged"):
        apart.add_road_times_apart(bundled_dataset(), "강.pbf", content[:-9], 30)
    monkeypatch.setattr(apart, "DEADLINE_S", 0.01)
    with pytest.raises(InputError, match="ran out of time or memory"):
        apart.add_road_times_apart(towns, river.name, content, 30)
    monkeypatch.setattr(apart, "MAX_REGIONAL_BYTES", 10)
    with pytest.raises(InputError, match="the command hrscore import"):
        apart.add_road_times_apart(towns, river.name, content, 30)
