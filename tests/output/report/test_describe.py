import pytest

from hrscore.core.cost_settings import CostSettings
from hrscore.core.texts import LANGUAGES
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problems
from hrscore.output.report.describe import changed_settings, settings_in_words
from hrscore.output.report.money import Money
from hrscore.output.report.setting_names import setting_name
from hrscore.scenario import Fleet, NetworkSettings, Scenario, SolverOptions, StationSpec

PAPER = Scenario()


@pytest.fixture(scope="module")
def problems():
    return build_problems(bundled_dataset(), PAPER)


@pytest.mark.parametrize(
    "record", [Scenario, NetworkSettings, StationSpec, Fleet, SolverOptions, CostSettings]
)
def test_every_setting_has_a_name(record):
    assert [field for field in record.model_fields if setting_name([field]).key == "names.as_given"] == []


def test_changes_come_with_units_and_place_names(problems):
    after = (
        PAPER.with_network("general", gamma=0.07, backstop=None)
        .with_network("expressway", reach=42.5, hand_picked={2022: {"Gyeongbu-01": 2}})
        .with_network("bus", budget_usd={2030: 4.5e7}, look_ahead=True)
    )
    changes = {
        (change.group, change.before, change.after)
        for change in changed_settings(PAPER, after, problems, Money("en"))
    }
    assert changes == {
        ("General roads", "90%", "7%"),
        ("General roads", "23 min", "not set"),
        ("Expressways", "50 km", "42.5 km"),
        ("Expressways", "not set", "Gyeongbu model site 1 ×2"),
        ("Buses", "not set", "USD 45 million"),
        ("Buses", "no", "yes"),
    }


def test_a_dropped_network_is_one_change(problems):
    after = PAPER.replace(networks={name: PAPER.networks[name] for name in ("general", "expressway")})
    assert changed_settings(PAPER, after, problems, Money("en")) == [("Buses", "Planned", "yes", "no")]


def test_an_empty_hand_picked_plan_differs_from_none(problems):
    (change,) = changed_settings(PAPER, PAPER.with_network("bus", hand_picked={}), problems, Money("en"))
    assert (change.before, change.after) == ("not set", "none")


def test_regions_are_named_in_the_language(problems):
    after = PAPER.replace(speeds_kmh={**PAPER.speeds_kmh, "Seoul": 20})
    (change,) = changed_settings(PAPER, after, problems, Money("ko"))
    assert "서울" in change.name
    assert (change.before, change.after) == ("24", "20")


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_raw_field_name_is_shown(problems, language):
    rows = settings_in_words(PAPER, problems, language)
    assert len(rows) > 60
    assert not [row for row in rows if "_" in "".join(row)]


def test_a_changed_price_is_named_with_its_size_or_region(problems):
    first, *others = PAPER.costs.sizes
    sizes = [first.replace(cost_usd=3e6), *others[:-1]]
    after = PAPER.with_costs(sizes=sizes, region_factors={"Seoul": 1.3}, discount_rate=0.05)
    assert [
        change[1:] for change in changed_settings(PAPER, after, problems, Money.of(after.costs, "ko"))
    ] == [
        ("250kg/일 구축비", "36억 원", "42억 원"),
        ("5,040kg/일 구축비", "109억 원", "미지정"),
        ("연 할인율", "0%", "5%"),
        ("구축비 배율, 서울", "미지정", "1.3"),
    ]
