"""Travel tables against the coordinates of their places."""

import json

import pytest

from hrscore.inputs.tables.fields import Choice, Given
from tests.inputs.files import imported, notes_of, refusal, table_of

TOWNS = {"Alder": 52.0, "Birch": 52.1, "Cedar": 52.2, "Dale": 53.0}
SITES = {"S1": 52.01, "S2": 52.11, "S3": 52.99}
PLACES = (
    "id,lat,lon,demand_2030\n" + "".join(f"{name},{lat},5,10\n" for name, lat in TOWNS.items()),
    "id,lat,lon\n" + "".join(f"{name},{lat},5\n" for name, lat in SITES.items()),
)


def minutes(here, there):
    """At about 60 km/h."""
    return round(2 + 111 * abs(here - there))


TRUE = {(town, site): minutes(TOWNS[town], SITES[site]) for town in TOWNS for site in SITES}
NEAR = {pair: cost for pair, cost in TRUE.items() if cost < 60}


def rows(header, cell=lambda cost: cost):
    return f"from,to,{header}\n" + "".join(
        f"{town},{site},{cell(cost)}\n" for (town, site), cost in TRUE.items()
    )


def costs(travel, places=PLACES, **options):
    return {
        (town, site): cost
        for town, site, cost in table_of(*places, travel, name="travel", **options).to_numpy()
    }


def warnings(travel):
    return notes_of("flagged", *PLACES, travel)


@pytest.mark.parametrize(
    ("header", "scale"),
    [("minutes", 1), ("time_s", 60), ("duration_h", 1 / 60), ("km", 1), ("distance_m", 1000), ("cost", 7)],
)
def test_a_sound_table_gives_no_warning_in_any_unit(header, scale):
    assert warnings(rows(header, lambda cost: cost * scale)) == ""


@pytest.mark.parametrize("header", ["minutes", "time_s", "km"])
def test_0_between_distant_places_is_no_route(header):
    travel = rows(header, lambda cost: cost if cost < 60 else 0)
    assert costs(travel) == NEAR
    assert "5 pairs have a cost of 0" in warnings(travel)


def test_so_it_is_in_a_wide_matrix():
    lines = (",".join([town, *(str(NEAR.get((town, site), 0)) for site in SITES)]) for town in TOWNS)
    assert costs("\n".join(["minutes,S1,S2,S3", *lines])) == NEAR


def test_0_in_an_unknown_unit_may_be_meant_and_is_only_flagged():
    travel = rows("cost", lambda cost: cost if cost < 60 else 0)
    assert len(costs(travel)) == len(TRUE)
    assert "If 0 means no route" in warnings(travel)


@pytest.mark.parametrize(
    ("header", "scale", "said"),
    [
        ("minutes", 1 / 60, "cost too little"),
        ("time_s", 1, "cost too little"),
        ("distance_m", 1, "cost too little"),
        ("minutes", 60, "far too much"),
        ("time_s", 60 * 14, "QNEAT3 walks at 5 km/h"),
        ("km", 1000, "far too much"),
    ],
)
def test_a_wrong_unit_or_a_walking_pace_is_flagged(header, scale, said):
    assert said in warnings(rows(header, lambda cost: cost * scale))


def test_one_impossible_trip_is_named_whatever_the_unit():
    for header in ("minutes", "cost"):
        assert "Dale to S1: 9 " in warnings(rows(header).replace("Dale,S1,112", "Dale,S1,9"))


@pytest.mark.parametrize("toll", ["cost", "Cost", "통행비용"])
def test_a_toll_is_not_the_travel(toll):
    assert costs(rows(f"{toll},duration_min", lambda cost: f"{4.5 * (cost > 60)},{cost}")) == TRUE
    assert costs(rows(f"{toll},duration_min", lambda cost: f"{4.5 * (cost > 60):.2E},{cost}")) == TRUE
    always_paid = rows(f"{toll},duration_min", lambda cost: f"{cost / 10},{cost}")
    assert "though the table has duration_min too" in warnings(always_paid)
    assert costs(always_paid, choices={("c.csv", ""): Choice("travel", {"cost": "duration_min"})}) == TRUE


@pytest.mark.parametrize("empty", ["", "<Null>", "0"])
def test_of_two_totals_the_filled_one_is_read(empty):
    assert costs(rows("Total_Minutes,Total_TravelTime", lambda cost: f"{empty},{cost}")) == TRUE


@pytest.mark.parametrize("row", ["Alder,Depot,NULL\n", "Alder,Depot,\n", ""])
def test_a_site_at_a_towns_coordinates_is_no_distance_from_it(row):
    places = PLACES[0], PLACES[1] + "Depot,52.0,5\n"
    travel = rows("total_cost") + row + "Birch,Depot,13\nDale,Depot,NULL\n"
    assert costs(travel, places) == TRUE | {("Alder", "Depot"): 0, ("Birch", "Depot"): 13}


def test_places_that_all_have_one_dummy_position_get_no_trips_from_it():
    places = "id,lat,lon,demand_2030\nA,52,5,1\nB,52,5,1\n", "id,lat,lon\nS,52,5\nT,52,5\n"
    assert costs("from,to,cost\nA,S,4\nB,T,5\n", places) == {("A", "S"): 4, ("B", "T"): 5}


def osrm(sources, destinations):
    def waypoints(lats):
        return [{"location": [5.0001, lat], "distance": 7.0} for lat in lats]

    durations = [[60 * minutes(here, there) for there in destinations] for here in sources]
    return {"durations": durations, "sources": waypoints(sources), "destinations": waypoints(destinations)}


def openrouteservice(sources, destinations):
    return json.loads(json.dumps(osrm(sources, destinations)).replace('"distance"', '"snapped_distance"'))


def valhalla(sources, destinations):
    places = ([{"lat": lat, "lon": 5} for lat in lats] for lats in (sources, destinations))
    trips = {"durations": osrm(sources, destinations)["durations"]}
    return {"sources_to_targets": trips, **dict(zip(("sources", "targets"), places, strict=True))}


AT_TOWNS, AT_SITES = list(TOWNS.values()), list(SITES.values())


@pytest.mark.parametrize("engine", [osrm, openrouteservice, valhalla])
@pytest.mark.parametrize(
    ("sources", "destinations", "said"),
    [
        (AT_TOWNS, AT_SITES, ""),
        (AT_TOWNS[::-1], AT_SITES, "another order"),
        (AT_TOWNS, [52.99, 52.01, 52.11], "another order"),
        (AT_SITES + AT_TOWNS, AT_SITES + AT_TOWNS, "or are more"),
        (AT_SITES, AT_TOWNS, "its origins are the sites"),
    ],
    ids=["in order", "reversed", "sites shuffled", "square", "transposed"],
)
def test_an_engines_matrix_is_matched_by_its_own_locations(engine, sources, destinations, said):
    travel = json.dumps(engine(sources, destinations))
    assert costs(travel) == {pair: 60 * cost for pair, cost in TRUE.items()}
    assert said in warnings(travel) if said else not warnings(travel)


def test_a_matrix_for_other_places_is_flagged():
    travel = json.dumps(osrm([50.3, 50.2, 50.1, 50.0], [50.2, 50.1, 50.0]))
    assert "are not those of the demand points" in warnings(travel)


def test_a_matrix_with_no_locations_is_still_checked_against_the_distances():
    travel = json.dumps({"durations": osrm(AT_TOWNS[::-1], AT_SITES)["durations"]})
    assert "in the order in which they were routed, and" in warnings(travel)


def test_a_little_under_0_is_0_but_a_flag_is_not():
    response = osrm(AT_TOWNS, AT_SITES)
    response["durations"][0][0] = -0.1
    assert costs(json.dumps(response))["Alder", "S1"] == 0
    flagged = rows("cost").replace("Alder,S1,3", "Alder,S1,-1")
    assert "If it stands for no route" in refusal(*PLACES, flagged, given=Given(travel_unit="s"))


@pytest.mark.parametrize("odd", [5, "x", [[9, 9]], [["a", "b"]], [[0]], {"a": 1}, [[1e999, 0]]], ids=range(7))
@pytest.mark.parametrize("member", ["sources", "fallback_speed_cells"])
def test_odd_members_of_a_response_do_not_stop_it(member, odd):
    assert len(costs(json.dumps(osrm(AT_TOWNS, AT_SITES) | {member: odd}))) == len(TRUE)


def test_a_matrix_for_some_of_the_towns_gives_the_others_no_trips():
    travel = json.dumps(osrm([52.0, 52.1, 53.0], AT_SITES))
    assert costs(travel) == {pair: 60 * cost for pair, cost in TRUE.items() if pair[0] != "Cedar"}
    assert "cannot be served (1): Cedar" in warnings(travel)


@pytest.mark.parametrize("header", ["minutes", "cost"])
def test_a_placeholder_for_no_route_is_no_slow_trip(header):
    assert warnings(rows(header, lambda cost: cost if cost < 20 else 99999)) == ""


def test_a_title_may_give_the_unit():
    assert imported(*PLACES, "(단위: 초)\n" + rows("cost", lambda cost: 60 * cost)).dataset.travel_unit == "s"
