"""What a planner calls the setting at some path in a scenario."""

from collections.abc import Sequence
from functools import reduce

from hrscore.core.texts import Message, message

_NAMES = {
    "fleet": "names.fleet",
    "own_fleet": "names.own_fleet",
    "cars": "names.cars",
    "taxis": "names.taxis",
    "trucks": "names.trucks",
    "buses": "names.buses",
    "networks": "names.networks",
    "general": "words.general",
    "expressway": "words.expressway",
    "bus": "words.bus",
    "custom": "words.custom",
    "expressway_share": "names.expressway_share",
    "default_speed_kmh": "names.default_speed_kmh",
    "speeds_kmh": "names.speeds_kmh",
    "demand_factor": "names.demand_factor",
    "speed_factor": "names.speed_factor",
    "uptake": "names.uptake",
    "travel_model": "names.travel_model",
    "calibration": "names.calibration",
    "fixed_min": "names.fixed_min",
    "city_min_per_km": "names.city_min_per_km",
    "other_min_per_km": "names.other_min_per_km",
    "detour": "names.detour",
    "cities": "names.cities",
    "exempt_islands": "names.exempt_islands",
    "bridged_islands": "names.bridged_islands",
    "solver": "names.solver",
    "time_limit_s": "names.time_limit_s",
    "work": "names.work",
    "seed": "names.seed",
    "exact": "names.exact",
    "gamma": "names.gamma",
    "reach": "names.reach",
    "backstop": "names.backstop",
    "specs": "names.specs",
    "capacity_kg_per_day": "names.capacity_kg_per_day",
    "refueling_kg": "names.refueling_kg",
    "refueling_period_days": "names.refueling_period_days",
    "operation_rate": "names.operation_rate",
    "capacity": "names.capacity",
    "stations": "names.stations",
    "add": "names.add",
    "priority": "names.priority",
    "candidates": "names.candidates",
    "budget_usd": "names.budget_usd",
    "station_cost_usd": "names.station_cost_usd",
    "required": "names.required",
    "forbidden": "names.forbidden",
    "hand_picked": "names.hand_picked",
    "region_floor": "names.region_floor",
    "look_ahead": "names.look_ahead",
    "discount_rate": "names.discount_rate",
    "stay_close_to": "steady.setting",
    "costs": "names.costs",
    "sizes": "names.sizes",
    "surcharge": "names.surcharge",
    "region_factors": "names.region_factors",
    "low_factor": "names.low_factor",
    "high_factor": "names.high_factor",
    "margin_usd_per_kg": "names.margin_usd_per_kg",
    "margin_spread": "names.margin_spread",
    "fixed_usd_per_year": "names.fixed_usd_per_year",
    "life_years": "names.life_years",
    "currency": "names.currency",
    "krw_per_usd": "names.krw_per_usd",
    "typed_in_won": "names.typed_in_won",
    "refueling": "names.refueling",
    "car_kg_per_day": "names.car_kg_per_day",
    "bus_kg_per_day": "names.bus_kg_per_day",
    "car_fill_min": "names.car_fill_min",
    "bus_fill_min": "names.bus_fill_min",
    "car_recovery_min": "names.car_recovery_min",
    "bus_recovery_min": "names.bus_recovery_min",
    "fill_spread": "names.fill_spread",
    "investment": "invest.setting",
    "year": "columns.year",
    "region": "columns.region",
    "car_floor": "invest.car_floor",
    "bus_floor": "invest.bus_floor",
    "region_floors": "invest.region_floors",
    "planned": "invest.planned",
}


def setting_name(path: Sequence[str | int]) -> Message:
    """A setting's name, such as "Buses, Vehicles a station, 2030". Years and unknown keys stay as given."""
    steps = [str(step) for step in (path[1:] if path[1:] and path[0] == "networks" else path)]
    if not steps:
        return message("names.scenario")
    parts = [
        message(_NAMES[step]) if step in _NAMES else message("names.as_given", text=step[:60])
        for step in steps
    ]
    return reduce(lambda first, second: message("names.joined", first=first, second=second), parts)
