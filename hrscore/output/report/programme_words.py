"""A programme in words: the answer, what it is held against, its list and its assumptions."""

import math
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import NEARLY_ALL, Appraisal, levelling_off_usd
from hrscore.core.formatting import number, percent, short_number, significant
from hrscore.core.texts import Message, message
from hrscore.geography.calibration.cities import region_key
from hrscore.inputs.korea.provinces import PROVINCES, region_name
from hrscore.models.coverage.demand.network import planning_years
from hrscore.models.investment.build import in_region
from hrscore.models.investment.curve import Curve
from hrscore.models.investment.problem import BUSES, SERVES
from hrscore.models.investment.starting_point import investment_fleet
from hrscore.output.report import words
from hrscore.output.report.money import Money
from hrscore.output.report.travel_words import model_name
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
    return region_name(key if (key := region_key(region)) in PROVINCES else region, language)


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
        "share": _share(appraisal.settings.gamma or 0),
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
    return [message("invest.levels_off", share=_share(NEARLY_ALL), **amounts)]


def site_names(appraisal: Appraisal, sites: pd.Series, language: str) -> list[str]:
    names = words.place_names(appraisal.problem.sites, language)
    return [names[site] for site in sites]


def addresses(appraisal: Appraisal, language: str) -> list[str]:
    """By work: its listed address, or else its municipality and region."""
    sites = appraisal.problem.sites

    def where(site: int) -> str:
        town = (language == "en" and sites.municipalities_en[site]) or sites.municipalities[site]
        parts = [part for part in (region_title(sites.regions[site], language), town) if part]
        return ", ".join(parts[::-1]) if language == "en" else " ".join(parts)

    return [address or where(site) for site, address in appraisal.works[["site", "address"]].to_numpy()]


def work_names(appraisal: Appraisal, language: str) -> list[str]:
    def name(site: int, before_kg: float, size_kg: float, serves: str) -> Message:
        key = "invest.work_enlarged" if before_kg else "invest.work_new"
        work = message(key, before=short_number(before_kg), size=short_number(size_kg))
        opens_to_buses = serves == "both" and appraisal.problem.standing_serves[site] != SERVES["both"]
        return message("invest.work_opens", work=work) if opens_to_buses else work

    rows = appraisal.works[["site", "from_kg_per_day", "size_kg_per_day", "serves"]].to_numpy()
    return [name(*row).render(language) for row in rows]


def works_in_words(appraisal: Appraisal, money: Money) -> tuple[pd.DataFrame, dict[str, str]]:
    """The list as it is read, and its columns' titles."""
    works, language, unit = appraisal.works, money.language, money.large_unit
    names = site_names(appraisal, works["site"], language)
    places = zip(names, addresses(appraisal, language), works["address"] != "", strict=True)
    waits = _ranges(works["wait_change_low_min"], works["wait_change_high_min"], 0, language)
    nearby = (works["wait_site"] != works["site"]).tolist()
    table = (
        works[["rank", "kg_gained", "cars_gained", "buses_gained"]]
        .map(number)
        .assign(
            site=[_with_address(*place) for place in places],
            work=work_names(appraisal, language),
            cost=[number(usd / unit.usd, 2 if usd > unit.usd / 100 else 6) for usd in works["cost_usd"]],
            subsidy_change=_ranges(
                works["subsidy_change_low_usd"] / unit.usd,
                works["subsidy_change_high_usd"] / unit.usd,
                3,
                language,
            ),
            wait_change=[
                message("invest.at_neighbour", change=wait).render(language) if is_nearby else wait
                for wait, is_nearby in zip(waits, nearby, strict=True)
            ],
        )
    )
    gains = ["kg_gained", *({"car": "cars_gained", "bus": "buses_gained"}[kind] for kind in appraisal.served)]
    columns = ["rank", "site", "work", "cost", *gains, "subsidy_change", "wait_change"]
    titles = {column: message(f"invest.{column}").render(language) for column in columns}
    titles |= {
        column: words.with_unit(titles[column], unit.name, language) for column in ("cost", "subsidy_change")
    }
    return table[columns], titles


def _with_address(name: str, address: str, is_listed: bool) -> str:
    """The name, and a listed address whole. Of any other, only what the name does not say already."""
    gap = ", " if ", " in address else " "
    rest = address if is_listed else gap.join(part for part in address.split(gap) if part not in name)
    return " · ".join(filter(None, (name, rest)))


def _ranges(low: pd.Series, high: pd.Series, decimals: int, language: str) -> list[str]:
    """To two significant digits, and at most so many decimals."""

    def signed(value: float) -> str:
        rounded = round(significant(value, 2), decimals)
        return f"{'+' if rounded > 0 else '−'}{short_number(abs(rounded), 6)}" if rounded else "0"

    def between(low: float, high: float) -> str:
        ends = {"low": signed(low), "high": signed(high)}
        return signed(low) if signed(low) == signed(high) else message("invest.to", **ends).render(language)

    return ["–" if math.isnan(a) else between(a, b) for a, b in zip(low, high, strict=True)]


def warnings_of(appraisal: Appraisal) -> Iterator[Message]:
    """What a reader must know before any figure, but for the example's label."""
    problem, dataset = appraisal.problem, appraisal.dataset
    years = planning_years(dataset, investment_fleet(appraisal.scenario))
    if problem.year > years[-1] or (dataset.is_own and problem.year < years[0]):
        nearest, listed = int(np.clip(problem.year, years[0], years[-1])), ", ".join(map(str, years))
        yield message("invest.other_year", years=listed, year=problem.year, nearest=nearest)
    if "bus" in appraisal.served and not (problem.sizes_serve & BUSES).any():
        yield message("invest.no_bus_size")


def assumptions(appraisal: Appraisal, money: Money) -> Iterator[Message]:
    problem, settings, scenario, language = (
        appraisal.problem,
        appraisal.settings,
        appraisal.scenario,
        money.language,
    )
    fleet, standing = appraisal.served, appraisal.start.standing[in_region(problem.sites, settings.region)]
    yield message(
        "invest.assumes_fleet",
        year=problem.year,
        cars=fleet["car"].vehicles if "car" in fleet else 0,
        buses=fleet["bus"].vehicles if "bus" in fleet else 0,
        car_kg=scenario.refueling.car_kg_per_day,
        bus_kg=scenario.refueling.bus_kg_per_day,
    )
    if not appraisal.dataset.is_own:
        yield message("invest.assumes_korea")
        yield from [message("invest.assumes_garages")] * appraisal.dataset.is_modelled("bus")
        yield message("invest.assumes_centres")
    yield message(
        "invest.assumes_standing",
        count=int(standing["stations"].sum()),
        assumed=int(standing["size_assumed"].sum()),
        planned=int(standing["adopted"].sum()),
    )
    if settings.region:
        yield message("invest.assumes_region", region=place_of(appraisal, language))
    model, rate = model_name(problem.travel.name, language).lower(), _share(problem.operation_rate)
    yield message("invest.assumes_travel", reach=reach_of(appraisal, language), model=model, rate=rate)
    yield from _price_notes(appraisal, money)
    floors = [(KIND_NAMES["car"], settings.car_floor), (KIND_NAMES["bus"], settings.bus_floor)]
    floors += [(message("invest.every_region"), settings.region_floor)]
    listed = [(name.render(language), share) for name, share in floors if share]
    listed += [(region_title(region, language), share) for region, share in settings.region_floors.items()]
    if listed:
        yield message(
            "invest.assumes_floors", floors=", ".join(f"{name} {_share(share)}" for name, share in listed)
        )
    if settings.required or settings.forbidden:
        yield message(
            "invest.assumes_sites", required=len(settings.required), forbidden=len(settings.forbidden)
        )
    yield message("invest.assumes_effects")


def _price_notes(appraisal: Appraisal, money: Money) -> Iterator[Message]:
    costs, unit, usd = appraisal.scenario.costs, money.large_unit, appraisal.programme.cost_usd
    yield message(
        "invest.assumes_prices",
        unit=unit.name,
        prices="; ".join(
            f"{short_number(size.kg_per_day)}: {unit.about(size.cost_usd):,g}" for size in costs.sizes
        ),
        surcharge=_share(costs.surcharge),
        range=money.between(usd * costs.low_factor, usd * costs.high_factor),
    )
    if (appraisal.problem.cost_factor != 1).any():
        yield message("invest.assumes_factors")
    if for_buses := [short_number(size.kg_per_day) for size in costs.sizes if size.serves_buses]:
        yield message("invest.assumes_buses", sizes="; ".join(for_buses))


def _joined(parts: list[Message]) -> Message:
    """One or two."""
    return parts[0] if len(parts) == 1 else message("invest.both", first=parts[0], second=parts[1])


def _share(share: float) -> str:
    return f"{short_number(100 * share, 4)}%"
