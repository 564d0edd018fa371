"""What a station can serve, from its specification (the paper's Tables 3-5)."""

from hrscore.core.apportion import exact, nearest_whole
from hrscore.scenario import NetworkSettings, StationSpec, in_year


def vehicles_per_station(spec: StationSpec) -> int:
    """Refuelings a day x days between refuelings x operation rate, to the nearest vehicle, at least one."""
    refuelings_per_day = exact(spec.capacity_kg_per_day) / exact(spec.refueling_kg)
    vehicles = refuelings_per_day * exact(spec.refueling_period_days) * exact(spec.operation_rate)
    return max(1, nearest_whole(vehicles))


def capacity_in(settings: NetworkSettings, year: int) -> int:
    """Vehicles per station in a year: the given figure, or else that of the specification."""
    given = in_year(settings.capacity, year) if settings.capacity else None
    return given or vehicles_per_station(in_year(settings.specs, year))


def kg_per_vehicle_day(settings: NetworkSettings, year: int) -> float:
    spec = in_year(settings.specs, year)
    return spec.refueling_kg / spec.refueling_period_days
