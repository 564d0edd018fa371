"""Settings that come from a link or from the sidebar."""

import json

import pytest

from hrscore.output.share.link import pack
from hrscore.runs.presets import PRESETS
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.markdown import plain
from hrscore.ui.state.visit import Visit
from tests.ui.pages import html, labelled, run_link, run_visit

pytestmark = pytest.mark.usefixtures("service")

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"].replace(station_cost_usd=1.5e6)})


def test_a_mangled_link_is_explained_and_a_preset_opens():
    page = run_link("costs", v="1", s="not-a-scenario")
    assert "The default settings are shown instead" in page.warning[0].value
    labelled(page.button, "Dismiss").click().run()
    assert not page.warning
    labelled(page.selectbox, "Preset").set_value(list(PRESETS).index("ten_minutes")).run()
    assert "reach 10 min" in html(page)


def test_a_link_names_the_value_that_it_cannot_use_and_keeps_the_rest():
    content = json.loads(EXPRESSWAYS.canonical())
    content["networks"]["expressway"]["gamma"] = "[x](y)"
    page = run_link("share", v="1", s=pack(json.dumps(content).encode()))
    named = "'[x](y)' cannot be used for “Expressways, Share of vehicles to serve (γ)”"
    assert plain(named) in page.warning[0].value
    assert page.session_state["visit"].scenario == EXPRESSWAYS


def test_floor_and_look_ahead_can_be_switched_on():
    page = run_visit("assumptions", Visit(EXPRESSWAYS))
    for switch in ("Leave no region behind", "Look ahead", "Discount later spending"):
        labelled(page.toggle, switch).set_value(True).run()
    assert "at least 70% in every region" in html(page)
    assert "looking ahead, discounted at 4.5%" in html(page)
    assert "whatever is built earlier" in html(page).lower()
