"""The flags that the commands share. One that is not given is None, and leaves the scenario as it is."""

import argparse
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

#: The value of ``--backstop none``, as opposed to a flag that was not given.
OFF = "none"


def given_flags(arguments: argparse.Namespace, settings: Mapping[str, str]) -> dict[str, Any]:
    """The value of each flag that was given, under the name of the setting that it changes."""
    return {name: value for flag, name in settings.items() if (value := getattr(arguments, flag)) is not None}


def add_command(
    subparsers: Any, name: str, purpose: str, out: str, work: float | None = None
) -> argparse.ArgumentParser:
    """Add a command that solves, with the shared flags. ``out`` is the help text of its --out flag."""
    parser = subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
    parser.add_argument("--out", type=Path, metavar="FILE", help=out)
    add_data_options(parser, "plan only this network; may be repeated (default: all)")
    add_travel_options(parser)
    _add_scenario_options(parser)
    add_solver_options(
        parser, work, "for one whole solve, all years and networks" + ("" if work else " (default: 30)")
    )
    return parser


def add_data_options(parser: argparse.ArgumentParser, network_help: str | None) -> None:
    """With no ``network_help`` there is no --network."""
    group = parser.add_argument_group("data (default: Korea, bundled)")
    add = group.add_argument
    _add_data_folder(group)
    add("--demand", type=Path, metavar="FILE", help="your own demand table: id, lat, lon, demand_<year>")
    add("--sites", type=Path, metavar="FILE", help="candidate sites (default: the demand points)")
    add("--travel", type=Path, metavar="FILE", help="demand_id, site_id, cost (default: great circles)")
    if network_help:
        add(
            "--network",
            action="append",
            choices=("general", "expressway", "bus", "custom"),
            help=network_help,
        )
    add_reading_options(group)


def add_corridor_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """The flags that ``gaps`` and ``corridors`` share. Returns their group."""
    group = parser.add_argument_group("data (default: Korea's bundled, modelled expressways)")
    _add_data_folder(group)
    group.add_argument("--scenario", type=Path, metavar="FILE", help="start from a scenario file")
    group.add_argument(
        "--vehicle",
        choices=("car", "truck"),
        help="trucks have their own tollgate trips and range, and use only stations for heavy vehicles",
    )
    return group


def _add_data_folder(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--data", type=Path, metavar="DIR", help="a folder written by `hrscore import`")


def add_reading_options(parser: argparse._ActionsContainer) -> None:
    """Add the flags for what an input file may not state: fleet, columns, coordinates, unit and encoding."""
    add = parser.add_argument
    add(
        "--fleet",
        type=_totals,
        metavar="YEAR=N,...",
        help="the planning years and their cars, as in 2030=50000; your own points share them by their "
        "population or weight",
    )
    add_column_options(parser, "demand.lat=Y or demand.demand_2030=Cars")
    add("--crs", metavar="EPSG:N", help="the system of projected coordinates, where a file states none")
    add(
        "--travel-unit",
        metavar="UNIT",
        help="of the travel table: min, s, h, km, m or mi (default: its header's)",
    )


def add_column_options(parser: argparse._ActionsContainer, example: str) -> None:
    parser.add_argument(
        "--map",
        action="append",
        type=_mapping,
        default=[],
        metavar="TABLE.FIELD=HEADER",
        help=f"name a field's column, as in {example}; no header leaves it out",
    )
    parser.add_argument("--encoding", metavar="NAME", help="of files that are not Unicode, such as cp1250")


def add_travel_options(
    parser: argparse.ArgumentParser, auto: str = "the data's own travel table or road times, or else straight"
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("travel")
    group.add_argument(
        "--travel-model",
        choices=("auto", "straight", "calibrated"),
        help=f"the paper's straight line, or times fitted to navigation services (default: auto, {auto})",
    )
    group.add_argument(
        "--calibration",
        type=_calibration,
        metavar="FIXED,CITY,OTHER",
        help="the calibrated model's minutes a trip, and minutes a straight km in cities and elsewhere",
    )
    group.add_argument(
        "--bridged", action="extend", nargs="+", metavar="ISLAND", help="treat these islands as mainland"
    )
    return group


def _add_scenario_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "scenario (default: the paper's)",
        "Each flag applies to every planned network. A LIST has one value for each year, or one for all.",
    )
    start, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    start("--scenario", type=Path, metavar="FILE", help="start from a scenario file or a plan.json")
    start("--preset", metavar="NAME", help="start from a preset, such as current_policy")
    add("--gamma", type=number, metavar="SHARE", help="share of vehicles to serve, from 0 to 1")
    add("--capacity", type=_by_year(whole), metavar="LIST", help="vehicles a station, as in 492,3587,4782")
    add(
        "--reach",
        type=number,
        metavar="R",
        help="longest trip to a vehicle's station, in the unit of travel",
    )
    add("--backstop", type=_number_or_off, metavar="S", help="longest trip to the nearest station, or none")
    add(
        "--exempt-islands",
        action=argparse.BooleanOptionalAction,
        help="let small islands with no bridge go without a station within the backstop",
    )
    add("--stations", type=_by_year(whole), metavar="LIST", help="given totals, in place of gamma")
    add("--add", type=_by_year(whole), metavar="LIST", help="new stations by each year, beside the existing")
    add("--budget", type=_by_year(number), metavar="LIST", help="USD spent by each year, in place of gamma")
    add(
        "--priority",
        choices=("backstop", "vehicles"),
        help="what a count or a budget buys first (default: backstop)",
    )
    add(
        "--candidates",
        choices=("list", "gaps", "both", "centres"),
        help="with an imported list of sites: build at those alone (default), also at area centres where the "
        "backstop needs them, at both, or at the centres alone",
    )
    add("--station-cost", type=number, metavar="USD", help="cost of one station")
    add("--require", action="extend", nargs="+", metavar="SITE", help="site ids that must have a station")
    add("--forbid", action="extend", nargs="+", metavar="SITE", help="site ids that must have none")
    add("--region-floor", type=number, metavar="SHARE", help="serve at least this share of every region")
    add(
        "--look-ahead", action="store_true", default=None, help="site early stations with later years in view"
    )
    add("--discount-rate", type=number, metavar="RATE", help="look ahead, minimising discounted investment")
    add(
        "--stay-close-to",
        metavar="PLAN",
        help="keep as many sites of this plan as the allowance permits: a plan.json, a scenario file, "
        "a preset's name, or none",
    )
    add(
        "--allowance",
        type=number,
        metavar="SHARE",
        help="more stations that staying close may cost (default: 0.015)",
    )


def add_solver_options(parser: argparse.ArgumentParser, work: float | None, time_help: str) -> None:
    """``work`` is the command's own default effort, in place of the scenario's."""
    parser.set_defaults(default_work=work)
    group = parser.add_argument_group("solver")
    effort, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    effort(
        "--time-limit",
        type=number,
        metavar="SECONDS",
        help=time_help,
    )
    effort(
        "--work",
        type=number,
        metavar="UNITS",
        help="counted effort for each network, for a plan that repeats; a unit takes a few seconds"
        + (f" (default: {work:g})" if work else ""),
    )
    add("--seed", type=whole, help="seed of the search (default: 0)")
    add("--exact", action="store_true", default=None, help="whole Pyomo models in HiGHS, for small problems")
    add("--no-cache", action="store_true", help="neither read nor write the cache")


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def whole(text: str) -> int:
    if not number(text).is_integer():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(number(text))


def _calibration(text: str) -> dict[str, float]:
    names, values = ("fixed_min", "city_min_per_km", "other_min_per_km"), text.split(",")
    if len(values) != len(names):
        raise argparse.ArgumentTypeError(f"{text!r} is not three numbers between commas, such as 5,1.9,1.3")
    return dict(zip(names, map(number, values), strict=True))


def _totals(text: str) -> dict[int, int]:
    pairs = [part.split("=") for part in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise argparse.ArgumentTypeError(f"{text!r} is not like 2026=45000,2030=300000, without separators")
    totals = {whole(year): whole(total) for year, total in pairs}
    if len(totals) < len(pairs):
        raise argparse.ArgumentTypeError(f"{text!r} names a year twice")
    return dict(sorted(totals.items()))


def add_kg_per_vehicle(parser: argparse._ActionsContainer) -> None:
    """Its value is the changes to ``Refueling``."""
    parser.add_argument(
        "--kg-per-vehicle",
        type=by_vehicle("kg_per_day", "car=0.4,bus=12"),
        default={},
        metavar="car=KG,bus=KG",
        help="what a vehicle is assumed to buy in a day (default: car=0.4,bus=12)",
    )


def by_vehicle(setting: str, example: str) -> Callable[[str], dict[str, float]]:
    """A parser of a number for cars, for buses or both. It gives them as car_<setting> and bus_<setting>."""

    def parse(text: str) -> dict[str, float]:
        pairs = [part.partition("=") for part in text.split(",")]
        if any(kind.strip() not in ("car", "bus") or not equals for kind, equals, _ in pairs):
            raise argparse.ArgumentTypeError(f"{text!r} is not like {example}")
        return {f"{kind.strip()}_{setting}": number(value) for kind, _, value in pairs}

    return parse


def _mapping(text: str) -> tuple[str, str | None]:
    target, equals, header = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not TABLE.FIELD=HEADER, such as demand.lat=Y")
    return target, header.strip() or None


def _number_or_off(text: str) -> float | str:
    return OFF if _is_off(text) else number(text)


def _by_year(parse: Callable[[str], float]) -> Callable[[str], list[float | None]]:
    """A parser of comma-separated values, one a year. "none" leaves that year's setting unset."""
    return lambda text: [None if _is_off(part) else parse(part) for part in text.split(",")]


def _is_off(text: str) -> bool:
    return text.strip().lower() == OFF
