import numpy as np
import pytest

from hrscore.geography.expressways.layout import expressways_of
from hrscore.inputs.korea.bundled import bundled_dataset
from tests.geography.expressways.invented import FACING, SAMPLES, official, place, road
from tests.inputs.korea.invented import CENTRE_LINES, applied

NORTH, SOUTH = {0}, {1}


def sides_with_a_station(dataset, vehicle="car"):
    return {side for stop in expressways_of(dataset).stops(vehicle) if stop.stations for side in stop.sides}


def notes(dataset):
    return " ".join(str(note.text) for note in expressways_of(dataset).notes)


@pytest.mark.parametrize(
    ("name", "label", "sides"),
    [
        ("가(서울)", "", NORTH),
        ("가휴게소(순천방향)", "", SOUTH),
        ("가(서울)", "하행", NORTH),  # The lists use 상행 and 하행 in both senses.
        ("가", "상행", NORTH),
        ("가(하)", "", SOUTH),
        ("가", "순천방향", SOUTH),
        ("가(북)", "", NORTH),
        ("가", "양방향", NORTH | SOUTH),
        ("가(어딘가)", "하행", SOUTH),
        ("가(대전)", "상행", NORTH),  # The town is beside it, in the middle of the route.
        ("가(대전)", "하행", SOUTH),
    ],
)
def test_the_side_of_a_rest_area(name, label, sides):
    assert [stop.sides for stop in expressways_of(road([(name, label, 100)])).rest_areas] == [sides]


def test_up_and_down_follow_the_other_rest_areas_and_are_not_guessed_where_those_disagree():
    against = [("가(서울)", "하행", 50), ("나", "하행", 100)]
    assert expressways_of(road(against)).rest_areas[1].sides == NORTH
    mixed = road([*against, ("다(서울)", "상행", 150)])
    assert len(expressways_of(mixed).rest_areas) == 2 and "cannot be told are left out (1): 나" in notes(
        mixed
    )


@pytest.mark.parametrize(
    ("name", "sides"),
    [
        ("(주)하나 가운데휴게소(서울방향) 수소충전소", NORTH),
        ("가운데휴게소 부산방향 수소충전소", SOUTH),
        ("가운데(하남) 휴게소 수소충전소", NORTH),  # Another town on the same side.
        ("가운데휴게소(상행) 수소충전소", NORTH),
        ("가운데휴게소(양방향) 수소충전소", NORTH | SOUTH),
    ],
)
def test_a_station_is_on_the_side_that_its_name_gives(name, sides):
    assert sides_with_a_station(dataset := road(stations=[(name, 100)])) == sides and not notes(dataset)


def test_a_station_between_two_facing_rest_areas_is_named_and_not_counted():
    dataset = road(stations=[("가운데휴게소 수소충전소", 100)])
    assert not sides_with_a_station(dataset) and "neither side (1): 가운데휴게소 수소충전소" in notes(dataset)


def test_a_station_with_no_direction_takes_that_of_the_only_rest_area_it_can_be_at():
    apart = [("가운데(서울)", "상행", 100), ("가운데(부산)", "하행", 107)]
    assert sides_with_a_station(road(apart, [("가운데휴게소 수소충전소", 107)])) == SOUTH


def test_a_station_in_the_grounds_of_a_rest_area_counts_whatever_its_name_but_one_down_the_road_does_not():
    one = [("가운데(서울)", "상행", 100)]
    assert sides_with_a_station(road(one, [("하나 수소충전소", 100.1)])) == NORTH
    assert not sides_with_a_station(road(one, [("하나 수소충전소", 100.4)]))


def test_a_station_for_one_side_of_a_shared_rest_area_leaves_the_other_a_candidate():
    stops = expressways_of(road([("가운데", "양방향", 100)], [("가운데휴게소(서울방향)", 100)])).stops("car")
    assert [(stop.sides, stop.stations) for stop in stops] == [(NORTH, 1), (SOUTH, 0)]
    assert stops[0].id != stops[1].id


def test_a_station_at_a_rest_area_that_the_list_lacks_stands_by_itself():
    stops = expressways_of(road(stations=[("새휴게소(부산방향)", 40)])).stops("car")
    assert [(round(stop.km), stop.sides) for stop in stops if stop.stations] == [(40, SOUTH)]


def test_a_station_far_from_the_rest_area_of_its_name_does_not_take_its_place():
    stops = expressways_of(road([("가휴게소(부산)", "하행", 100)], [("가휴게소(부산)", 40)])).stops("car")
    assert len({stop.id for stop in stops}) == 2


def test_cars_and_trucks_each_use_the_stations_that_serve_them():
    dataset = road(stations=[("가운데휴게소(서울)", 100, "버스"), ("가운데휴게소(부산)", 100, "승용")])
    assert (sides_with_a_station(dataset), sides_with_a_station(dataset, "truck")) == (SOUTH, NORTH)


def test_a_rest_area_beyond_the_centre_line_is_named():
    assert "none of the roads are left out (1): 먼(서울)" in notes(road([*FACING, ("먼(서울)", "상행", 220)]))


def test_centre_lines_are_sorted_split_at_a_break_and_kept_once():
    header, *rows = CENTRE_LINES.splitlines()
    twice = [row.replace("시험선", "시험선(일부)") for row in rows[:4]]
    sections = expressways_of(road(lines="\n".join([header, *rows[:13:-1], *rows[:7], *twice]))).sections
    assert [each.length_km for each in sections] == [60, 60]


def test_km_posts_that_are_not_km_give_way_to_the_length_of_the_line():
    lines = "도로명,이정,위도,경도\n" + "".join(
        f"시험선,{1000 * km},{place(km)}\n" for km in range(0, 201, 10)
    )
    assert expressways_of(road(lines=lines)).sections[0].length_km == pytest.approx(200, abs=0.1)


def test_the_bundled_rest_areas_all_lie_on_estimated_lines_and_serve_both_sides():
    found = expressways_of(bundled_dataset())
    assert found.is_estimated and found.is_modelled and not found.notes
    assert [stop.sides for stop in found.rest_areas] == [NORTH | SOUTH] * 193
    (ring,) = (at for at, section in enumerate(found.sections) if section.is_ring)
    assert {name.en for name in found.directions[ring]} == {"clockwise", "anticlockwise"}


def test_a_list_saved_without_directions_uses_the_names_and_says_what_it_lacks():
    dataset = applied(
        f"휴게소명,도로노선명,위도,경도\n가(서울),시험선,{place(50)}\n나,시험선,{place(90)}\n", CENTRE_LINES
    )[0]
    assert len(expressways_of(dataset).rest_areas) == 1 and "도로노선방향" in notes(dataset)


def test_the_official_rest_areas_lie_to_the_right_of_the_traffic_that_their_names_give(shared):
    """The side is read from words alone, so the coordinates are an independent check."""
    found, on_the_left = expressways_of(official(shared, SAMPLES[:3])), []
    assert (len(found.rest_areas), len(found.stations), found.is_estimated) == (198, 37, False)
    for stop in (each for each in found.rest_areas if len(each.sides) == 1):
        lat, lon = found.sections[stop.section].place_at(stop.km + np.array([-0.1, 0, 0.1]))
        is_left = (lon[2] - lon[0]) * (stop.lat - lat[1]) > (lat[2] - lat[0]) * (stop.lon - lon[1])
        on_the_left += [stop.id] * (int(is_left) not in stop.sides)
    # Each lies within 200 m of its twin, and the line has a point only every 500 m.
    assert on_the_left == ["보성녹차(영암)", "함안(부산)"]
    assert "(2): 성주휴게소 수소충전소, 고창 고인돌휴게소 수소충전소" in str(found.notes[0].text)
