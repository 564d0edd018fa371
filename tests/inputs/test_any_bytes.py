"""Whatever a file holds, it is imported or refused with InputError in both languages."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.gis_files import geopackage, grid, shapefile
from hrscore.core.system.files import zipped
from hrscore.core.texts import LANGUAGES
from hrscore.errors import InputError
from hrscore.inputs.storage.folder import zip_folder
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from hrscore.models.coverage.demand.build import build_problems, fit_scenario
from hrscore.output.export.templates import template
from hrscore.scenario import Scenario
from tests.inputs.files import DEMAND, SITES, TRAVEL, imported

pytestmark = pytest.mark.slow

OPENINGS = [
    b"",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"PK\x03\x04",
    b"{",
    b"<table><tr><td",
    b"<![",
    b"id,lat,lon,2030\n",
]
PIECES = st.binary(max_size=4) | st.text(max_size=3).map(str.encode)
PIECES |= st.sampled_from(
    [b'"', b",", b";", b"\n", b"\r", b"\x00", b"-", b"1e400", b"9" * 30, b"Total", b".", b"{0}"]
)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=5,
)
OWN = imported(DEMAND, SITES, TRAVEL).dataset


@st.composite
def damaged(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(PIECES) + content[start + draw(st.integers(0, 8)) :]
    return content


@st.composite
def with_one_value_changed(draw, content):
    if not isinstance(content, dict | list) or not content or draw(st.integers(0, 7)) == 0:
        return draw(JSON)
    key = draw(st.sampled_from(list(content) if isinstance(content, dict) else range(len(content))))
    changed = content.copy()
    changed[key] = draw(with_one_value_changed(content[key]))
    return changed


def assert_plannable_or_refused(load):
    try:
        dataset = load()
    except InputError as error:
        assert error.problems
        assert all(problem.render(language) for problem in error.problems for language in LANGUAGES)
    else:
        assert build_problems(dataset, fit_scenario(Scenario(), dataset))
        assert dataset_from_json(dataset_to_json(dataset)).fingerprint == dataset.fingerprint


@settings(max_examples=200)
@given(st.sampled_from(OPENINGS), st.lists(PIECES, max_size=40))
def test_arbitrary_bytes(opening, pieces):
    assert_plannable_or_refused(lambda: imported(opening + b"".join(pieces)).dataset)


@settings(max_examples=60)
@given(st.integers(0, 2), st.data())
def test_damaged_tables(which, data):
    files = [text.encode() for text in (DEMAND, SITES, TRAVEL)]
    files[which] = data.draw(damaged(files[which]))
    assert_plannable_or_refused(lambda: imported(*files).dataset)


@settings(max_examples=30)
@given(damaged(template("tables.xlsx")) | damaged(zip_folder(OWN)))
def test_damaged_archives(content):
    assert_plannable_or_refused(lambda: imported(content).dataset)


SHAPEFILE = shapefile(grid(3))


@settings(max_examples=6)
@given(st.sampled_from(["places.shp", "places.shx", "places.dbf", "places.prj"]), st.data())
def test_damaged_shapefiles(part, data):
    content = zipped(SHAPEFILE | {part: data.draw(damaged(SHAPEFILE[part]))})
    assert_plannable_or_refused(lambda: imported(content).dataset)


@settings(max_examples=4)
@given(damaged(geopackage(cells=grid(3))) | damaged(zipped(SHAPEFILE)))
def test_damaged_gis_containers(content):
    assert_plannable_or_refused(lambda: imported(content).dataset)


POINT = {"geometry": {"type": "Point", "coordinates": [1, 2]}, "properties": {"id": "a", "demand_2030": 1}}


@given(with_one_value_changed({"features": [POINT]}))
def test_odd_geojson(content):
    assert_plannable_or_refused(lambda: imported(json.dumps(content)).dataset)


AREA = POINT | {"geometry": {"type": "Polygon", "coordinates": [[[0, 0], [900, 0], [0, 900], [0, 0]]]}}
PAIR = {"from_index": 0, "to_index": 0, "time": 5, "distance": 1}


@given(
    with_one_value_changed({"crs": {"properties": {"name": "EPSG:3857"}}, "features": [AREA]})
    | with_one_value_changed({"distances": [[0, None]], "metadata": {"query": {"units": "km"}}})
    | with_one_value_changed({"sources_to_targets": [[PAIR]], "units": "miles"})
)
def test_odd_polygons_and_matrices(content):
    assert_plannable_or_refused(lambda: imported(json.dumps(content)).dataset)


@settings(max_examples=100)
@given(with_one_value_changed(dataset_to_json(OWN)))
def test_odd_stored_data(content):
    assert_plannable_or_refused(lambda: dataset_from_json(content))
