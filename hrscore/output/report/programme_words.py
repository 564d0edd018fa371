"""A programme in words: the answer, what it is held against, and refusals."""

import math
from collections.abc import Callable, Iterator

from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import NEARLY_ALL, Appraisal, levelling_off_usd
from hrscore.core.formatting import number, percent, short_number, significant
from hrscore.core.texts import Message, message
from hrscore.geography.calibration.cities import standard_region
from hrscore.inputs.korea.provinces import region_name
from hrscore.models.investment.curve import Curve
from hrscore.output.report import words
from hrscore.output.report.money import Money
from hrscore.scenario import NetworkSettings

KIND_NAMES = {"car": message("invest.kind_cars"), "bus": message("invest.kind_buses")}
#: A stated least must be enough, and a stated lower bound must not claim more than is proven.
_ROUNDING: dict[str, Callable[[float], int]] = {"least": math.ceil, "bound": math.floor}


def in_money(text: Message, money: Money) -> Message:
    """A refusal with its amounts in the reader's currency, and any region under the reader's name for it."""
    values = {
        name: in_money(each, money) if isinstance(each, Message) else each
        for name, each in text.values.items()
    }
    for name in _ROUNDING.keys() & {name.removesuffix("_usd") for name in values if name.endswith("_usd")}:
        values[name] = _rounded(text.values[f"{name}_usd"], money, _ROUNDING[name])
    if text.key == "invest.kind_in":
        values["region"] = region_title(text.values["region"], money.language)
    return Message(text.key, values)


def _rounded(usd: float, money: Money, to_whole: Callable[[float], int]) -> str:
    """To three significant digits, all of which ``Money.text`` shows."""
    amount = usd * money.per_usd
    step = 10 ** (math.floor(math.log10(amount or 1)) - 2)
    return money.text(to_whole(significant(amount / step, 12)) * step / money.per_usd)


def region_title(region: str, language: str) -> str:
    return region_name(standard_region(region), language)


def place_of(appraisal: Appraisal, language: str) -> str:
    whole = message("invest.everywhere" if appraisal.dataset.is_own else "invest.nation")
    return region_title(appraisal.settings.region, language) or whole.render(language)


def reach_of(appraisal: Appraisal, language: str) -> str:
    return words.travel_limit(appraisal.problem.reach, appraisal.problem.travel.unit, language)


def count_works(appraisal: Appraisal) -> tuple[int, int]:
    """The new stations and the enlargements."""
    enlarged = sum(work.from_kg_per_day > 0 for work in appraisal.programme.works)
    return len(appraisal.programme.works) - enlarged, enlarged


def three_sentences(appraisal: Appraisal, money: Money) -> list[Message]:
    """What to build, what it serves, and what is proven."""
    return [
        _what_to_build(appraisal, money),
        _what_it_serves(appraisal, money.language),
        proof(appraisal, money),
    ]


def _what_to_build(appraisal: Appraisal, money: Money) -> Message:
    problem, programme = appraisal.problem, appraisal.programme
    values = {
        "place": place_of(appraisal, money.language),
        "year": problem.year,
        "budget": money.text(problem.budget_usd or 0),
        "share": share_text(appraisal.settings.gamma or 0),
    }
    if programme.works:
        counts = zip(("new", "enlarged"), count_works(appraisal), strict=True)
        parts = [message(f"invest.{kind}_{'one' if n == 1 else 'many'}", count=n) for kind, n in counts if n]
        key = "invest.says_gamma" if problem.budget_usd is None else "invest.says_budget"
        return message(key, works=_joined(parts), cost=money.text(programme.cost_usd), **values)
    if problem.budget_usd is None:
        return message("invest.says_met", **values)
    if (least := appraisal.cheapest_useful_usd) is None:
        return message("invest.says_nothing_helps", **values)
    return in_money(message("invest.says_too_small", least_usd=least, **values), money)


def _what_it_serves(appraisal: Appraisal, language: str) -> Message:
    programme = appraisal.programme
    values = {
        "reach": reach_of(appraisal, language),
        "before": number(programme.served_before_kg_per_day),
        "after": number(programme.served_kg_per_day),
        "demand": number(appraisal.demand_kg),
    }
    if not programme.gained_kg:
        return message("invest.says_service_stays", **values)
    kinds = [
        message(
            "invest.from_to",
            before=percent(before / every),
            after=percent(after / every),
            kind=KIND_NAMES[kind],
        )
        for kind, (every, before, after) in appraisal.served.items()
    ]
    return message("invest.says_service", kinds=_joined(kinds), **values)


def proof(appraisal: Appraisal, money: Money) -> Message:
    programme = appraisal.programme
    if appraisal.problem.budget_usd is None:
        key = "invest.least_bounded" if programme.bound else "invest.least_open"
        return in_money(
            message("invest.least_proven" if programme.optimal else key, bound_usd=programme.bound), money
        )
    if programme.optimal:
        return message("invest.most_proven")
    bound = math.ceil(programme.bound - programme.served_before_kg_per_day)
    return message("invest.most_bounded", gain=number(programme.gained_kg), bound=number(bound))


def comparisons(answer: Answer, money: Money) -> Iterator[Message]:
    """The change in subsidy, the paper's rule, and where more money stops helping, where known."""
    appraisal, papers, curve = answer
    if appraisal.programme.works:
        yield subsidy_sentence(appraisal, money)
    if papers and appraisal.programme.gained_kg:
        yield message(
            "invest.papers_rule",
            stations=words.stations(len(papers.programme.works), money.language),
            gain=number(papers.programme.gained_kg),
            share=percent(papers.programme.gained_kg / appraisal.programme.gained_kg, 0),
        )
        yield from [message("invest.papers_free")] * appraisal.problem.has_conditions
    if curve:
        yield from curve_sentence(curve, money)


def subsidy_sentence(appraisal: Appraisal, money: Money) -> Message:
    change, low, high = map(money.change, appraisal.subsidy_change_usd)
    return message("invest.subsidy", change=change, range=message("invest.to", low=low, high=high))


def papers_note(papers: Appraisal, money: Money) -> Message:
    """The stations that the money buys under the paper's rule, and those that its flat price promises."""
    at_flat_price = int((papers.problem.budget_usd or 0) // NetworkSettings().station_cost_usd)
    return message("invest.papers_note", count=len(papers.programme.works), flat=at_flat_price)


def curve_sentence(curve: Curve, money: Money) -> list[Message]:
    """None if no money helps at all."""
    last = curve.programmes[-1]
    if (usd := levelling_off_usd(curve)) is None:
        return [message("invest.keeps_rising", budget=money.about(last.cost_usd, 2))] * bool(last.works)
    amounts = {"budget": money.about(usd, 2), "most": money.about(last.cost_usd, 2)}
    return [message("invest.levels_off", share=share_text(NEARLY_ALL), **amounts)]


def _joined(parts: list[Message]) -> Message:
    """One or two."""
    return parts[0] if len(parts) == 1 else message("invest.both", first=parts[0], second=parts[1])


def share_text(share: float) -> str:
    """A share as it was typed."""
    return f"{short_number(100 * share, 4)}%"
