"""An investment's settings in links, and its programme in scenario files."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

from hrscore import InputError, PlannedStation, RankedProgramme, Scenario
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.investment.build import build_problem
from hrscore.models.investment.solver.engine import first_programme
from hrscore.output.report.currency import INVESTMENT_BUDGET, remember_won, with_exchange_rate
from hrscore.output.share.link import decode_link, encode_link, pack
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file, seal
from tests.verified import awkward_towns

KOREA = bundled_dataset()
FIRST, SECOND = KOREA.tables["areas"]["id"][:2]
PLANNED = PlannedStation(site_id=FIRST, year=2027, size_kg_per_day=500)


def test_a_scenario_that_asks_for_no_investment_is_written_as_release_0_2_0_wrote_it():
    assert "investment" not in Scenario().canonical() and '"buses":null' not in Scenario().canonical()


def test_the_settings_and_the_adopted_works_come_back_from_a_link():
    sizes = [{"kg_per_day": 250, "cost_usd": 2e6, "buses": True}]
    settings = {"gamma": 0.8, "region": "충북", "region_floors": {"Jeju": 0.5}, "forbidden": [SECOND]}
    scenario = Scenario().with_costs(sizes=sizes).with_investment(planned=[PLANNED], **settings)
    link = decode_link(encode_link(scenario, KOREA), KOREA)
    assert (link.scenario, link.faults) == (scenario, ())


def test_a_link_loses_only_what_cannot_be_used_and_names_each():
    planned = [
        dict(PLANNED),
        dict(PLANNED) | {"site_id": "gone"},
        dict(PLANNED) | {"serves": "car", "year": 0},
    ]
    settings = {"budget_usd": 5e6, "reach": -1, "region": "Mars", "planned": planned}
    settings |= {"required": [SECOND], "forbidden": [SECOND, "nowhere"]}
    link = decode_link({"v": "1", "s": pack(json.dumps({"investment": settings}).encode())}, KOREA)
    assert link.scenario == Scenario().with_investment(budget_usd=5e6, planned=[PLANNED])
    said = " ".join(fault.render() for fault in link.faults)
    assert all(word in said for word in ("-1", "Mars", "gone", "nowhere", SECOND, "Adopted works"))


def test_a_budget_typed_in_won_stays_in_won_when_the_rate_changes():
    scenario = remember_won(Scenario().with_investment(budget_usd=1e6), INVESTMENT_BUDGET, 14e8)
    assert with_exchange_rate(scenario, 1000).investment.budget_usd == 1.4e6


@pytest.fixture
def saved(tmp_path):
    verified = awkward_towns(tmp_path)
    programme = first_programme(build_problem(verified.dataset, verified.scenario))
    return replace(verified, programme=programme)


def test_a_scenario_file_keeps_the_programme_and_pins_its_year(saved):
    opened = load_scenario_file(dump_scenario_file(saved))
    assert opened.programme == saved.programme and len(opened.programme.works) == 8
    assert opened.scenario.investment.year == 2025


def test_a_file_whose_programme_does_not_verify_is_refused(saved):
    content = json.loads(gzip.decompress(dump_scenario_file(saved)))
    del content["sha256"]
    content["programme"]["works"].pop()
    with pytest.raises(InputError) as caught:
        load_scenario_file(seal(content))
    assert caught.value.problems[0].key == "saved.invalid_plans"


def test_the_saved_programmes_of_format_1_open_and_are_adopted():
    folder = Path(__file__).parents[2] / "share" / "programme"
    opened = load_scenario_file((folder / "towns.hrscore").read_bytes())
    written = RankedProgramme.from_json((folder / "programme.json").read_bytes())
    for programme in (opened.programme, written):
        assert [(work.site_id, work.size_kg_per_day) for work in programme.works] == [("A", 1000)]
    assert build_problem(opened.dataset, written.adopted()).standing_kg.tolist() == [1000, 250]
