"""The prices that cost a plan, and at which a budget buys. docs/costs.md has their sources."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import InputError

#: "auto" is won in Korean and dollars in English.
Currency = Literal["auto", "usd", "krw"]
DAYS_A_YEAR = 365
MAX_SIZES = 30
MAX_SIZE_KG = 1e7
MAX_PRICE_USD = 1e12
MAX_COST_FACTOR = 100
#: Assumed where a catalogue does not say which sizes serve buses. The paper's smallest for them is 1,134 kg.
SMALLEST_FOR_BUSES_KG = 1000
Price = Annotated[float, Field(ge=0, le=MAX_PRICE_USD)]

#: The defaults come from Korean sources, in won, and are held in dollars at this rate.
#: Prices are rounded down to a dollar, so that a budget of ten times a price in won buys ten stations.
_KRW_PER_USD = 1400.0
#: By kg a day: hundreds of millions of won (억 원), from a power law fitted to eight reported projects.
_KOREAN_PRICES = {250: 36, 500: 46, 1134: 63, 1620: 71, 2160: 79, 2646: 86, 3780: 98, 5040: 109}


class StationSize(Frozen):
    """One entry of the catalogue: what a new station of this size costs."""

    kg_per_day: float = Field(gt=0, le=MAX_SIZE_KG)
    cost_usd: Price
    #: Whether a station built or enlarged to this size can serve buses. None leaves it to the size.
    buses: bool | None = Field(None, exclude_if=lambda buses: buses is None)

    @property
    def serves_buses(self) -> bool:
        return self.kg_per_day >= SMALLEST_FOR_BUSES_KG if self.buses is None else self.buses


class CostSettings(Frozen):
    """Prices for building and running stations, shared by all networks."""

    #: From the smallest up.
    sizes: tuple[StationSize, ...] = Field(
        tuple(
            StationSize(kg_per_day=kg, cost_usd=price * 1e8 // _KRW_PER_USD)
            for kg, price in _KOREAN_PRICES.items()
        ),
        min_length=1,
        max_length=MAX_SIZES,
    )
    #: Enlarging costs the difference between two sizes' prices, and this share of it on top.
    surcharge: float = Field(0.2, ge=0, le=10)
    #: A year, back to the first planning year. Look-ahead has its own rate, which does change the plan.
    discount_rate: float = Field(0.0, ge=0, le=1)
    #: By region: multiplies the cost of building at the sites that have no ``cost_factor`` of their own.
    region_factors: Mapping[str, Annotated[float, Field(ge=0, le=MAX_COST_FACTOR)]] = {}
    #: Multiply the investment, for the two ends of its range.
    low_factor: float = Field(0.74, ge=0, le=1)
    high_factor: float = Field(1.48, ge=1, le=10)
    #: What a kg sells for, less what the station pays for it.
    margin_usd_per_kg: Price = round(2000 / _KRW_PER_USD, 10)
    #: For the two ends of the subsidy's range, the margin is this share higher and lower.
    margin_spread: float = Field(0.5, ge=0, le=1)
    #: Of one station, whatever it sells.
    fixed_usd_per_year: Price = round(2e8 / _KRW_PER_USD, 2)
    #: The investment is spread over these, for the cost of a kg.
    life_years: float = Field(15.0, ge=1, le=100)
    currency: Currency = "auto"
    krw_per_usd: float = Field(_KRW_PER_USD, ge=1, le=100_000)
    #: By name: the amounts that were typed in won, which the app converts again when the rate changes.
    typed_in_won: Mapping[str, Annotated[float, Field(gt=0)]] = Field({}, max_length=1000)

    def shortfall_usd(self, stations: Any, kg_per_day: Any, margin_factor: float = 1) -> Any:
        """A year's fixed cost of so many stations less their margin, or 0. It takes and gives arrays."""
        margin = DAYS_A_YEAR * kg_per_day * self.margin_usd_per_kg
        # A station that breaks even exactly must not be short by a rounding error.
        return (stations * self.fixed_usd_per_year - margin_factor * margin).clip(0).round(6)

    @field_validator("sizes")
    @classmethod
    def _sorted_once(cls, sizes: tuple[StationSize, ...]) -> tuple[StationSize, ...]:
        ordered = sorted(sizes, key=lambda size: size.kg_per_day)
        twice = {one.kg_per_day for one, other in pairwise(ordered) if one.kg_per_day == other.kg_per_day}
        if twice:
            raise InputError(*(message("costs.size_twice", kg=kg) for kg in sorted(twice)))
        return tuple(ordered)
