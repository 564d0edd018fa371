"""What OpenStreetMap's tags mean for a car. An untagged primary road is driven at 60 km/h."""

import pytest

from hrscore.geography.roads.osm_access import stops_cars
from hrscore.geography.roads.osm_speeds import speeds_kmh


def parsed(tags):
    return dict(tag.split("=") for tag in tags.split(" + "))


def speeds(tags):
    return speeds_kmh({"highway": "primary"} | parsed(tags))


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ("maxspeed=none", 112),
        ("maxspeed=DE:rural", 80),
        ("maxspeed=de:URBAN", 40),
        ("maxspeed=DE:living_street", 5.6),
        ("maxspeed=DE:motorway", 60),
        ("maxspeed=IT:rural", 72),
        ("maxspeed=IT:trunk", 88),
        ("maxspeed=FR:motorway", 104),
        ("maxspeed=FR:rural", 64),
        ("maxspeed=RU:urban", 48),
        ("maxspeed=BE-BRU:urban", 24),
        ("maxspeed=BE-WAL:rural", 72),
        ("maxspeed=CZ:urban_motorway", 40),
        ("maxspeed=GB:nsl_single", 77.25),
        ("maxspeed=50 km/h", 40),
        ("maxspeed=50;30", 40),
        ("maxspeed=30mph", 38.62),
        ("maxspeed=30 mp/h", 38.62),
        ("maxspeed=signals", 60),
        ("maxspeed=-50", 60),
        ("maxspeed=100 + maxspeed:advisory=30", 24),
        ("maxspeed:type=AT:rural", 80),
        ("source:maxspeed=DE:urban", 40),
        ("source:maxspeed=2019 survey", 60),
        ("maxspeed=70 + source:maxspeed=DE:rural", 56),
        ("maxspeed=DE:rural + surface=gravel", 40),
        ("maxspeed=30 + surface=gravel", 24),
        ("surface=asphalt + smoothness=very_bad", 20),
        ("tracktype=grade3", 30),
    ],
)
def test_the_speed_follows_the_limit_and_the_surface(tags, kmh):
    assert speeds(tags) == pytest.approx((kmh, kmh), abs=0.01)


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("maxspeed:forward=none + maxspeed:backward=DE:urban", 112, 40),
        ("maxspeed=100 + maxspeed:advisory:backward=50", 80, 40),
        ("oneway:motorcar=yes", 60, 0),
        ("oneway:motor_vehicle=-1", 0, 60),
        ("oneway:vehicle=1", 60, 0),
        ("oneway=yes + oneway:motorcar=no", 60, 60),
        ("oneway:vehicle=yes + oneway:motor_vehicle=no", 60, 60),
        ("oneway:bicycle=yes", 60, 60),
        ("oneway=alternating", 60, 60),
        ("junction=circular + oneway=-1", 0, 60),
        ("motor_vehicle:backward=no", 60, 0),
        ("motorcar:forward=no", 0, 60),
        ("vehicle:backward=psv", 60, 0),
        ("access:forward=private", 0, 60),
        ("access=no + motor_vehicle:forward=yes", 60, 0),
        ("vehicle:backward=no + motorcar=yes", 60, 60),
        ("oneway=yes + motorcar:backward=yes", 60, 0),
        ("maxheight:forward=1.8", 0, 60),
    ],
)
def test_each_direction_has_its_own_rules(tags, forward, backward):
    assert speeds(tags) == pytest.approx((forward, backward))


@pytest.mark.parametrize(
    "tags",
    [
        "impassable=yes",
        "status=impassable",
        "smoothness=impassable",
        "construction=yes",
        "service=emergency_access",
        "oneway=reversible + oneway:motorcar=no",
        "access=customers",
        "motor_vehicle=bus; taxi;",
        "maxheight=1,9 m",
        "maxheight=6'2\"",
        "width=1.5",
        "maxlength=4",
        "maxweight=1.5",
        "maxweight=1500 kg",
        "maxweight=4000 lbs",
    ],
)
def test_a_closed_road_has_no_speed(tags):
    assert speeds(tags) == (0, 0)


@pytest.mark.parametrize(
    "tags",
    [
        "impassable=no",
        "construction=minor",
        "access=public",
        "access=",
        "motor_vehicle=agricultural;destination",
        "hgv=no",
        "maxheight=2",
        "maxheight=6'7\"",
        "maxheight=default",
        "maxweight=3.5 t",
        "maxweight=2000 kg",
    ],
)
def test_a_restriction_on_others_leaves_the_road_open(tags):
    assert speeds(tags) == (60, 60)


@pytest.mark.parametrize(
    "tags",
    [
        *(f"barrier={kind}" for kind in ("yes", "hedge", "stile", "swing_gate", "kerb", "never_heard_of")),
        "barrier=bollard + bollard=removable",
        "barrier=bollard + bollard=rising + motorcar=no",
        "barrier=bollard + highway=crossing",
        "barrier=kerb + kerb=raised",
        "barrier=lift_gate + access=yes + vehicle=forestry",
        "barrier=height_restrictor + maxheight=1.9",
        "access=no",
    ],
)
def test_these_nodes_stop_a_car(tags):
    assert stops_cars(parsed(tags))


@pytest.mark.parametrize(
    "tags",
    [
        *(f"barrier={kind}" for kind in ("no", "arch", "cattle_grid", "lift_gate", "height_restrictor")),
        "barrier=bollard + bollard=rising",
        "barrier=kerb + kerb=lowered",
        "barrier=kerb + kerb=flush",
        "barrier=kerb + highway=crossing",
        "barrier=fence + sensory=audible",
        "barrier=chain + access=no + motorcar=permissive",
        "barrier=gate + access=private",
        "barrier=height_restrictor + maxheight=2.1",
        "highway=traffic_signals",
    ],
)
def test_these_nodes_let_a_car_through(tags):
    assert not stops_cars(parsed(tags))
