from dataclasses import replace

import numpy as np
import pytest

from hrscore.core.places import Places
from hrscore.core.texts import LANGUAGES
from hrscore.inputs.storage.folder import load_data
from hrscore.models.coverage.demand.build import build_problem
from hrscore.output.report.words import place_names, town_name
from hrscore.scenario import KOREAN_NETWORKS, Scenario


@pytest.fixture(scope="module")
def bundled():
    data = load_data()
    return {network: build_problem(data, Scenario(), network) for network in KOREAN_NETWORKS}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_bundled_place_and_town_has_a_name_of_its_own_without_an_id(bundled, language):
    for problem in bundled.values():
        for places in (problem.points, problem.sites):
            names = place_names(places, language)
            assert len(set(names)) == len(places)
            assert not any(f"({place})" in name for name, place in zip(names, places.ids, strict=True))
            towns = set(zip(places.regions, places.municipalities, places.municipalities_en, strict=True))
            assert len({town_name(*town, language) for town in towns}) == len(towns)


def test_the_province_is_named_only_where_the_town_does_not_tell(bundled):
    korean, english = (set(place_names(bundled["general"].points, language)) for language in ("ko", "en"))
    assert {
        "부산 중구 중앙동",
        "울산 중구 중앙동",
        "서울 중구 명동",
        "강원 고성군 간성읍",
        "종로구 사직동",
    } <= korean
    assert {"Jungang-dong, Jung-gu, Busan", "Sajik-dong, Jongno-gu"} <= english


def test_own_places_of_one_name_are_told_apart_by_region_and_then_by_id():
    blank = ("",) * 4
    places = Places(tuple("abcd"), np.zeros(4), np.zeros(4), ("Neustadt",) * 3 + ("",), *[blank] * 5)
    assert place_names(places, "en") == ("Neustadt (a)", "Neustadt (b)", "Neustadt (c)", "d")
    regional = replace(places, regions=("{id}", "Pfalz", "Pfalz", "Pfalz"))
    assert place_names(regional, "en") == (
        "Neustadt, {id}",
        "Neustadt, Pfalz (b)",
        "Neustadt, Pfalz (c)",
        "d",
    )
