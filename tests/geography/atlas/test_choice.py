import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely

from hrscore.core.dataset import Dataset
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent, korea
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from hrscore.output.share.scenario_file import load_scenario_file

SEOUL, BUSAN, DOKDO, TSUSHIMA = (126.98, 37.57), (129.07, 35.18), (131.865, 37.242), (129.29, 34.2)
BERLIN, MUNICH, COLOGNE = (13.4, 52.52), (11.58, 48.14), (6.9, 50.94)
SQUARE = {"type": "Polygon", "coordinates": [[[10, 50], [11, 50], [11, 51], [10, 50]]]}
OUTLINES = {"type": "FeatureCollection", "features": [{"properties": {"region": "A"}, "geometry": SQUARE}]}


def own(*places, **columns):
    lon, lat = zip(*places, strict=True)
    ids = [f"p{number}" for number in range(len(places))]
    return Dataset({"demand": pd.DataFrame({"id": ids, "lon": lon, "lat": lat, **columns})}, {})


def ground_of(dataset):
    return atlas.ground(dataset, atlas.home_extent(dataset), 500, margin=0.2)


def lands_at(ground, place):
    return [
        land.region
        for land in ground.lands
        for rings in land.polygons
        if shapely.Polygon(rings[0], rings[1:]).contains(shapely.Point(place))
    ]


@pytest.mark.parametrize(
    ("places", "kind"),
    [
        ([SEOUL, BUSAN, DOKDO, (np.nan, np.nan)], "korea"),
        ([BUSAN, TSUSHIMA], "world"),
        ([(126.55, 37.97)], "world"),  # Kaesong
        ([BERLIN], "world"),
        ([(np.nan, np.nan)], None),
    ],
)
def test_own_points_get_the_ground_that_they_lie_on(places, kind):
    assert atlas.ground_kind(own(*places)) == kind


@pytest.mark.parametrize("outlines", ["bundled", OUTLINES, None])
def test_korean_data_saved_with_any_outlines_gets_the_atlas(outlines):
    saved = json.dumps(dataset_to_json(bundled_dataset()) | {"outlines": outlines})
    dataset = dataset_from_json(json.loads(saved))
    assert atlas.home_extent(dataset) == korea.EXTENT
    assert len(ground_of(dataset).lands) == 250
    assert len(atlas.expressways(dataset)) == 16


def test_a_scenario_file_of_the_first_release_gets_the_atlas():
    saved = Path(__file__).parents[2] / "share" / "format1" / "korea.hrscore"
    assert len(ground_of(load_scenario_file(saved.read_bytes()).dataset).lands) == 250


def test_saved_korean_data_still_asks_the_first_release_for_its_outlines():
    assert [dataset_to_json(each)["outlines"] for each in (bundled_dataset(), own(SEOUL))] == [
        "bundled",
        None,
    ]


def test_own_outlines_are_drawn_as_given():
    (land,) = ground_of(replace(own(BERLIN), outlines=OUTLINES)).lands
    assert (land.region, land.polygons[0][0].tolist()) == ("A", SQUARE["coordinates"][0])


def test_own_data_across_korea_crops_no_island_and_a_town_stays_a_town():
    assert atlas.home_extent(own(SEOUL, (126.5, 33.4))) == korea.EXTENT
    assert max(atlas.home_extent(own(SEOUL)).size_m) < 10_000


def test_germany_has_land_sea_and_borders_cut_to_the_view():
    dataset = own(BERLIN, MUNICH, COLOGNE, (9.4, 54.8))
    ground = ground_of(dataset)
    assert [len(lands_at(ground, place)) for place in (BERLIN, MUNICH, (7, 54.5))] == [1, 1, 0]
    assert shapely.MultiLineString(ground.major_borders).distance(shapely.Point(7.8, 48.57)) < 0.03  # Kehl
    corners = np.vstack([ring for rings in ground.lands[0].polygons for ring in rings])
    assert atlas.home_extent(dataset).padded(0.201).holds(*corners.T).all()
    assert atlas.expressways(dataset) == ()


def test_land_runs_on_across_the_date_line():
    dataset = own((177.9, -17.8), (-172.4, -13.6))
    assert atlas.home_extent(dataset).east == pytest.approx(187.6, abs=0.1)
    assert [len(lands_at(ground_of(dataset), place)) for place in ((177.9, -17.8), (187.6, -13.6))] == [1, 1]


@pytest.mark.parametrize("pixels", [30, 200, 2000])
def test_among_its_neighbours_korea_is_the_census_alone(pixels):
    ground = atlas.ground(own(SEOUL, TSUSHIMA), Extent(123, 32, 134, 41), pixels)
    assert lands_at(ground, SEOUL) == ["Seoul"]
    for lat in np.arange(38.0, 38.7, 0.01):
        assert len(lands_at(ground, (127.5, lat))) == 1
    countries = [shapely.Polygon(rings[0]) for rings in ground.lands[0].polygons]
    assert shapely.distance(countries, shapely.Point(DOKDO)).min() > 1
    assert {islet.municipality for islet in ground.islets if islet.lon > 131.8} == {"울릉군"}


def test_the_largest_named_places_come_first_and_once():
    dataset = own(BERLIN, MUNICH, COLOGNE, name=["Berlin", "<b>x</b>", ""], demand_2030=[5, 9, 99])
    names = [label.name("en") for label in atlas.labels(dataset, atlas.home_extent(dataset))]
    assert names[:2] == ["<b>x</b>", "Berlin"] and names.count("Berlin") == 1 and "p2" not in names


def test_points_with_no_names_get_the_cities_around_them():
    dataset = own(BERLIN, MUNICH, COLOGNE, (9.4, 54.8))
    labels = atlas.labels(dataset, atlas.home_extent(dataset).padded(0.05))
    assert [label[:2] for label in labels[:2]] == [("베를린", "Berlin"), ("뮌헨", "Munich")]
    assert "Hamburg" in [label.name_en for label in labels]
    assert "Wandsbek" not in [label.name_en for label in labels]


def test_towns_are_named_only_in_a_close_view():
    close = atlas.labels(bundled_dataset(), korea.extent_of("Gyeongbuk", "울릉군"))
    assert {"독도", "울릉도", "울릉읍"} <= {label.name_ko for label in close}
    assert "place" not in {label.kind for label in atlas.labels(bundled_dataset(), korea.EXTENT)}
