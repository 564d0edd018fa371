"""Keeping an amount in the currency that it was typed in.

Every amount is held in dollars. ``CostSettings.typed_in_won`` remembers those that were typed in won, so that
a new exchange rate converts them again. ``size_price``, ``flat_price`` and ``budget`` give its keys.
"""

import math
from collections.abc import Callable

from hrscore.core.formatting import significant
from hrscore.output.report.money import Unit
from hrscore.scenario import NetworkName, Scenario

INVESTMENT_BUDGET = "investment.budget_usd"
_RUNNING = ("margin_usd_per_kg", "fixed_usd_per_year")


def size_price(kg_per_day: float) -> str:
    return f"sizes.{kg_per_day:.12g}"


def flat_price(network: NetworkName) -> str:
    return f"{network}.station_cost_usd"


def budget(network: NetworkName, year: int) -> str:
    return f"{network}.budget_usd.{year}"


def remember_won(scenario: Scenario, name: str, won: float | None) -> Scenario:
    """Record the won that were typed for an amount. Pass None for an amount that was typed in dollars."""
    others = {each: amount for each, amount in scenario.costs.typed_in_won.items() if each != name}
    return scenario.with_costs(typed_in_won=others | ({name: significant(won, 12)} if won else {}))


def with_exchange_rate(scenario: Scenario, krw_per_usd: float) -> Scenario:
    """The scenario at a new rate. Amounts typed in won stay the same in won, and the others in dollars."""
    costs, won, still_in_won = scenario.costs, Unit("", 1 / krw_per_usd), {}

    def converted(name: str, usd: float, to_usd: Callable[[float], float]) -> float:
        typed = costs.typed_in_won.get(name)
        # A reset or a preset may have replaced the amount since it was typed.
        if typed is None or not math.isclose(usd, typed / costs.krw_per_usd, rel_tol=1e-5):
            return usd
        still_in_won[name] = typed
        return to_usd(typed)

    for network, settings in scenario.networks.items():
        scenario = scenario.with_network(
            network,
            station_cost_usd=converted(flat_price(network), settings.station_cost_usd, won.price_usd),
            budget_usd={
                year: usd and converted(budget(network, year), usd, won.budget_usd)
                for year, usd in settings.budget_usd.items()
            },
        )
    if scenario.investment:
        usd = scenario.investment.budget_usd
        scenario = scenario.with_investment(budget_usd=converted(INVESTMENT_BUDGET, usd, won.budget_usd))
    sizes = [
        size.replace(cost_usd=converted(size_price(size.kg_per_day), size.cost_usd, won.amount_usd))
        for size in costs.sizes
    ]
    running = {name: converted(name, getattr(costs, name), won.amount_usd) for name in _RUNNING}
    return scenario.with_costs(krw_per_usd=krw_per_usd, sizes=sizes, typed_in_won=still_in_won, **running)
