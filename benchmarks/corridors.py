"""The corridor models: on the reference networks, at ten times their size, and on Korea's official files."""

import json
import tempfile
import time
import warnings
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import Delaunay

from benchmarks.footprint import measured
from benchmarks.instances import folder
from hrscore import Scenario, SolverOptions, corridors, gaps, load_network
from hrscore.core.dataset import Dataset
from hrscore.core.nearest import distances_km
from hrscore.geography.expressways.layout import expressways_of
from hrscore.geography.expressways.trips import gate_spots
from hrscore.inputs.importing import import_files, open_upload
from hrscore.inputs.reading import Findings
from hrscore.inputs.storage.folder import save_folder
from hrscore.models.corridors.flow.build import build_problem
from hrscore.models.corridors.flow.solver import engine
from hrscore.models.corridors.flow.verify import Driver

LIMIT_S, TIMES = 10, 10
#: By count: the percent of California's trips that a range of 100 km can serve.
CALIFORNIA = {1: 30.5446, 5: 67.0844, 10: 87.9798}
_LISTS = ("rest-areas-2021", "stations-2026")
_ROADS = ("expressway-centre-lines-2023", "interchanges-2024")
_Tables = tuple[pd.DataFrame, pd.DataFrame]


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as name, warnings.catch_warnings(action="ignore"):
        scratch, california = Path(name), _tables("california")
        figures: dict[str, object] = {"nodes25": _nodes25()}
        for count, best in CALIFORNIA.items():
            found = _command(scratch, california, f"--range 100 --stations {count}")
            figures[f"california_{count}"] = {"reference": best, **found}
        size = len({*california[0]["from"], *california[0]["to"]}) * TIMES, len(california[1]) * TIMES
        for kind, tables in (
            ("copies", _copies(*california)),
            ("random", _random(*size)),
            ("grid", _grid(*size)),
        ):
            for goal in ("stations 50", "gamma 0.8"):
                figures[f"{kind}_{goal.split()[0]}"] = _command(scratch, tables, f"--range 100 --{goal}")
        figures["whole_model"] = _beside_the_whole_model(scratch, _copies(*california))
        return figures | _korea(scratch)


def _tables(name: str) -> _Tables:
    links, trips = (pd.read_csv(folder() / "corridors" / name / f"{each}.csv") for each in ("links", "trips"))
    return links, trips


def _nodes25() -> dict[str, object]:
    home = folder() / "corridors" / "nodes25"
    data, met, started = load_network(home / "links.csv", home / "trips.csv"), [], time.perf_counter()
    for (count, column), best in pd.read_csv(home / "optima.csv", index_col=0).stack().items():
        asked = Scenario().with_corridors(range_km=float(column.removeprefix("range_")), stations=count)
        plan = corridors(asked, data, cache=False)
        met.append(plan.optimal and abs(100 * plan.served / plan.total - best) <= 0.0051)
    return {"met": sum(met), "of": len(met), "seconds": round(time.perf_counter() - started, 1)}


def _written(scratch: Path, tables: _Tables) -> tuple[Path, Path]:
    paths = scratch / "links.csv", scratch / "trips.csv"
    for table, path in zip(tables, paths, strict=True):
        table.to_csv(path, index=False)
    return paths


def _command(scratch: Path, tables: _Tables, flags: str) -> dict[str, object]:
    """The whole command, from its start to its file, with an empty cache."""
    (links, trips), out = _written(scratch, tables), scratch / "corridors.json"
    files = ["--links", str(links), "--trips", str(trips), "--out", str(out)]
    arguments = ["-m", "hrscore", "corridors", *files, *flags.split(), "--time-limit", str(LIMIT_S)]
    cost = measured(arguments, {"HRSCORE_CACHE": tempfile.mkdtemp(dir=scratch)})
    plan = json.loads(out.read_bytes())
    percent = 100 / plan["total"]
    return {
        "stations": len(plan["stations"]),
        "percent": round(plan["served"] * percent, 4),
        "bound": round(plan["bound"] * (1 if "gamma" in flags else percent), 4),
        "optimal": plan["optimal"],
        "solve_seconds": round(plan["seconds"], 2),
        **cost,
    }


def _beside_the_whole_model(scratch: Path, tables: _Tables) -> dict[str, object]:
    problem = build_problem(
        load_network(*_written(scratch, tables)), Scenario().with_corridors(range_km=100, stations=50)
    )
    first, own, whole = (
        engine.first_plan(problem),
        *(engine.solve(problem, SolverOptions(time_limit_s=120, exact=exact)) for exact in (False, True)),
    )
    return {
        "first_plan": {
            "seconds": round(first.seconds, 2),
            "of_best": round(first.plans[0].served / own.plans[0].served, 3),
        },
        "seconds": round(own.seconds, 2),
        "whole_model_over_ours": round(whole.seconds / own.seconds, 1),
        "both_proven": own.plans[0].optimal and whole.plans[0].optimal,
    }


def _copies(links: pd.DataFrame, trips: pd.DataFrame) -> _Tables:
    """Ten Californias in a chain, each with its trips scaled at random."""
    draw, first, last = np.random.default_rng(0), trips["from"].iat[0], trips["to"].iat[-1]

    def copy(table: pd.DataFrame, number: int) -> pd.DataFrame:
        return table.assign(**{end: table[end] + 1000 * number for end in ("from", "to")})

    chain = pd.DataFrame(
        {"from": last + 1000 * np.arange(TIMES - 1), "to": first + 1000 * np.arange(1, TIMES), "km": 20}
    )
    every = pd.concat(copy(trips, number) for number in range(TIMES))
    return pd.concat([chain, *(copy(links, number) for number in range(TIMES))]), every.assign(
        trips=every["trips"] * draw.uniform(0.5, 1.5, len(every))
    )


def _random(nodes: int, pairs: int) -> _Tables:
    """One country: towns about 14 km apart, roads between neighbours, and gravity trips between any two."""
    draw = np.random.default_rng(0)
    places = draw.random((nodes, 2)) * np.sqrt(nodes) * 14
    corners = Delaunay(places).simplices
    ends = np.unique(np.sort(np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]])), axis=0)
    km = np.linalg.norm(places[ends[:, 0]] - places[ends[:, 1]], axis=1) * draw.uniform(1, 1.5, len(ends))
    trips, size = draw.integers(nodes, size=(pairs, 2)), draw.lognormal(0, 1, nodes)
    apart = np.linalg.norm(places[trips[:, 0]] - places[trips[:, 1]], axis=1)
    return _frames(
        ends[km < 80], km[km < 80].round(4), trips, size[trips].prod(axis=1) * 1e4 / (apart + 30) ** 1.5
    )


def _grid(nodes: int, pairs: int) -> _Tables:
    """The worst case for ties: a grid of equal links, on which a trip has millions of shortest paths."""
    draw, side = np.random.default_rng(0), round(nodes**0.5)
    at = np.arange(side**2).reshape(side, side)
    ends = np.concatenate(
        [np.column_stack([a.ravel(), b.ravel()]) for a, b in ((at[:-1], at[1:]), (at[:, :-1], at[:, 1:]))]
    )
    return _frames(
        ends, np.full(len(ends), 5), draw.integers(side**2, size=(pairs, 2)), draw.uniform(1, 9, pairs)
    )


def _frames(ends: np.ndarray, km: np.ndarray, pairs: np.ndarray, trips: np.ndarray) -> _Tables:
    columns = ["from", "to"]
    return pd.DataFrame(ends, columns=columns).assign(km=km), pd.DataFrame(pairs, columns=columns).assign(
        trips=trips
    )


def _official(*names: str) -> Dataset:
    paths = [folder().parent / "samples" / f"{name}.csv" for name in names]
    return import_files([open_upload(path, path.name) for path in paths]).dataset


def _korea(scratch: Path) -> dict[str, object]:
    surveyed = _official(*_LISTS, *_ROADS)
    counted, figures = _official(*_LISTS, *_ROADS, "tollgate-trips-2022-10-08"), dict[str, object]()
    save_folder(surveyed, scratch / "korea")
    for flag, name, value in (
        ("add", "add_rest_areas", 10),
        *(("max-gap", "max_gap_km", km) for km in (75, 150, 200)),
    ):
        started = time.perf_counter()  # A copy of the data has to be placed on the roads again.
        table = gaps(Scenario().with_corridors(**{name: value}), replace(surveyed))
        figures[f"gaps_{flag}_{value}"] = {
            "added": table.loc[table["to_kind"] == "added", "to_name"].nunique(),
            "longest_km": round(table["km"].max()),
            "seconds": round(time.perf_counter() - started, 2),
            **measured(
                ["-m", "hrscore", "gaps", "--data", str(scratch / "korea"), f"--{flag}", str(value)], {}
            ),
        }
    return figures | {
        "estimated_distances": _distance_errors(surveyed, _official(*_LISTS)),
        "gates_at_towns": _gate_errors(counted),
        **{f"gravity_{vehicle}": _gravity_error(surveyed, counted, vehicle) for vehicle in ("car", "truck")},
    }


def _distance_errors(surveyed: Dataset, estimated: Dataset) -> dict[str, object]:
    """In percent, between rest areas that are over 30 km apart on one carriageway."""
    rough = {stop.id: stop for stop in expressways_of(estimated).rest_areas}
    pairs = combinations([stop for stop in expressways_of(surveyed).rest_areas if stop.id in rough], 2)
    errors = [
        100 * abs(rough[a.id].km - rough[b.id].km) / abs(a.km - b.km) - 100
        for a, b in pairs
        if (a.section, rough[a.id].section) == (b.section, rough[b.id].section)
        and a.sides & b.sides
        and abs(a.km - b.km) > 30
    ]
    return {"pairs": len(errors), "percentiles_5_50_95": np.percentile(errors, [5, 50, 95]).round(1).tolist()}


def _gate_errors(data: Dataset) -> dict[str, object]:
    """The km from a gate placed by its town to its interchange, for the gates that have both."""
    sections, gates = (
        expressways_of(data).sections,
        data.tables["official_tollgate_trips"]["from_gate"].unique().tolist(),
    )
    true, rough = (
        gate_spots(sections, gates, listed, Findings())
        for listed in (data.tables["official_interchanges"], None)
    )
    km = []
    for gate in (gate for gate in rough if true[gate] != rough[gate]):
        (lat, lon), other = (sections[at].place_at([post]) for at, post in (true[gate], rough[gate]))
        km.append(distances_km(lat[0], lon[0], *other)[0])
    return {"gates": len(km), "percentiles_50_90": np.percentile(km, [50, 90]).round(1).tolist()}


def _gravity_error(modelled: Dataset, counted: Dataset, vehicle: str) -> dict[str, object]:
    """Ten stations planned on the gravity model's trips, and what they serve of the counted ones."""
    asked = Scenario().with_corridors(vehicle=vehicle, add=10)
    planned, best = (corridors(asked, data, cache=False) for data in (modelled, counted))
    problem = build_problem(counted, asked)
    driver, existing = Driver(problem), {site.id for site in best.sites if site.existing}
    shares = {
        "claimed": planned.served / planned.total,
        "really": problem.trips[0] @ driver.completes(set(planned.stations)) / best.total,
        "planned_on_counts": best.served / best.total,
        "before": problem.trips[0] @ driver.completes(existing) / best.total,
    }
    return {name: round(100 * float(share), 1) for name, share in shares.items()}
