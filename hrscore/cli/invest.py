"""``hrscore invest``"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli import options
from hrscore.cli.costs import add_building_prices, add_currency, read_prices
from hrscore.cli.options import given_flags, number
from hrscore.cli.output import check_outputs, warn, write_output
from hrscore.core.texts import LANGUAGES, message
from hrscore.errors import InputError

if TYPE_CHECKING:
    from hrscore.analysis.investment.answer import Answer
    from hrscore.core.dataset import Dataset
    from hrscore.scenario import Investment, Scenario

_TIME_LIMIT_S = 10
_LISTED = 40
#: The setting that each flag changes.
_SETTINGS = {name: name for name in ("gamma", "year", "region", "reach", "operation_rate", "travel_model")}
#: By the unit after an amount: its value in won.
_WON = {"조": 1e12, "억": 1e8, "krw": 1, "won": 1, "": 1}


def register(subparsers: Any) -> None:
    purpose = "Spend a budget on new stations and enlargements, on top of those that stand."
    parser = subparsers.add_parser("invest", help=purpose, description=purpose, allow_abbrev=False)
    add, goal = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    goal(
        "--budget",
        type=_amount,
        metavar="USD",
        help="serve the most kg for this; in won as 1900억 or 190e9krw",
    )
    goal(
        "--gamma",
        type=number,
        metavar="SHARE",
        help="serve this share of each kind of vehicle at the least cost",
    )
    add("--out", type=Path, metavar="FILE", help="write the ranked programme here, as JSON")
    add("--handout", type=Path, metavar="FILE", help="write two pages to print here, as HTML")
    add("--language", choices=LANGUAGES, default="en", help="of the handout (default: en)")
    options.add_data_options(parser, None)
    options.add_travel_options(parser, "the data's own travel, or else for Korea the calibrated model")

    group = parser.add_argument_group("investment")
    add, start = group.add_argument, group.add_mutually_exclusive_group().add_argument
    start("--scenario", type=Path, metavar="FILE", help="start from a scenario file or a programme.json")
    start("--adopt", type=Path, metavar="FILE", help="plan the next year on top of this programme.json")
    add("--year", type=int, help="of the fleet (default: 2027, or your own table's first)")
    add("--region", metavar="NAME", help="plan for this province or city alone")
    add("--reach", type=number, metavar="R", help="longest trip to a station, in the unit of travel (15)")
    options.add_kg_per_vehicle(group)
    add("--operation-rate", type=number, metavar="SHARE", help="of its size that a station can sell (1)")
    add(
        "--floor",
        type=options.by_vehicle("floor", "car=0.8,bus=0.5"),
        default={},
        metavar="car=S,bus=S",
        help="the least share to serve of each kind",
    )
    add(
        "--region-floor",
        action="extend",
        nargs="+",
        type=_region_floor,
        default=[],
        metavar="[REGION=]S",
        help="the least share of each kind in every region, or in one, as in 0.6 Jeju=0.9",
    )
    add(
        "--require",
        action="extend",
        nargs="+",
        default=[],
        metavar="SITE",
        help="site ids that must get a work",
    )
    add(
        "--forbid", action="extend", nargs="+", default=[], metavar="SITE", help="site ids that must get none"
    )
    prices = parser.add_argument_group("prices (default: those of hrscore costs)")
    add_building_prices(prices)
    add_currency(prices)
    options.add_solver_options(parser, None, f"for the search (default: {_TIME_LIMIT_S})")
    parser.set_defaults(run=run, preset=None, network=None, discount_rate=None, margin=None, fixed_cost=None)


def run(arguments: argparse.Namespace) -> None:
    from hrscore.analysis.investment.answer import answer
    from hrscore.cli.progress import progress_bar
    from hrscore.cli.request import open_store
    from hrscore.output.export.handout import handout
    from hrscore.output.export.programme_file import RankedProgramme
    from hrscore.output.report.money import Money
    from hrscore.output.report.programme_notes import warnings_of
    from hrscore.output.report.programme_words import in_money

    screen = check_outputs(arguments, arguments.out, arguments.handout)
    dataset, scenario = _read(arguments)
    try:
        with progress_bar() as report:
            found = answer(dataset, scenario, open_store(arguments), report)
    except InputError as error:
        raise InputError(
            *(in_money(fault, Money.of(scenario.costs, "en")) for fault in error.problems)
        ) from None
    for text in warnings_of(found.appraisal):
        warn(text)
    if arguments.out:
        write_output(arguments.out, RankedProgramme.of(found).to_json().encode() + b"\n")
    if arguments.handout:
        write_output(arguments.handout, handout(found, arguments.language))
    written = " and ".join(str(path) for path in (arguments.out, arguments.handout) if path)
    closing = f"Wrote {written}." if written else "No file was written: --out FILE keeps the programme."
    print(*_summary(found), closing, sep="\n", file=screen)


def _read(arguments: argparse.Namespace) -> "tuple[Dataset, Scenario]":
    from hrscore.cli.request import read_standing, solver_options
    from hrscore.inputs.reading.limits import file_content
    from hrscore.output.export.programme_file import RankedProgramme
    from hrscore.scenario import Investment

    earlier = arguments.adopt and RankedProgramme.from_json(
        file_content(arguments.adopt), arguments.adopt.name
    )
    arguments.scenario = arguments.adopt or arguments.scenario
    dataset, scenario = read_standing(arguments)
    if earlier:
        _check_adoptable(dataset, scenario, earlier.works, arguments.adopt.name)
        scenario = scenario.replace(investment=earlier.adopted().investment)
    if arguments.budget is None and arguments.gamma is None and not scenario.investment:
        raise InputError(message("invest.needs_goal"))
    solver = scenario.solver if arguments.scenario else scenario.solver.replace(time_limit_s=_TIME_LIMIT_S)
    scenario = scenario.replace(
        costs=read_prices(arguments, dataset, scenario.costs), solver=solver_options(arguments, solver)
    )
    return dataset, scenario.with_investment(
        **_changes(arguments, scenario.investment or Investment(), scenario.costs.krw_per_usd)
    )


def _check_adoptable(dataset: "Dataset", scenario: "Scenario", works: Any, name: str) -> None:
    """Each work must start from what stood at its site in the programme's year."""
    from hrscore.models.investment.starting_point import starting_point

    start = starting_point(dataset, scenario)
    standing = dict(zip(start.sites.ids, start.standing["size_kg_per_day"], strict=True))
    if any(standing.get(work.site_id) != work.from_kg_per_day for work in works):
        raise InputError(message("invest.other_stations", name=name))


def _changes(arguments: argparse.Namespace, saved: "Investment", krw_per_usd: float) -> dict[str, Any]:
    from hrscore.inputs.meaning.amounts import implausible
    from hrscore.output.report.money import Unit

    changes = given_flags(arguments, _SETTINGS) | arguments.floor
    if arguments.budget is not None:
        amount, is_won = arguments.budget
        changes |= {
            "gamma": None,
            "budget_usd": Unit("", 1 / krw_per_usd).budget_usd(amount) if is_won else amount,
        }
        for text in implausible("budget_usd", changes["budget_usd"]):
            warn(text)
    floors = {"": saved.region_floor, **saved.region_floors, **dict(arguments.region_floor)}
    return changes | {
        "region_floor": floors.pop(""),
        "region_floors": floors,
        "required": (*saved.required, *arguments.require),
        "forbidden": (*saved.forbidden, *arguments.forbid),
    }


def _amount(text: str) -> tuple[float, bool]:
    """The amount, and whether it is in won."""
    won = re.fullmatch(r"([\d,]+(?:\.\d+)?(?:e\d\d?)?) ?(조|억|krw|won|(?=원)) ?원?", text.strip().lower())
    return (number(won[1].replace(",", "")) * _WON[won[2]], True) if won else (number(text), False)


def _region_floor(text: str) -> tuple[str, float]:
    region, _, share = text.rpartition("=")
    return region.strip(), number(share)


def _summary(found: "Answer") -> Iterator[str]:
    from hrscore.output.report import programme_list, programme_notes, programme_words
    from hrscore.output.report.money import Money

    appraisal, money = found.appraisal, Money.of(found.appraisal.scenario.costs, "en")
    yield from map(str, programme_words.three_sentences(appraisal, money))
    yield from [str(message("invest.cut_short"))] * appraisal.programme.cut_short
    if len(works := appraisal.works):
        yield ""
        names = programme_list.site_names(appraisal, works["site"], "en")
        rows = zip(works.itertuples(), programme_list.work_names(appraisal, "en"), names, strict=True)
        yield f"No.  {'Work, kg a day':<26}{'Cost':>19}{'+kg a day':>11}  Site"
        for row, work, name in list(rows)[:_LISTED]:
            yield f"{row.rank:3}  {work:<26}{money.text(row.cost_usd):>19}{row.kg_gained:11,.0f}  {name}"
        yield from [f"And {len(works) - _LISTED:,} more."] * (len(works) > _LISTED)
    yield ""
    yield from map(str, programme_words.comparisons(found, money))
    yield ""
    yield from map(str, programme_notes.assumptions(appraisal, money))
