"""The standing network on the official files: its size, speed and back-test, and simulated waits."""

import heapq
import time
from dataclasses import replace
from itertools import product
from statistics import median

import numpy as np
import pandas as pd

from benchmarks.instances import folder
from hrscore.analysis.stations.back_test import BackTest
from hrscore.analysis.stations.queueing import queue_at
from hrscore.analysis.stations.standing import standing_network
from hrscore.core.dataset import Dataset
from hrscore.inputs.importing import import_files, open_upload
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.register.lists import matches_of
from hrscore.inputs.register.stations import SALES, sales_of
from hrscore.models.coverage.demand.fleet import REPORTED_TONNES
from hrscore.models.coverage.demand.policy import POLICY_FLEET, TODAY
from hrscore.output.export.station_table import exported_stations
from hrscore.scenario import Scenario

LISTS = ("stations-2026.csv", "stations-operating-2026.csv")
YEARLY_SALES, BY_PROVINCE = "station-sales-by-year.csv", "hydrogen-vehicles-by-province-2024.csv"
SCENARIO = Scenario(fleet=POLICY_FLEET)


def run() -> dict[str, object]:
    lists, sold, counted = (
        official(*LISTS, *more) for more in ((), [YEARLY_SALES], [YEARLY_SALES, BY_PROVINCE])
    )
    table = standing_network(lists, SCENARIO).sold
    return {
        "stations": len(table),
        "for_buses": int((table["serves"] != "car").sum()),
        "doubtful_matches": int((matches_of(lists.tables)["state"] == "doubtful").sum()),
        "table_s": round(median(_table_s(counted) for _ in range(5)), 2),
        "reported_tonnes_a_day": {year: round(tonnes / 365, 1) for year, tonnes in REPORTED_TONNES.items()},
        "tonnes_a_day": {"lists": _tonnes(lists), "with_sales": _tonnes(sold)},
        "back_test": _scores(standing_network(sold, SCENARIO).back_test),
        "back_test_with_vehicles_by_province": _scores(standing_network(counted, SCENARIO).back_test),
        "cars_in_the_wrong_province": _misplaced(lists, counted),
        "a_year_ahead": a_year_ahead(sold),
        "waits_against_simulation": _waits(),
    }


def official(*names: str) -> Dataset:
    return import_files([open_upload(folder().with_name("samples") / name, name) for name in names]).dataset


def a_year_ahead(dataset: Dataset) -> dict[str, float]:
    """Each station's sales of a year from those of the years before, beside leaving them as they were."""
    observed, rows = sales_of(dataset), []
    for year, later in observed.groupby("year"):
        earlier = dataset.tables[SALES].query("year < @year")
        network = standing_network(
            replace(dataset, tables={**dataset.tables, SALES: earlier}), SCENARIO, year
        )
        known = network.sold.query("basis == 'observed'").merge(later, left_on="site_id", right_on="id")
        rows.append(known.assign(truth=known["kg"] / known["days"]))
    table = pd.concat(rows)
    errors = (table[["kg_per_day", "observed_kg_per_day"]].div(table["truth"], axis=0) - 1).abs().median()
    return {
        "station_years": len(table),
        "median_error": round(errors["kg_per_day"], 3),
        "median_error_if_unchanged": round(errors["observed_kg_per_day"], 3),
        "in_range": int(table["truth"].between(table["kg_low"], table["kg_high"]).sum()),
    }


def wait_error(dispensers: int, use: float, bus_share: float, variation: float, vehicles: int) -> float:
    """The formula's error against a discrete-event simulation, with cars of 12 min and buses of 50."""
    random, cycle_min = np.random.default_rng(0), np.array([12.0, 50.0])
    mix = np.array([1 - bus_share, bus_share])
    an_hour = 60 * use * dispensers / (mix @ cycle_min)
    spread = random.gamma(variation**-2, variation**2, vehicles) if variation else 1
    cycles = random.choice(cycle_min, vehicles, p=mix) * spread
    arrivals = np.cumsum(random.exponential(60 / an_hour, vehicles))
    free_at, waited = [0.0] * dispensers, 0.0
    for arrival, cycle in zip(arrivals.tolist(), cycles.tolist(), strict=True):
        start = max(arrival, free_at[0])
        waited += start - arrival
        heapq.heapreplace(free_at, start + cycle)
    formula = queue_at(np.array([dispensers]), an_hour * mix[:, None], cycle_min[:, None], variation)
    return abs(formula.wait_min[0] / (waited / vehicles) - 1)


def _waits() -> dict[str, object]:
    cases = product((1, 2, 3, 4, 6), (0.2, 0.4, 0.6, 0.75, 0.85), (0, 0.05, 0.3), (0, 0.25, 1))
    errors = {case: wait_error(*case, vehicles=2_000_000) for case in cases}
    worst = {
        count: round(max(error for case, error in errors.items() if case[0] == count), 3)
        for count, *_ in errors
    }
    return {
        "cases": len(errors),
        "median_error": round(median(errors.values()), 3),
        "worst_by_dispensers": worst,
    }


def _misplaced(lists: Dataset, counted: Dataset) -> dict[str, float]:
    """The share of the cars that an estimate puts in another province than the official count does."""

    def by_province(dataset: Dataset) -> pd.Series:
        market = standing_network(dataset, SCENARIO).market
        cars = pd.Series(market.drivers("car", TODAY).vehicles)
        return cars.groupby(np.array(market.points.regions)).sum() / cars.sum()

    estimates = {"equation_17": bundled_dataset(), "with_stations": lists}
    return {
        name: round((by_province(each) - by_province(counted)).abs().sum() / 2, 2)
        for name, each in estimates.items()
    }


def _table_s(dataset: Dataset) -> float:
    fresh, started = replace(dataset), time.perf_counter()  # Nothing is cached for a copy.
    exported_stations(standing_network(fresh, SCENARIO), SCENARIO.costs)
    return time.perf_counter() - started


def _tonnes(dataset: Dataset) -> dict[int, float]:
    tables = {year: standing_network(dataset, SCENARIO, year).sold for year in (*REPORTED_TONNES, TODAY)}
    return {year: round(table["kg_per_day"].sum() / 1000, 1) for year, table in tables.items()}


def _scores(test: BackTest) -> dict[str, object]:
    scores = {"model": test.model, "cars": test.cars, **test.constants}
    figures = {
        name: [round(each, 2) for each in score if not np.isnan(each)] for name, score in scores.items()
    }
    counts = {"stations": len(test.stations), "closer": test.closer, "in_range": test.in_range}
    return figures | counts | {"beats_constants": test.beats_constants}
