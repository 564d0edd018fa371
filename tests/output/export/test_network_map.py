from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.geography import atlas
from hrscore.geography.atlas import korea
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.output.export.network_map import NetworkSheet, network_map
from hrscore.output.export.svg_ground import Frame, names_and_scale
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.export.svg_shapes import path_data
from hrscore.output.report.colours import NETWORK_COLOURS


def drawn(verified, year, language="en", networks=None):
    solutions = {name: verified.solutions[name] for name in networks or verified.solutions}
    return ElementTree.fromstring(network_map(verified.dataset, verified.problems, solutions, year, language))


def texts(svg):
    return {each.text for each in svg.findall(".//{*}text")}


def symbols(panel, network):
    colour = NETWORK_COLOURS[network]
    return [mark for group in panel.findall("{*}g") if colour in group.attrib.values() for mark in group]


@pytest.mark.parametrize("year", [2022, 2040])
def test_every_site_has_the_symbol_of_its_network(paper, year):
    svg = drawn(paper, year)
    main, *insets = svg.findall("{*}svg")
    corners = {}
    for network in paper.solutions:
        marks, plan = symbols(main, network), paper.plan(network, year)[1]
        assert len(marks) == len(plan.stations)
        assert any(text.startswith(f"{plan.station_count} stations") for text in texts(svg))
        corners[network] = len(marks[0].get("d", "").partition("l")[2].replace("-", " ").split()) // 2
    assert corners == {"general": 0, "expressway": 2, "bus": 3}
    assert len(insets) == 3 and all(symbols(inset, "general") for inset in insets)
    assert not svg.findall(".//{*}use")


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("en", {"Dokdo", "Ulleungdo", "Baengnyeongdo", "Marado"}),
        ("ko", {"독도", "울릉도", "백령도", "마라도"}),
    ],
)
def test_far_islands_are_named_and_models_are_labelled(paper, language, names):
    said = texts(drawn(paper, 2030, language))
    assert names <= said and "100 km" in said
    assert {message(key).render(language) for key in ("printed.modelled", "printed.expressways")} <= said


def test_real_sites_alone_carry_no_warning(paper):
    assert not [text for text in texts(drawn(paper, 2030, networks=["general"])) if "odelled" in text]


def test_no_printed_map_crops_an_island():
    dataset = bundled_dataset()
    for frame in (NetworkSheet.of(dataset, "en").panels[0].frame, PlanMaps.of(dataset).frame):
        pixels = frame.place(*korea.islands()[:, :2].T)
        assert (pixels > 10).all() and (pixels < (frame.width - 10, frame.height - 10)).all()


def test_own_data_has_one_map_with_its_names_as_plain_text(towns):
    svg = drawn(towns, 2025)
    assert len(svg.findall("{*}svg")) == 1
    assert {"<b>x</b>", "=1+1", "{id}"} <= texts(svg)
    assert str(message("printed.expressways")) not in texts(svg)


def test_data_without_coordinates_has_no_map(unlocated):
    assert network_map(unlocated.dataset, unlocated.problems, unlocated.solutions, 2030) == ""


def own_frame(lon, lat, **columns):
    dataset = Dataset({"demand": pd.DataFrame({"id": ["a", "b"], "lon": lon, "lat": lat, **columns})}, {})
    return Frame(dataset, atlas.home_extent(dataset), 400, 400, 10)


def test_places_across_the_date_line_fill_the_map_from_west_to_east():
    (west, _), (east, _) = own_frame([179.0, -179.0], [0.0, 0.0]).place([179, -179], [0, 0])
    assert 0 < west < 40 < 360 < east < 400


def test_the_scale_bar_is_true_and_a_control_character_breaks_nothing():
    frame = own_frame([10.0, 10.0], [50.0, 51.0], name=["a\x0bb", "c"])
    layer = ElementTree.fromstring(f"<g>{names_and_scale(frame, 'en', 12, np.empty((0, 2)))}</g>")
    (_, south), (_, north) = frame.place([10, 10], [50, 51])
    assert "a b" in texts(layer) and layer[-1][1].text == "20 km"
    length = float(layer[-1][0].get("d").partition("l")[2].split()[2])
    assert length == pytest.approx((south - north) * 20 / 111.2, abs=0.2)


def test_paths_are_written_in_steps():
    assert path_data([np.array([[1, 2], [1.52, 1.5], [1.54, 1.5], [11.5, 11.9]])]) == "M1 2l0.5-.5 10 10.4"
