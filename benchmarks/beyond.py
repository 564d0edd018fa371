"""A regional floor and look-ahead on the national instance, 60 s each."""

from benchmarks.instances import figures, korea, solve


def run() -> dict[str, object]:
    floor = solve(korea(region_floor=0.7), time_limit_s=60)
    ahead = solve(korea(look_ahead=True), time_limit_s=60)
    return {
        **{f"floor_{plan.year}": figures(plan) for plan in floor.plans},
        **{f"look_ahead_{plan.year}": figures(plan) for plan in ahead.plans},
        "look_ahead": ahead.look_ahead[0].model_dump(),
    }
