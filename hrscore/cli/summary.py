"""One network's plans as text, laid out like the paper's Table 9."""

from collections.abc import Sequence

from hrscore.analysis.costs import network_costs
from hrscore.analysis.metrics import RealityCheck, baseline_loss, reality_check
from hrscore.cli.today import other_priority
from hrscore.core import formatting
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.demand.estimate import counts_equivalents
from hrscore.models.coverage.demand.network import fleet_is_shared
from hrscore.models.coverage.problem import Problem
from hrscore.output.report import words
from hrscore.output.report.money import Money
from hrscore.output.report.summary import YearSummary
from hrscore.output.report.travel_words import real_travel, travel_phrases
from hrscore.plan import LookAhead, Plan, Solution
from hrscore.scenario import Scenario

_SKIPPED = "-"
_INDENT = "  "

Row = tuple[str, list[str]]


def network_summary(
    dataset: Dataset, scenario: Scenario, problem: Problem, solution: Solution, *, reused: bool
) -> str:
    heading = words.network_name(problem.network, "en")
    if dataset.is_modelled(problem.network):
        heading += " (MODELLED places, not the real ones)"
    origin = "Reused from a preset or the cache; it was solved" if reused else "Solved"
    real = reality_check(dataset, scenario, problem, solution.plans)
    years = [YearSummary.of(problem, solution.plans, year, real) for year in problem.years]
    budget_rows, budget_notes = _budget(dataset, scenario, problem, solution.plans)
    rows = [*_rows(problem, years), *budget_rows, *_checks(problem, real, years)]
    lines = [
        heading,
        _settings(problem),
        words.sentence("; ".join(travel_phrases(problem, "en"))),
        "",
        *_aligned([("", list(map(str, problem.years))), *rows]),
        "",
        *_notes(problem, solution),
        *budget_notes,
        *_equivalents(scenario, problem),
        *[str(message("demand.shared_fleet"))] * fleet_is_shared(dataset, scenario),
        *[str(message("corridors.paper_ignores_direction"))] * (problem.network == "expressway"),
        *other_priority(problem),
        *(
            [str(message("travel.real_note")), "To plan for them, add --travel-model calibrated."]
            if real
            else []
        ),
        f"{origin} in {solution.seconds:.1f} s.",
    ]
    return "\n".join(lines) + "\n"


def _settings(problem: Problem) -> str:
    def limit(value: float | None) -> str:
        return "none" if value is None else words.travel_limit(value, problem.unit, "en")

    parts = [f"reach {limit(problem.reach)}", f"backstop {limit(problem.backstop)}"]
    if None in problem.stations:
        parts.insert(0, f"serve {formatting.short_number(100 * problem.gamma, 6)}% of vehicles")
    if None in problem.stations and problem.region_floor:
        when = f" in {', '.join(map(str, problem.years_for_share))}" * (set(problem.stations) != {None})
        parts.insert(1, f"{formatting.short_number(100 * problem.region_floor, 6)}% in every region{when}")
    existing, in_the_end = problem.existing_counts[[0, -1]].tolist()
    if existing:
        parts.append(f"{words.stations(existing, 'en')} existing")
    if in_the_end > existing:
        parts.append(f"{in_the_end - existing:,} opening later")
    if problem.has_priority:
        parts.append("vehicles first" if problem.vehicles_first else "backstop first")
    return f"{len(problem.points):,} demand points, {len(problem.sites):,} sites; " + ", ".join(parts)


def _rows(problem: Problem, years: Sequence[YearSummary]) -> list[Row]:
    bounds, beyond = [year.plan.bounds for year in years], [year.plan.beyond_backstop for year in years]
    unit = words.unit_name(problem.unit, "en")
    rows = [
        ("Vehicles a station", _numbers(problem.capacity)),
        ("Stations", _numbers([year.stations for year in years])),
        (_INDENT + "no plan can do with fewer than", _numbers([bound.station_count for bound in bounds])),
        ("Vehicles", _numbers([year.vehicles for year in years])),
        ("Vehicles served", _numbers([year.served for year in years])),
        (_INDENT + "that many stations can serve at most", _numbers([bound.served for bound in bounds])),
        ("Share served", [formatting.percent(year.share_served) for year in years]),
        ("Unserved, out of reach", _numbers([year.out_of_reach for year in years])),
        ("Unserved, station full", _numbers([year.station_full for year in years])),
        (f"Total travel ({unit})", _numbers([year.travel_total for year in years], 1)),
        (_INDENT + "serving that many takes at least", _numbers([bound.travel_total for bound in bounds], 1)),
        (f"Mean travel ({unit})", _numbers([year.mean_travel if year.served else None for year in years], 2)),
        ("Proven optimal", ["yes" if year.plan.proven else "not proven" for year in years]),
    ]
    if problem.existing_counts.any():
        rows.insert(3, (_INDENT + "of them existing", _numbers(problem.existing_counts.tolist())))
    if problem.has_priority or any(beyond):
        rows.insert(-1, ("Points beyond the backstop", _numbers(beyond)))
    if changes := [year.baseline_changes for year in years if year.baseline_changes]:
        labels = "Sites of the baseline kept", _INDENT + "added", _INDENT + "dropped"
        rows += zip(labels, map(_numbers, zip(*changes, strict=True)), strict=True)
    return [(label, cells) for label, cells in rows if set(cells) != {_SKIPPED}]


def _budget(
    dataset: Dataset, scenario: Scenario, problem: Problem, plans: Sequence[Plan]
) -> tuple[list[Row], list[str]]:
    """Rows and notes that compare a budget with the modelled cost by size of the stations it buys."""
    settings, money = scenario.networks[problem.network], Money.of(scenario.costs, "en")
    budgets = [settings.budget_in(year) for year in problem.years]
    if set(budgets) == {None}:
        return [], []
    rows = [("Budget, at the flat price", [_SKIPPED if usd is None else money.text(usd) for usd in budgets])]
    notes = [str(message("costs.budget_buys", price=money.text(settings.station_cost_usd)))]
    notes.append(str(message("cli.see_invest")))
    try:
        spent = network_costs(dataset, scenario, problem, plans).years["cumulative_usd"]
    except InputError as error:
        return rows, notes + list(map(str, error.problems))
    return [*rows, ("Cost by size (modelled)", list(map(money.about, spent)))], notes


def _checks(problem: Problem, real: RealityCheck | None, years: Sequence[YearSummary]) -> list[Row]:
    """Rows for the same stations at calibrated travel, and with every vehicle going to its nearest."""
    rows = []
    if real:
        shares = [formatting.percent(service.share_served) for service in real.service.values()]
        rows.append((f"{real_travel(problem, real.problem, 'en')}, served", shares))
    choices = [year.nearest for year in years]
    busiest = [choice.sites["nearest_utilisation"].to_numpy().max(initial=0) for choice in choices]
    return [
        *rows,
        ("If all go to the nearest, served", [formatting.percent(choice.share_served) for choice in choices]),
        ("Sites then over capacity", _numbers([choice.overloaded for choice in choices])),
        ("The busiest is then asked for", [formatting.percent(share, 0) for share in busiest]),
    ]


def _numbers(values: Sequence[float | None], digits: int = 0) -> list[str]:
    return [_SKIPPED if value is None else formatting.number(value, digits) for value in values]


def _aligned(rows: list[Row]) -> list[str]:
    label_width = max(len(label) for label, _ in rows)
    width = max(len(cell) for _, cells in rows for cell in cells) + 2
    return [label.ljust(label_width) + "".join(cell.rjust(width) for cell in cells) for label, cells in rows]


def _notes(problem: Problem, solution: Solution) -> list[str]:
    notes = []
    if problem.hand_picked is not None:
        return ["The stations were picked by hand and scored, not optimised."]
    if problem.baseline is not None:
        allowance = formatting.short_number(100 * problem.allowance, 6)
        close = f"It stays close to a baseline, within {allowance}%."
        notes.append(f"{baseline_loss(problem, solution.plans) or close} The limits hold for any sites.")
    if problem.own_capacity is not None:
        notes.append(f"Sites with a capacity of their own: {problem.sites_with_own_capacity:,}.")
    if given := [
        str(year) for year, total in zip(problem.years, problem.stations, strict=True) if total is not None
    ]:
        notes.append(f"The number of stations was given for {', '.join(given)}.")
    if any(plan.bounds.scope == "any_earlier_years" for plan in solution.plans):
        notes.append(
            "The limits on stations hold whatever is built earlier; the other limits, given this plan."
        )
    elif len(problem.years) > 1:
        notes.append("Each year's limits hold given the stations of the years before.")
    if solution.cut_short and not all(plan.proven for plan in solution.plans):
        notes.append("Other programs took much of the CPU, so the same command will search again.")
    return notes + ([_look_ahead(solution.look_ahead)] if solution.look_ahead else [])


def _equivalents(scenario: Scenario, problem: Problem) -> list[str]:
    years = [str(year) for year in problem.years if counts_equivalents(scenario, problem.network, year)]
    why = message("plan.equivalents")
    return [f"In {', '.join(years)} the vehicles are car equivalents. {why}"] if years else []


def _look_ahead(ahead: LookAhead) -> str:
    what = (
        "the sum of the years' stations" if ahead.objective == "station_years" else "discounted new stations"
    )
    value, sequential, bound = map(
        formatting.short_number, (ahead.value, ahead.sequential_value, ahead.bound)
    )
    counts = " / ".join(map(formatting.number, ahead.sequential_counts))
    return (
        f"Looking ahead, {what}: {value}, against {sequential} year by year ({counts} stations).\n"
        f"No plan for all years together can do with less than {bound}."
    )
