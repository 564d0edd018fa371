"""Small solved scenarios on invented data."""

import pandas as pd

from hrscore import load_tables
from hrscore.core.dataset import Dataset, Source
from hrscore.core.texts import message
from hrscore.models.coverage.demand.build import build_problems
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.output.report.verified import VerifiedResult
from hrscore.scenario import Fleet, NetworkSettings, Scenario

#: A syllable that CP949 has and EUC-KR lacks, and texts that could pass for a formula, markup or a template.
AWKWARD_NAMES = ["똠", "=1+1", "<b>x</b>", "[x](y)", "{id}", "@SUM(A1)", "-2", "+3"]


def solve(dataset, scenario, name=""):
    problems = build_problems(dataset, scenario)
    return VerifiedResult.of(
        dataset, scenario, {key: first_solution(value) for key, value in problems.items()}, name
    )


def awkward_towns(folder):
    """Distant towns that each need a station, and that cannot all be served in the second year."""
    towns = pd.DataFrame(
        {
            "id": ["007", "7", "-1", *(f"t{n}" for n in range(5))],
            "name": AWKWARD_NAMES,
            "region": ["NA", "<i>r</i>"] * 4,
            "lat": [36 + 0.3 * n for n in range(8)],
            "lon": [127 + 0.2 * (n % 3) for n in range(8)],
            "demand_2025": 50,
            "demand_2035": 105,
        }
    )
    towns.to_csv(folder / "towns.csv", index=False)
    settings = NetworkSettings(gamma=0.9, capacity={2025: 100}, required=["7"])
    return solve(load_tables(folder / "towns.csv"), Scenario(networks={"custom": settings}), "<u>안</u> =2")


def without_coordinates(folder):
    (folder / "demand.csv").write_text("id,demand_2030\na,10\nb,5\n")
    (folder / "sites.csv").write_text("id,existing,max_stations\nx,0,\ny,1,1\n")
    (folder / "travel.csv").write_text("demand_id,site_id,cost\na,x,1.5\nb,x,4\n")
    dataset = load_tables(*(folder / f"{name}.csv" for name in ("demand", "sites", "travel")))
    return solve(dataset, Scenario(networks={"custom": NetworkSettings(gamma=1)}))


def little_korea():
    """Three invented places in the layout of the bundled data."""
    places = pd.DataFrame(
        {
            "id": ["a", "b", "c"],
            "name": ["가", "나", "다"],
            "name_en": ["Ga", "Na", "Da"],
            "region": ["Seoul", "Seoul", "Jeju"],
            "municipality": ["일구", "이구", "삼시"],
            "municipality_en": ["Il-gu", "I-gu", "Sam-si"],
            "lat": [37.5, 37.53, 33.4],
            "lon": [127.0, 127.02, 126.5],
        }
    )
    tables = {
        "areas": places.assign(population=[4000, 2500, 3500]),
        "provinces": pd.DataFrame({"region": ["Seoul", "Jeju"], "vehicles": [700, 900]}),
        "municipalities": places[["region", "municipality"]].assign(vehicle_weight=[3, 4, 5]),
        "rest_areas": places.assign(route=["갑선", "갑선", "을선"], sales_weight=[2, 1, 1]),
        "routes": pd.DataFrame({"route": ["갑선", "을선"], "vehicles_per_year": [300, 100]}),
        "garages": places.assign(fleet_weight=[5, 3, 2]),
    }
    sources = {"garages": Source("modelled", message("korea.modelled_garages"), ("bus",))}
    fleet = {2022: Fleet(cars=1201, buses=61), 2030: Fleet(cars=9001, taxis=70, trucks=11, buses=301)}
    scenario = Scenario(fleet=fleet, uptake={"Jeju": 1.5}).with_network("general", gamma=1, forbidden=["b"])
    return solve(Dataset(tables, sources), scenario, "작은 한국")
