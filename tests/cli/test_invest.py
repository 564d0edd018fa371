"""``hrscore invest`` and ``hrscore.invest``. A vehicle buys 1 kg a day, so that demand reads as kg."""

import json
from pathlib import Path

import pytest

import hrscore
from hrscore.cli import main
from tests.command import Solver

SIZES = "kg_per_day,cost_usd,buses 250,2,no 1000,5,yes"
TOWNS = {
    "demand": "id,region,lat,lon,demand_2030 a,North,38,127,900 b,South,35,127,200",
    "sites": "id,region,lat,lon,existing,size_kg_per_day A,North,38,127,1,250 B,South,35,127,0,",
    "sizes": SIZES,
}
GARAGE = {
    "demand": "id,lat,lon,vehicle,demand_2030 town,36,127,car,50 garage,36.001,127,bus,120",
    "sites": "id,lat,lon,existing,size_kg_per_day,serves A,36,127,1,250,car",
    "sizes": SIZES,
}


@pytest.fixture
def invest(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = Solver(tmp_path, capsys, "invest")
    return lambda flags, **tables: run(f"--kg-per-vehicle car=1,bus=1 {flags}", **tables)


def works(outcome):
    assert outcome.status == 0, outcome.err
    return [
        (each["site_id"], each["size_kg_per_day"], each["kg_gained"]) for each in outcome.written["works"]
    ]


@pytest.mark.parametrize(
    ("budget", "bought", "cost"),
    [
        (1.9, [], 0),
        (2, [("B", 250, 200)], 2),
        (3.6, [("A", 1000, 650)], 3.6),
        (5.6, [("A", 1000, 650), ("B", 250, 200)], 5.6),
    ],
)
def test_a_budget_chooses_between_building_and_enlarging(invest, budget, bought, cost):
    outcome = invest(f"--budget {budget}", **TOWNS)
    written, served = outcome.written, 250 + sum(kg for *_, kg in bought)
    assert works(outcome) == bought and written["cost_usd"] == pytest.approx(cost)
    assert (written["served_before_kg_per_day"], written["served_kg_per_day"]) == (250, served)
    assert (written["bound"], written["optimal"]) == (served, True)
    assert ("the cheapest work that serves any more costs USD 2." in outcome.out) == (not bought)


def test_buses_need_a_size_that_serves_them_though_the_station_has_room(invest):
    too_little = invest("--budget 3", **GARAGE)
    assert works(too_little) == [] and "costs USD 3.6." in too_little.out
    enough = invest("--budget 3.6", **GARAGE)
    assert works(enough) == [("A", 1000, 120)]
    assert enough.written["vehicles"]["bus"] == {"all": 120, "served_before": 0, "served": 120}
    assert [
        enough.written["works"][0][name] for name in ("from_kg_per_day", "cars_gained", "buses_gained")
    ] == [250, 0, 120]


def test_gamma_buys_the_cheapest_programme_for_each_kind(invest):
    outcome = invest("--gamma 0.4", **TOWNS)
    assert works(outcome) == [("B", 250, 200)] and outcome.written["bound"] == pytest.approx(2)
    # The cars alone are over a quarter of all kg.
    assert works(invest("--gamma 0.25", **GARAGE)) == [("A", 1000, 120)]
    assert "already serve 20% of each kind" in invest("--gamma 0.2", **TOWNS).out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--gamma 0.9 --forbid B", "81.8% are served, so at least 18.1% must go without"),
        ("--budget 3 --floor car=0.9", "The least that they cost is USD 5.6."),
        ("--budget 3 --floor car=0.9 --currency krw", "KRW 7,840"),
        ("--budget 9 --region-floor 0.5 --forbid B", "share of the cars in South"),
        ("--budget 3 --require A", "The least that they cost is USD 3.6."),
        ("--budget 3 --require A --region South", "outside the region"),
        ("--budget 3 --require A --forbid A", "both required and"),
        ("--budget 3 --require Z", "Site Z is not among"),
        ("--budget 3 --region West", "It has North, South."),
        ("--budget -1", "at least 0"),
        ("--budget nan", "budget"),
        ("--gamma 90", "at most 1"),
        ("--budget 3 --operation-rate 0", "above 0"),
        ("--budget 3 --floor 0.5", "is not like car=0.8,bus=0.5"),
        ("--budget 3 --gamma 0.5", "not allowed with"),
        ("--budget 3 --adopt sizes.csv", "is not a programme"),
        ("", "Give --budget or --gamma"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(invest, flags, words):
    assert words in invest(flags, **TOWNS).refusal


@pytest.mark.parametrize(
    ("flags", "sites"),
    [
        ("--require B", ["B"]),
        ("--forbid A", ["B"]),
        ("--region-floor South=0.5", ["B"]),
        ("--region-floor 0.2", ["B"]),
        ("--region south", ["B"]),
        ("--surcharge 0.5", ["B"]),
        ("--region-factor North=1.2", ["B"]),
        ("--exact --seed 3", ["A"]),
    ],
)
def test_the_planners_choices_decide(invest, flags, sites):
    assert [site for site, *_ in works(invest(f"--budget 4 {flags}", **TOWNS))] == sites


def test_a_neighbours_station_keeps_its_own_vehicles_and_gets_no_work(invest):
    tables = {
        "demand": "id,region,lat,lon,demand_2030 n,Sejong,36.5,127,200 own,Chungcheongbuk-do,36.55,127,400",
        "sites": "id,region,lat,lon,existing,size_kg_per_day N,Sejong,36.5,127,1,250 O,충청북도,36.55,127,0,",
        "sizes": SIZES,
    }
    outcome = invest("--budget 4 --region Chungbuk", **tables)
    assert works(outcome) == [("O", 250, 250)]
    figures = [outcome.written[f"{name}_kg_per_day"] for name in ("demand", "served_before", "served")]
    assert figures == [400, 50, 300]
    assert works(invest("--budget 4", **tables)) == [("N", 1000, 350)]


def test_the_next_year_is_planned_on_an_adopted_programme(invest):
    invest("--budget 3.6", **TOWNS)
    Path("plan.json").rename("first.json")
    outcome = invest("--adopt first.json", **TOWNS)
    assert works(outcome) == [("B", 250, 200)]
    assert (outcome.written["year"], outcome.written["served_before_kg_per_day"]) == (2031, 900)
    assert "so 2031 has that of 2030" in outcome.err
    assert works(invest("--scenario first.json", **TOWNS)) == [("A", 1000, 650)]
    grown = TOWNS | {"sites": TOWNS["sites"].replace("1,250", "1,500")}
    assert "made for other stations" in invest("--adopt first.json", **grown).refusal


def test_a_station_that_opens_later_neither_stands_nor_frees_its_site(invest):
    tables = TOWNS | {"sites": "id,lat,lon,existing,size_kg_per_day,opened A,38,127,1,250,2035 B,35,127,0,,"}
    early, late = (invest(f"--budget 9 --year {year}", **tables) for year in (2030, 2035))
    assert (works(early), early.written["served_before_kg_per_day"]) == ([("B", 250, 200)], 0)
    assert late.written["served_before_kg_per_day"] == 250


def test_a_size_with_no_existing_station_is_not_ignored_in_silence(invest):
    outcome = invest("--budget 0", **TOWNS | {"sites": "id,lat,lon,size_kg_per_day A,38,127,250 B,35,127,"})
    assert "count as empty: 1, such as A" in outcome.err and outcome.written["served_kg_per_day"] == 0
    assert "count as empty" not in invest("--budget 0", **TOWNS).err


def test_a_standing_size_between_two_of_the_catalogue_is_priced_between_them(invest):
    outcome = invest("--budget 1.8", **TOWNS | {"sites": TOWNS["sites"].replace("1,250", "1,625")})
    assert works(outcome) == [("A", 1000, 275)] and outcome.written["cost_usd"] == pytest.approx(1.8)


def test_the_operation_rate_and_the_years_between_two_columns_count(invest):
    tables = TOWNS | {"demand": "id,lat,lon,demand_2030,demand_2040 a,38,127,100,1100"}
    written = invest("--budget 0 --year 2032 --operation-rate 0.8", **tables).written
    assert (written["demand_kg_per_day"], written["served_kg_per_day"]) == (300, 200)


def test_the_papers_rule_enlarges_nothing_and_the_curve_starts_from_what_stands(invest):
    written = invest("--budget 5.6", **TOWNS).written
    assert written["papers_rule"] == {"works": 1, "cost_usd": 5, "served_kg_per_day": 450}
    assert [each["served_kg_per_day"] for each in written["curve"]] == [250, 900, 1100]


@pytest.mark.parametrize("amount", ["2800원", "2,800krw", "0.000028억", "0.000028억원"])
def test_a_budget_may_be_in_won(invest, amount):
    assert invest(f"--budget {amount}", **TOWNS).written["scenario"]["investment"]["budget_usd"] == 2


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ("kg_per_day,cost_usd,buses 250,2,no 1000,5,", "No size of the catalogue serves buses"),
        ("kg_per_day,cost_usd,buses 250,2,maybe", "neither yes nor no"),
    ],
)
def test_a_catalogue_that_leaves_buses_out_or_unclear_is_named(invest, sizes, words):
    assert words in invest("--budget 9", **GARAGE | {"sizes": sizes}).err


def test_with_no_column_for_buses_the_sizes_from_1000_kg_serve_them(invest):
    sizes = "kg_per_day,cost_usd 250,2 999,3 1000,5"
    assert works(invest("--budget 9", **GARAGE | {"sizes": sizes})) == [("A", 1000, 120)]


def test_a_travel_table_with_no_coordinates_gives_a_handout_with_no_map(invest):
    tables = {
        "demand": "id,demand_2030 a,10",
        "sites": "id,name x,<b>x</b>",
        "travel": "demand_id,site_id,cost a,x,1",
    }
    outcome = invest("--budget 2 --handout h.html --language ko", sizes=SIZES, **tables)
    assert works(outcome) == [("x", 250, 10)] and outcome.written["works"][0]["lat"] is None
    page = Path("h.html").read_text(encoding="utf-8")
    assert "<svg" not in page and "&lt;b&gt;x" in page and "신규 1개소" in page


def test_no_demand_at_all_needs_no_work(invest):
    outcome = invest(
        "--budget 9 --handout h.html", **TOWNS | {"demand": "id,lat,lon,demand_2030,demand_2040 a,38,127,0,5"}
    )
    assert works(outcome) == [] and "no work at an allowed site" in outcome.out


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_api_gives_what_the_command_writes(invest):
    written = invest("--budget 5.6", **TOWNS).written
    scenario = hrscore.Scenario.parse(written["scenario"])
    found = hrscore.invest(scenario, hrscore.load_tables("demand.csv", "sites.csv"))
    assert json.loads(found.to_json()) == written
    assert hrscore.RankedProgramme.from_json(found.to_json()) == found
    assert found.table()[["rank", "site_id"]].to_numpy().tolist() == [[1, "A"], [2, "B"]]
    assert [each.site_id for each in found.adopted().investment.planned] == ["A", "B"]


@pytest.mark.slow
def test_korea_opens_on_the_shipped_example_and_says_so(tmp_path, capsys):
    out = tmp_path / "p.json"
    assert main(["invest", "--budget", "1900억", "--out", str(out)]) == 0
    printed, written = capsys.readouterr(), json.loads(out.read_bytes())
    assert "This is an example" in printed.err and "choosing works" not in printed.err
    assert written["example"] and written["cost_usd"] * 1400 <= 1900e8 + 14
    gain = written["served_kg_per_day"] - written["served_before_kg_per_day"]
    assert sum(work["kg_gained"] for work in written["works"]) == pytest.approx(gain)


@pytest.mark.slow
@pytest.mark.parametrize(("year", "before", "best"), [(2026, 35_474, 44_264.8), (2030, 132_851.2, 228_624.8)])
def test_the_reference_programmes_are_matched(shared, tmp_path, year, before, best):
    folder = shared / "benchmarks" / "programme"
    flags = [f"--{name}={folder / name}.csv" for name in ("demand", "sites", "sizes")]
    out = tmp_path / "p.json"
    assert main(["invest", *flags, "--budget=135e6", f"--year={year}", "--work=1", f"--out={out}"]) == 0
    found = hrscore.RankedProgramme.from_json(out.read_bytes())
    assert found.served_before_kg_per_day == before and found.cost_usd <= 135e6
    assert found.gained_kg >= 0.99 * (best - before) and best <= found.bound
    assert found.gained_kg >= 0.95 * (found.bound - before)
