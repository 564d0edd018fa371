"""A plan's costs at some prices, computed once for everyone who looks at them."""

import math
from collections.abc import Hashable

from hrscore.analysis.costs import NetworkCosts, network_costs
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.scenario import OTHER_MODELS, Scenario
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.visit import Shown

_costs: Memo[NetworkCosts | tuple[Message, ...]] = Memo(12)


def priced_as(shown: Shown, asked: Scenario) -> Scenario:
    """The shown plan's scenario with the prices of ``asked``. New prices apply even to an outdated plan."""
    network = shown.problem.network
    flat_price = asked.networks.get(network, shown.scenario.networks[network]).station_cost_usd
    return shown.scenario.with_network(network, station_cost_usd=flat_price).replace(
        costs=asked.costs, refueling=asked.refueling
    )


def price_key(shown: Shown, scenario: Scenario) -> Hashable:
    """A cache key for everything that a plan's costs depend on."""
    settings = scenario.networks[shown.problem.network].model_dump_json(include={"specs", "station_cost_usd"})
    prices = scenario.costs.model_dump_json(exclude={"currency", "krw_per_usd", "typed_in_won"})
    # Existing stations' sales depend on the whole fleet and on travel, whichever network is priced.
    market = scenario.model_dump_json(exclude={"costs", "solver", "networks", *OTHER_MODELS})
    return shown.key, shown.dataset.key, settings, prices, market


def costs_at(shown: Shown, asked: Scenario) -> NetworkCosts | tuple[Message, ...]:
    """The plan's costs at the prices of ``asked``, or the faults that prevent pricing it."""
    scenario = priced_as(shown, asked)

    def compute() -> NetworkCosts | tuple[Message, ...]:
        try:
            return network_costs(shown.dataset, scenario, shown.problem, shown.solution.plans)
        except InputError as error:
            return error.problems

    return _costs.get(price_key(shown, scenario), compute)


def invested_usd(shown: Shown, asked: Scenario, year: int) -> float:
    """The investment by size up to a year, or NaN if the plan cannot be priced."""
    costs = costs_at(shown, asked)
    return (
        costs.years.set_index("year").at[year, "cumulative_usd"]
        if isinstance(costs, NetworkCosts)
        else math.nan
    )
