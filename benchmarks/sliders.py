"""Station gaps in 10 s across the sliders' range, on the national instance."""

from itertools import product
from statistics import median

from benchmarks.instances import korea, solve

GAMMAS, REACHES_MIN, CAPACITY_FACTORS = (0.5, 0.75, 1.0), (10, 20, 30), (0.5, 1, 2)
CAPACITY = {2022: 492, 2030: 3587, 2040: 4782}


def run() -> dict[str, object]:
    points, gaps = {}, []
    for gamma, reach, factor in product(GAMMAS, REACHES_MIN, CAPACITY_FACTORS):
        capacity = {year: round(vehicles * factor) for year, vehicles in CAPACITY.items()}
        plans = solve(korea(gamma=gamma, reach=reach, capacity=capacity), time_limit_s=10).plans
        gaps.append(max(100 * (plan.station_gap or 0) for plan in plans))
        counts = [f"{plan.station_count}/{plan.bounds.station_count}" for plan in plans]
        points[f"gamma {gamma}, reach {reach}, capacity x{factor}"] = [*counts, round(gaps[-1], 1)]
    return {**points, "worst_year_gap": {"median": round(median(gaps), 2), "worst": round(max(gaps), 2)}}
