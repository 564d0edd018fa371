import pandas as pd
import pytest

from hrscore.cli import main
from tests.command import Solver, spy_on_solver

SIZES = "kg_per_day,cost_usd\n250,2\n1000,5\n"


@pytest.fixture
def costs(tmp_path, capsys, monkeypatch):
    """At the paper's 0.41 kg a vehicle and day, site A sells 150 kg a day in 2030 and 800 in 2040."""
    demand = "id,lat,lon,region,demand_2030,demand_2040 a,37.5,127,Seoul,369,1968 b,35.1,129,Busan,10,10"
    sites = "id,lat,lon,cost_factor A,37.5,127, B,35.1,129,1.5"
    solver = Solver(tmp_path, capsys)
    assert solver("--gamma 1 --backstop none", demand=demand, sites=sites).plans
    solved, out = spy_on_solver(monkeypatch), tmp_path / "costs.csv"

    def run(flags="", sizes=SIZES, status=0):
        (tmp_path / "sizes.csv").write_text(sizes, encoding="utf-8")
        files = [f"--{name}={tmp_path / name}.csv" for name in ("demand", "sites", "sizes")]
        assert main(["costs", "--plan", str(solver.out), "--out", str(out), *files, *flags.split()]) == status
        assert not solved and out.exists() == (not status)
        said = capsys.readouterr()
        return said.err if status else (pd.read_csv(out).set_index(["site_id", "year"]), said.out)

    return run


@pytest.mark.parametrize(
    ("flags", "sizes", "spent"),
    [
        ("", [1000, 1000], [5, 0]),
        ("--discount-rate 0.05", [250, 1000], [2, 3.6]),
        ("--discount-rate 0.05 --surcharge 1", [1000, 1000], [5, 0]),
    ],
)
def test_the_discount_rate_and_the_surcharge_decide_whether_to_build_small_and_enlarge(
    costs, flags, sizes, spent
):
    """Enlarging costs the difference of 3 and a surcharge, by default 20%. Only discounting repays that."""
    site = costs(flags)[0].loc["A"]
    assert site["kg_per_day"].tolist() == [150, 800]
    assert (site["size_kg_per_day"].tolist(), site["investment_usd"].tolist()) == (sizes, spent)


def test_factors_of_sites_and_of_regions_by_any_name(costs):
    table, _ = costs("--region-factor 서울특별시=2 Busan=10")
    assert table.xs(2030, level="year")["investment_usd"].to_dict() == {"A": 10, "B": 3}


def test_the_summary_is_in_the_currency_asked_for_and_says_what_it_is(costs):
    _, said = costs("--currency krw --krw-per-usd 1000 --margin 0 --fixed-cost 7")
    assert "KRW 8,000" in said and "KRW 14,000" in said
    assert "do not move its sites" in said and "assumptions" in said


@pytest.mark.parametrize(
    ("flags", "sizes", "words"),
    [
        ("", "kg_per_day,cost_usd\n250,2\n", ["site A", "2040", "888.9 kg"]),
        ("", "kg_per_day,cost_usd\n250,2\n1000,-5\n", ["row 3", "cost_usd", "-5"]),
        ("", "kg_per_day,cost_usd\n0,2\n900,\n900,1\n", ["row 2", "above 0", "row 3", "row 4", "twice"]),
        ("", "kg_per_day,cost\n250,2\n", ["needs the columns kg_per_day, cost_usd"]),
        ("", "kg_per_day,cost_usd\n", ["no rows"]),
        ("--region-factor Atlantis=2", SIZES, ["Atlantis"]),
        ("--discount-rate 5", SIZES, ["discount_rate", "1"]),
        ("--margin -1", SIZES, ["margin"]),
        ("--fleet 2030=5", SIZES, ["plan.json"]),
    ],
)
def test_a_refusal_names_the_site_the_row_or_the_flag(costs, flags, sizes, words):
    said = costs(flags, sizes, status=2)
    assert [word for word in words if word not in said] == []
