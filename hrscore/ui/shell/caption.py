"""The line under the page title that lists the settings of the plan on screen."""

from collections.abc import Iterator
from html import escape

import streamlit as st

from hrscore.analysis.metrics import baseline_loss
from hrscore.core.formatting import number, short_number
from hrscore.core.travel import StraightLine, measure_of
from hrscore.inputs.register.stations import as_of_year
from hrscore.models.coverage.demand.network import fleet_is_shared
from hrscore.models.coverage.demand.policy import POLICY_FLEET, policy_notes
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.output.report.travel_words import travel_phrases
from hrscore.output.report.words import network_name, proof, travel_limit
from hrscore.scenario import PAPER_NETWORKS, Scenario, in_year
from hrscore.ui.state import Context, Shown

_PAPER = Scenario()
_MAX_YEARS_LISTED = 4


def show_caption(context: Context, shown: Shown, with_proof: bool) -> None:
    network, language = shown.problem.network, context.language
    parts = [f'<b style="color:{NETWORK_COLOURS[network]}">{escape(network_name(network, language))}</b>']
    if not shown.current:
        parts.insert(0, f'<mark class="hrs-stale">{escape(context.t("frame.earlier_settings"))}</mark>')
    parts += [f"<span>{escape(part)}</span>" for part in _settings(context, shown)]
    if loss := baseline_loss(shown.problem, shown.solution.plans):
        parts.append(_badge(context.t("steady.caption_far"), loss.render(language)))
    elif shown.problem.baseline is not None:
        parts.append(f"<span>{escape(context.t('steady.caption'))}</span>")
    if shown.dataset.is_modelled(network):
        parts.append(_badge(context.t("frame.modelled"), context.t("frame.modelled_help")))
    if network == "expressway":
        parts.append(
            _badge(context.t("corridors.ignores_direction"), context.t("corridors.paper_ignores_direction"))
        )
    if fleet_is_shared(shown.dataset, shown.scenario):
        parts.append(_badge(context.t("frame.shared_fleet"), context.t("demand.shared_fleet")))
    if sources := policy_notes(shown.scenario):
        parts.append(_badge(context.t("today.policy"), " ".join(note.render(language) for note in sources)))
    if with_proof:
        first = shown.solution.plans[0]
        parts.append(f"<em>{first.year}: {escape(proof(first, language, first_year=True))}</em>")
    st.html(f'<div class="hrs-caption">{" ".join(parts)}</div>')


def _badge(label: str, tooltip: str) -> str:
    return f'<mark title="{escape(tooltip)}">{escape(label)}</mark>'


def _settings(context: Context, shown: Shown) -> Iterator[str]:
    t, language, problem = context.t, context.language, shown.problem
    yield from _targets(context, shown)
    yield from travel_phrases(problem, language)
    yield t("frame.reach", reach=travel_limit(problem.reach, problem.unit, language))
    if problem.backstop is None:
        yield t("frame.no_backstop")
    else:
        yield t(
            f"frame.backstop_{measure_of(problem.unit)}",
            backstop=travel_limit(problem.backstop, problem.unit, language),
        )
    yield t("frame.capacity", capacities=_series([number(each) for each in problem.capacity]))
    if problem.own_capacity is not None:
        yield t("frame.own_capacities", count=problem.sites_with_own_capacity)
    if problem.network == "general" and "candidates" in shown.dataset.tables:
        yield t(f"names.candidates_{shown.scenario.candidates}").lower()
    if problem.network == "general" and "hydrogen" in shown.dataset.tables:
        yield t("frame.counted_demand")
    if year := as_of_year(shown.dataset.tables.get("official_stations")):
        yield t("frame.as_of", year=year)
    if problem.region_floor is not None and problem.years_for_share:
        yield t("frame.floor", percent=short_number(100 * problem.region_floor))
    looks_ahead = problem.look_ahead and len(problem.years_for_share) == len(problem.years)
    if looks_ahead and problem.discount_rate is not None:
        yield t("frame.look_ahead_discounted", percent=short_number(100 * problem.discount_rate))
    elif looks_ahead:
        yield t("frame.look_ahead")
    yield from _departures(context, shown)


def _targets(context: Context, shown: Shown) -> Iterator[str]:
    problem = shown.problem
    if problem.hand_picked is not None:
        yield context.t("frame.hand_picked")
        return
    settings = shown.scenario.networks[problem.network]
    budgets = settings.budget_usd
    given = {year: n for year, n in zip(problem.years, problem.stations, strict=True) if n is not None}
    if budgets and given:
        amounts = [f"{context.money.text(in_year(budgets, year) or 0)} ({year})" for year in given]
        yield context.t("frame.budget", amounts=_series(amounts))
    elif given and settings.add:
        yield context.t(
            "frame.added", counts=_series([f"{in_year(settings.add, year):,} ({year})" for year in given])
        )
    elif given:
        yield context.t("frame.given", counts=_series([f"{n:,} ({year})" for year, n in given.items()]))
    if problem.has_priority:
        yield context.t(f"names.priority_{settings.priority}").lower()
    if len(given) < len(problem.years):
        key = "frame.share_otherwise" if given else "frame.share"
        yield context.t(key, percent=short_number(100 * problem.gamma))


def _departures(context: Context, shown: Shown) -> Iterator[str]:
    """Phrases for the settings made on other pages that differ from the paper's."""
    scenario, network = shown.scenario, shown.problem.network
    settings = scenario.networks[network]
    if settings.required:
        yield context.t("frame.required", count=len(settings.required))
    if settings.forbidden:
        yield context.t("frame.forbidden", count=len(settings.forbidden))
    fields = ["demand_factor", "uptake", "fleet" if network in PAPER_NETWORKS else "own_fleet"]
    fields += ["expressway_share"] if network == "expressway" else []
    changed = [field for field in fields if getattr(scenario, field) != getattr(_PAPER, field)]
    if changed and not (changed == ["fleet"] and scenario.fleet == POLICY_FLEET):
        equivalents = any(shown.counts_equivalents(year) for year in shown.problem.years)
        yield context.t(
            "frame.own_equivalents" if equivalents else "frame.own_fleet",
            vehicles=_series([number(n) for n in shown.problem.demand.sum(axis=1)]),
        )
    straight = isinstance(shown.problem.travel, StraightLine)
    speeds = ["speed_factor"] + ["speeds_kmh", "default_speed_kmh"] * straight
    if measure_of(shown.problem.unit) == "time" and any(
        getattr(scenario, f) != getattr(_PAPER, f) for f in speeds
    ):
        yield context.t("frame.own_speeds")
    if scenario.calibration != _PAPER.calibration or scenario.bridged_islands:
        yield context.t("frame.own_calibration")


def _series(values: list[str]) -> str:
    return " / ".join(values if len(values) <= _MAX_YEARS_LISTED else [values[0], "…", values[-1]])
