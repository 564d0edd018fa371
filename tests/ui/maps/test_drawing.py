import json
from math import nan

import numpy as np
import pydeck
import pytest
import streamlit as st

from hrscore.ui.maps import component
from hrscore.ui.maps.encoding import as_json, steps
from hrscore.ui.maps.layers import dots, lines


def columns(layer):
    return json.loads(layer.json)["data"]["columns"]


def test_steps_add_up_to_the_places_without_drift():
    line = np.random.default_rng(0).uniform(-80, 80, (5000, 2))
    assert np.abs(np.reshape(steps(line), (-1, 2)).cumsum(axis=0) / 1e4 - line).max() <= 5e-5


def test_places_without_coordinates_are_left_off_and_the_others_keep_their_keys():
    layer = dots(
        "sites", [nan, 1], [nan, 2], colour="#000000", radius=[nan, 3], tips=["a", "b"], keys=["x", "y"]
    )
    assert columns(layer) == {"lon": [2], "lat": [1], "radius": [3], "tip": ["b"], "key": ["y"]}
    courses = np.array([[[2, 1], [nan, nan]], [[2, 1], [4, 3]]])
    assert columns(lines("flows", courses, colour="#000000")) == {"path": [[20_000, 10_000, 20_000, 20_000]]}


def test_a_layer_with_a_nan_is_refused_since_it_would_blank_the_map():
    with pytest.raises(ValueError, match="not JSON compliant"):
        as_json(pydeck.Layer("ScatterplotLayer", [{"lon": nan}]))


def test_a_report_that_arrives_after_its_page_was_left_is_ignored(monkeypatch):
    callbacks, clicked = {}, []
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st.components.v2, "component", lambda *_, **__: callbacks.update)
    component.mount("gone", {}, [], [[]], [], {"stations": clicked.append})
    for name in ("wanted", "picked", "failed"):
        callbacks[f"on_{name}_change"]()
    assert (component.wanted_parts(), clicked, component.failure()) == ([], [], None)
