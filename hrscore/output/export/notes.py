"""The notes on method, costs, sources and warnings that the exports share."""

from collections.abc import Collection

from hrscore import __version__
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.models.coverage.demand.estimate import counts_equivalents
from hrscore.models.coverage.demand.network import fleet_is_shared
from hrscore.models.coverage.demand.policy import policy_notes
from hrscore.output.report import words
from hrscore.output.report.cost_words import cost_notes
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.verified import VerifiedResult
from hrscore.scenario import NetworkName

_KINDS = {"observed": "export.observed", "derived": "export.derived", "modelled": "export.modelled"}


def provenance(verified: VerifiedResult, language: str) -> list[tuple[str, str]]:
    """What made the plans and how to read them, as subject and note."""
    made_with = message("export.versions", version=__version__, data=verified.dataset.fingerprint[:10])
    rows = [
        ("export.scenario", verified.name or message("export.unnamed").render(language)),
        ("export.made_with", made_with.render(language)),
        ("export.method", message("export.method_note").render(language)),
        (
            "export.checks",
            " ".join(message(key).render(language) for key in ("travel.real_note", "travel.nearest_note")),
        ),
        ("export.proof", message("export.proof_note").render(language)),
    ]
    rows += [("export.fleet", note.render(language)) for note in policy_notes(verified.scenario)]
    if any(
        counts_equivalents(verified.scenario, plan.network, plan.year) for _, plan in verified.each_plan()
    ):
        rows.append(("export.fleet", message("plan.equivalents").render(language)))
    if fleet_is_shared(verified.dataset, verified.scenario):
        rows.append(("export.fleet", message("demand.shared_fleet").render(language)))
    if "expressway" in verified.solutions:
        rows.append(("words.expressway", message("corridors.paper_ignores_direction").render(language)))
    if verified.has_build_order:
        rows.append(("export.sheet_build_order", message("today.order_note").render(language)))
    return [(message(subject).render(language), note) for subject, note in rows]


def cost_rows(verified: VerifiedResult, language: str) -> list[tuple[str, str]]:
    """How to read the two kinds of cost, as subject and note."""
    notes = {
        "export.costs": cost_notes(verified.scenario.costs),
        "export.flat_price": [message("costs.note")],
    }
    return [
        (message(subject).render(language), " ".join(note.render(language) for note in listed))
        for subject, listed in notes.items()
    ]


def source_rows(dataset: Dataset, networks: Collection[NetworkName], language: str) -> list[tuple[str, str]]:
    """A row for each data source that these networks use, with its kind and origin, and any attribution."""
    rows = []
    for source in dataset.sources.values():
        names = [words.network_name(name, language) for name in source.networks if name in networks]
        if names:
            subject = message(_KINDS[source.kind], networks=", ".join(names))
            rows.append((subject.render(language), source.note.render(language)))
    title = message("export.attribution").render(language)
    return rows + [(title, credit) for credit in attribution(dataset, networks, language)]


def warning_rows(dataset: Dataset, language: str) -> list[tuple[str, str]]:
    """A row for each warning that the data carries, as subject and note."""
    subject = message("export.warning").render(language)
    return [(subject, warning) for warning in data_warnings(dataset, language)]
