import numpy as np
import pytest

from hrscore.errors import InfeasibleError, InputError
from hrscore.inputs.importing import import_files, open_upload
from hrscore.inputs.korea.official import recognise
from hrscore.models.coverage.demand.build import build_problem, list_gaps
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.scenario import Scenario
from tests.inputs.files import DEMAND, imported
from tests.inputs.korea.invented import GARAGES, LPG, STATIONS, applied, sheets

LISTED = ["listed:한빛가스", "listed:한빛가스 #2"]


@pytest.fixture(scope="module")
def dataset():
    return applied(LPG)[0]


def allowed(problem):
    return [problem.sites.ids[site] for site in np.flatnonzero(problem.max_stations)]


def test_sites_that_fill_vehicles_become_candidates_with_their_addresses():
    dataset, notes = applied(LPG)
    table = dataset.tables["candidates"]
    assert table["id"].tolist() == LISTED
    assert table["name"].tolist() == ["한빛가스 · 서울 종로구 어느로 1", "한빛가스 · 부산 해운대구 어느로 2"]
    assert table["region"].tolist() == ["Seoul", "Busan"]
    assert "통만가스" in str(notes["not_for_vehicles"].text)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.csv", "상호,주소\n가,서울 종로구 1", "candidates"),
        ("LPG충전소.csv", "충전소명,주소\n가,서울 종로구 1", "candidates"),
        ("수소충전소 후보지.csv", "충전소명,주소\n가,서울 종로구 1", "candidates"),
        ("a.csv", "충전소명,주소\n가,서울 종로구 1", "stations"),
        ("LPG 복합 수소충전소.csv", STATIONS, "stations"),
        ("a.csv", "업소명,위도,경도\n가,37.58,126.98", "candidates"),
        ("a.csv", "충전소명,상호,주소,LPG 복합\n가,나,서울 종로구 1,Y", "stations"),
        ("a.csv", GARAGES, "garages"),
    ],
)
def test_a_list_of_candidates_is_told_from_the_other_lists(name, text, kind):
    assert recognise(sheets(text, name)) == kind


def test_beside_an_own_demand_table_it_is_that_users_sites():
    sites = "번호,상호,주소,위도,경도\n1,가,서울 종로구 1,37.5,127.2\n"
    assert imported(DEMAND, sites).dataset.tables["sites"]["id"].tolist() == ["1"]


def test_two_lists_add_up_and_a_capacity_column_is_used():
    dataset, _ = applied(LPG, "상호,주소,수용대수\n큰길주유소,대구 중구 1,2000\n")
    problem = build_problem(dataset, Scenario(), "general")
    assert allowed(problem) == [*LISTED, "listed:큰길주유소"]
    assert problem.site_capacity(0)[-3:].tolist() == [492, 492, 2000]


def test_rest_areas_are_no_sites_on_general_roads():
    names = [
        "가람(마산방향)충전소",
        "나루(상)충전소",
        "다솜하행주유소",
        "라온(대전)휴게소",
        "고속가스",
        "고개휴게소충전소",
    ]
    dataset, notes = applied("상호,주소\n" + "".join(f"{name},서울 종로구 1\n" for name in names))
    assert dataset.tables["candidates"]["id"].tolist() == ["listed:고속가스", "listed:고개휴게소충전소"]
    assert notes["rest_area_candidates"].count == 4
    assert (notes["possible_rest_areas"].kind, notes["possible_rest_areas"].count) == ("flagged", 1)


def test_a_list_with_no_usable_site_is_refused():
    with pytest.raises(InputError, match="none that is open"):
        applied("상호,주소,영업상태\n가,서울 종로구 1,폐업\n")


@pytest.mark.parametrize(("candidates", "count"), [("list", 2), ("both", 3495), ("centres", 3493)])
def test_the_list_replaces_or_joins_the_area_centres(dataset, candidates, count):
    scenario = Scenario(candidates=candidates)
    assert len(allowed(build_problem(dataset, scenario, "general"))) == count
    assert len(build_problem(dataset, scenario, "bus").sites) == 402


def test_the_gaps_are_named_and_only_their_centres_are_added(dataset):
    scenario = Scenario().with_network("general", gamma=0.1)
    problem = build_problem(dataset, scenario, "general")
    with pytest.raises(InfeasibleError, match="no allowed site lies within the backstop"):
        first_solution(problem)
    gaps = {problem.points.ids[area] for area in list_gaps(dataset, scenario, problem)}
    covered = {problem.points.ids[area] for area in problem.pairs_within(23, np.array([3493, 3494])).point}
    assert covered and gaps == set(problem.points.ids) - covered

    filled = build_problem(dataset, scenario.replace(candidates="gaps"), "general")
    assert set(allowed(filled)) == gaps | set(LISTED)
    assert first_solution(filled).plans[0].beyond_backstop == 0


def test_a_required_centre_is_allowed_and_a_forbidden_one_fills_no_gap(dataset):
    near, far = dataset.tables["areas"]["id"].iloc[[0, -1]]
    scenario = Scenario(candidates="gaps").with_network("general", required=[near], forbidden=[far])
    sites = allowed(build_problem(dataset, scenario, "general"))
    assert near in sites and far not in sites


def test_the_official_lpg_list_gives_a_plan_at_real_addresses(shared):
    dataset = import_files([open_upload(shared / "samples" / "lpg-stations-2020.csv", "a.csv")]).dataset
    # Of the 1,971 that fill vehicles, 151 are at rest areas or repeat the name and place of another.
    assert len(dataset.tables["candidates"]) == 1820
    assert not dataset.tables["candidates"]["name"].str.contains("문경(마산방향)", regex=False).any()
    problem = build_problem(dataset, Scenario().with_network("general", add={2022: 30}), "general")
    stations = first_solution(problem).plans[0].stations
    assert sum(stations.values()) == 30 and all(site.startswith("listed:") for site in stations)
