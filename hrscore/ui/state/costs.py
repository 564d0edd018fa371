"""A plan's costs at some prices, computed once for everyone who looks at them."""

import math
from collections.abc import Hashable

from hrscore.analysis.costs import NetworkCosts, network_costs
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.scenario import Scenario
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.visit import Shown

_costs: Memo[NetworkCosts | tuple[Message, ...]] = Memo(12)


def priced_as(shown: Shown, asked: Scenario) -> Scenario:
    """The plan's own settings with the prices that are asked for, which apply to an earlier plan too."""
    network = shown.problem.network
    flat_price = asked.networks.get(network, shown.scenario.networks[network]).station_cost_usd
    return shown.scenario.with_network(network, station_cost_usd=flat_price).replace(costs=asked.costs)


def price_key(shown: Shown, scenario: Scenario) -> Hashable:
    """Names all that a plan's costs rest on."""
    settings = scenario.networks[shown.problem.network].model_dump_json(include={"specs", "station_cost_usd"})
    prices = scenario.costs.model_dump_json(exclude={"currency", "krw_per_usd", "typed_in_won"})
    return shown.key, shown.dataset.key, settings, prices


def costs_at(shown: Shown, asked: Scenario) -> NetworkCosts | tuple[Message, ...]:
    """The costs, or else why the plan has none."""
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
