import numpy as np
import pytest

from hrscore import InputError
from hrscore.core.graphs import nodes_of, shortest_km
from hrscore.geography.expressways.trips import road_trips, town_of_gate
from hrscore.inputs.korea.bundled import bundled_dataset
from tests.geography.expressways.invented import official, road
from tests.inputs.korea.invented import CENTRE_LINES, INTERCHANGES, TOLLGATE_TRIPS, applied, column

CROSSING = CENTRE_LINES + "".join(f"가로선,{10 * at},36.4,{127.277 + at * 0.1117:.4f}\n" for at in range(6))


def by_ends(found):
    nodes = nodes_of(found.links)
    km = shortest_km(found.links, nodes, found.trips["from"], found.trips["to"])
    rows = zip(found.trips["from"], found.trips["to"], found.trips["trips"], km.round().tolist(), strict=True)
    return {(found.names[a].ko, found.names[b].ko): (trips, length) for a, b, trips, length in rows}


def test_tollgate_traffic_is_read_by_class_and_each_direction_counts_once():
    dataset = applied(TOLLGATE_TRIPS)[0]
    table = dataset.tables["official_tollgate_trips"].set_index(["from_gate", "to_gate"])
    assert table.loc[[("가", "다"), ("다", "가"), ("나", "가")]].to_numpy().tolist() == [
        [300, 10],
        [200, 30],
        [100, 0],
    ]


def test_several_days_give_their_mean():
    later = TOLLGATE_TRIPS + "20221009,가,없는데,3000,0,0\n"
    assert column(applied(later)[0], "official_tollgate_trips", "to_gate", "car")["없는데"] == 2000


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (TOLLGATE_TRIPS.replace(",400,", ",-400,"), "row 4, column 도착지방향1종교통량"),
        (TOLLGATE_TRIPS.replace("20221008,가,나", "n/a,가,나"), "row 4, column 집계일자"),
        (CENTRE_LINES.replace("시험선,10,35", "시험선,10,53"), "row 3, column X좌표값"),
        (CENTRE_LINES.replace("시험선,10,", "시험선,,"), "row 3, column 이정"),
    ],
)
def test_a_bad_cell_of_an_official_file_is_refused_with_its_row(text, fault):
    with pytest.raises(InputError, match=fault):
        applied(text)


def test_trucks_have_their_own_trips_and_what_is_not_matched_is_named():
    dataset = road(more=[INTERCHANGES, TOLLGATE_TRIPS])
    cars, trucks = road_trips(dataset, "car"), road_trips(dataset, "truck")
    assert by_ends(trucks) == {("가", "다"): (10, 200), ("다", "가"): (30, 200)}
    assert by_ends(cars)["가", "나"] == (400, 60) and not cars.is_modelled
    said = " ".join(str(note.text) for note in cars.notes)
    assert "the busiest first: 없는데" in said and "1,000 of the 2,000 counted trips" in said


def test_a_trip_changes_roads_where_they_cross_and_one_between_unconnected_roads_is_named():
    lines = CROSSING + "".join(f"섬선,{at},{33.4 + at / 111:.4f},126.5\n" for at in range(5))
    gates = INTERCHANGES + "라IC,가로선,127.8355,36.4\n마IC,섬선,126.5,33.4\n"
    found = road_trips(
        road(lines=lines, more=[gates, TOLLGATE_TRIPS + "20221008,가,라,5,0,0\n20221008,가,마,5,0,0\n"]),
        "car",
    )
    assert by_ends(found)["가", "라"] == (5, 130)
    assert any("do not connect" in str(note.text) and "가–마" in str(note.text) for note in found.notes)


def test_with_no_tollgate_table_the_trips_are_modelled_between_the_largest_cities():
    found = road_trips(bundled_dataset(), "car")
    trips = by_ends(found)
    assert found.is_modelled and len(found.trips) == 60 * 59 / 2
    assert 350 < trips["서울", "부산"][1] < 430 and trips["서울", "대전"][0] > trips["서울", "부산"][0]


def test_the_official_files_make_one_network_with_the_gates_of_seoul_on_it(shared):
    found = road_trips(official(shared), "car")
    assert not any(note.text.key == "corridors.gates_apart" for note in found.notes)
    assert np.isclose(by_ends(found)["서울", "대전"][1], 133, atol=5)
    assert all(
        len(town_of_gate(gate)) == 1 for gate in ("서울", "서서울", "동서울", "부산", "북부산", "광주")
    )
