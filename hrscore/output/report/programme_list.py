"""A programme's ranked works as people read them."""

import math

import pandas as pd

from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.formatting import number, short_number, significant
from hrscore.core.texts import Message, message
from hrscore.models.investment.problem import SERVES
from hrscore.output.report import words
from hrscore.output.report.money import Money
from hrscore.output.report.programme_words import region_title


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
