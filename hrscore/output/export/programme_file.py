"""A ranked programme as other programs get it: from the API, as programme.json and as CSV."""

import json
from collections.abc import Mapping
from typing import Literal, Self

import pandas as pd

from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import Appraisal, adopted
from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.investment.problem import Programme, Work
from hrscore.models.investment.solver import INVESTMENT_VERSION
from hrscore.output.export.csv_text import attributed_csv
from hrscore.output.report import programme_list, programme_notes, programme_words
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.money import Money
from hrscore.output.report.verified import versions
from hrscore.scenario import Scenario

PROGRAMME_FORMAT = 1


class RankedWork(Work):
    """Gains and changes are on top of the works before it. docs/invest.md describes the fields."""

    rank: int
    name: str
    address: str
    lat: float | None
    lon: float | None
    cumulative_usd: float
    kg_gained: float
    cars_gained: int
    buses_gained: int
    subsidy_change_usd: float
    subsidy_change_low_usd: float
    subsidy_change_high_usd: float
    wait_site_id: str
    wait_change_min: float | None
    wait_change_low_min: float | None
    wait_change_high_min: float | None


class Alternative(Frozen):
    """Another programme in brief."""

    works: int
    cost_usd: float
    served_kg_per_day: float

    @classmethod
    def of(cls, programme: Programme) -> Self:
        return cls(
            works=len(programme.works),
            cost_usd=programme.cost_usd,
            served_kg_per_day=programme.served_kg_per_day,
        )


class RankedProgramme(Programme):
    """What a budget should buy: the content of programme.json."""

    kind: Literal["hrscore-programme"] = "hrscore-programme"
    format: Literal[1] = 1
    works: tuple[RankedWork, ...]
    year: int
    demand_kg_per_day: float
    #: For "car" and "bus": the vehicles, and those served before and after.
    vehicles: Mapping[str, Mapping[str, int]]
    papers_rule: Alternative
    curve: tuple[Alternative, ...]
    #: In English: the answer in three sentences, the assumptions, and any warnings.
    summary: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    #: Whether the stations that it builds on are the paper's plan for 2022, for want of a list.
    example: bool
    attribution: str
    scenario: Scenario
    versions: Mapping[str, str]

    @classmethod
    def of(cls, answer: Answer) -> Self:
        appraisal, papers, curve = answer
        assert papers and curve
        dataset, money, table = (
            appraisal.dataset,
            Money.of(appraisal.scenario.costs, "en"),
            works_table(appraisal),
        )
        served = appraisal.served.items()
        return cls(
            **dict(appraisal.programme)
            | {"works": table.astype(object).where(table.notna(), None).to_dict("records")},
            year=appraisal.problem.year,
            demand_kg_per_day=appraisal.demand_kg,
            vehicles={
                kind: dict(zip(("all", "served_before", "served"), map(round, each), strict=True))
                for kind, each in served
            },
            papers_rule=Alternative.of(papers.programme),
            curve=tuple(map(Alternative.of, curve.programmes)),
            summary=[text.render() for text in programme_words.three_sentences(appraisal, money)],
            assumptions=[text.render() for text in programme_notes.assumptions(appraisal, money)],
            warnings=[
                *(text.render() for text in programme_notes.warnings_of(appraisal, label_example=False)),
                *data_warnings(dataset),
            ],
            example=appraisal.start.is_example,
            attribution=" ".join(attribution(dataset, dataset.networks)),
            scenario=appraisal.scenario.with_investment(year=appraisal.problem.year),
            versions={**versions(), "solver": INVESTMENT_VERSION},
        )

    def table(self) -> pd.DataFrame:
        """A row for each work, in rank order."""
        return pd.DataFrame([dict(work) for work in self.works], columns=_COLUMNS)

    def adopted(self) -> Scenario:
        """The scenario for the next year, with these works as planned stations."""
        return adopted(self.scenario, self.year, self.works)

    def to_json(self) -> str:
        return self.model_dump_json(indent=1)

    @classmethod
    def from_json(cls, text: str | bytes, name: str = "The file") -> Self:
        try:
            content = json.loads(text)
        except (ValueError, RecursionError):
            content = None
        if not is_programme(content):
            raise InputError(message("invest.not_a_programme", name=name))
        if isinstance(found := content.get("format"), int) and found > PROGRAMME_FORMAT:
            raise InputError(message("saved.newer", found=found, known=PROGRAMME_FORMAT))
        return cls.parse(content)


_COLUMNS = list(dict.fromkeys(["rank", "site_id", "name", "address", "lat", "lon", *RankedWork.model_fields]))


def is_programme(decoded: object) -> bool:
    return isinstance(decoded, dict) and decoded.get("kind") == RankedProgramme.model_fields["kind"].default


def works_table(appraisal: Appraisal, language: str = "en") -> pd.DataFrame:
    works, ids = appraisal.works, appraisal.problem.sites.ids
    table = works.assign(
        name=programme_list.site_names(appraisal, works["site"], language),
        address=programme_list.addresses(appraisal, language),
        wait_site_id=[ids[site] for site in works["wait_site"]],
    )
    return table[_COLUMNS].round({column: 2 for column in _COLUMNS if "_change_" in column})


def works_csv(appraisal: Appraisal, language: str) -> bytes:
    dataset = appraisal.dataset
    table = works_table(appraisal, language).assign(
        year=appraisal.problem.year, example=appraisal.start.is_example
    )
    return attributed_csv(table, attribution(dataset, dataset.networks))
