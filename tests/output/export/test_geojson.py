import json

from hrscore.output.export.geojson import geojson


def test_stations_and_unserved_vehicles_lie_at_longitude_and_latitude(towns):
    features = [each for each in json.loads(geojson(towns))["features"] if each["properties"]["year"] == 2035]
    stations = [each for each in features if each["properties"]["kind"] == "station"]
    unserved = [each["properties"] for each in features if each not in stations]
    plan = towns.solutions["custom"].plans[-1]
    assert {
        each["properties"]["site_id"]: each["properties"]["stations"] for each in stations
    } == plan.stations
    assert stations[0]["geometry"] == {"type": "Point", "coordinates": [127, 36]}
    assert sum(each["station_full"] for each in unserved) == 8 * 105 - plan.served > 0


def test_a_place_without_coordinates_has_no_geometry(unlocated):
    features = json.loads(geojson(unlocated))["features"]
    assert [(each["geometry"], each["properties"]["built"]) for each in features] == [
        (None, 2030),
        (None, None),
    ]


def test_modelled_places_are_labelled(korea):
    properties = [each["properties"] for each in json.loads(geojson(korea))["features"]]
    assert {each["network"] for each in properties if each["modelled"]} == {"bus"}
