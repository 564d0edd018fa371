import pandas as pd
import pytest

from hrscore.cli import main
from hrscore.plan import Result
from tests.analysis.studies.towns import towns

pytestmark = pytest.mark.slow


@pytest.fixture
def hrscore(tmp_path, monkeypatch, capsys):
    """Runs a command on the invented towns. Gives its exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    towns(20).tables["demand"].to_csv("towns.csv", index=False)

    def run(line, flags="--demand towns.csv --capacity 200,300 --backstop none --work 0.05"):
        return main([*line.split(), *flags.split()]), *capsys.readouterr()

    return run


def test_a_sweep_writes_its_points_and_a_second_run_takes_them_from_the_cache(hrscore, tmp_path):
    status, out, err = hrscore("sweep --vary gamma=0.6:1:3 --vary capacity=1,2 --jobs 1 --out a.csv")
    table = pd.read_csv("a.csv")
    assert status == 0
    assert "6 points, 0 cached" in out
    assert "custom 6/6" in err
    assert len(table) == 12
    assert set(table["vehicles_per_station"]) == {200, 300, 400, 600}
    assert (table["share_served"] >= table["gamma"]).all()
    assert (table["investment_usd"] == 2_250_000 * table["stations"]).all()
    assert "6 points, 6 cached" in hrscore("sweep --vary gamma=0.6,0.8,1 --vary capacity=2,1 --out b.csv")[1]
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()


def test_a_tornado_of_one_year_keeps_going_past_an_impossible_point(hrscore):
    pd.DataFrame({"id": ["s"], "lat": [0.2], "lon": [0.4], "max_stations": [10]}).to_csv(
        "sites.csv", index=False
    )
    vehicles = towns(20).tables["demand"]["demand_2040"].sum()
    flags = f"--demand towns.csv --sites sites.csv --reach 99 --capacity {vehicles // 10} --work 0.05"
    status, out, _ = hrscore("sweep --tornado --year 2040 --jobs 1 --out t.csv", flags)
    table = pd.read_csv("t.csv")
    assert status == 0
    assert set(table["year"]) == {2040}
    assert table.loc[table["capacity"] == 0.8, "status"].tolist() == ["impossible"]
    assert table.loc[table["capacity"] == 1.2, "stations"].tolist() == [8]
    assert "impossible" in out


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("sweep --vary gamma=0:1 --vary reach=x", "reach=x"),
        ("sweep --vary gamma=0:1:0", "at least one value"),
        ("sweep --vary gamma=0:1:99999999999", "The most is 2,000"),
        ("sweep --vary gamma=0:inf:3", "between 0 and 1"),
        ("sweep --vary gamma=0.5 --vary gamma=0.6", "twice"),
        ("sweep --vary gamma=0.5 --jobs 0", "--jobs"),
        ("sweep --vary gamma=0.5 --out towns.csv", "towns.csv"),
        ("ensemble --futures 0", "at least 1"),
        ("outage --year 1999", "2030, 2040"),
        ("outage --plan towns.csv", "plan"),
        ("outage --plan absent.json", "absent.json"),
    ],
)
def test_bad_input_is_refused(hrscore, line, said):
    status, out, err = hrscore(line)
    assert (status, out) == (2, "")
    assert said in err


def test_an_ensemble_writes_places_and_futures(hrscore):
    status, out, _ = hrscore("ensemble --futures 3 --jobs 1 --out places.csv --futures-out futures.csv")
    places, futures = pd.read_csv("places.csv"), pd.read_csv("futures.csv")
    assert status == 0
    assert "2040: 3 of 3 futures have a plan" in out
    assert futures["future"].tolist() == [1, 1, 2, 2, 3, 3]
    assert set(places["year"]) == {2030, 2040}
    assert (places["no_regret"] == (places["futures"] == 3)).all()


def test_outage_ranks_the_stations_of_a_saved_plan(hrscore, tmp_path):
    hrscore("solve --gamma 1 --out plan.json")
    plan = Result.from_json((tmp_path / "plan.json").read_bytes()).plan("custom", 2040)
    status, out, _ = hrscore("outage --plan plan.json --year 2040 --out o.csv", "--demand towns.csv")
    table = pd.read_csv("o.csv")
    assert status == 0
    assert dict(zip(table["site_id"], table["stations"], strict=True)) == plan.stations
    assert table["vehicles_lost"].is_monotonic_decreasing
    assert table["site_id"][0] in out

    towns(20, seed=1).tables["demand"].to_csv("towns.csv", index=False)
    status, _, err = hrscore("outage --plan plan.json", "--demand towns.csv")
    assert status == 2
    assert "does not fit this data" in err
