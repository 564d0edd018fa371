"""The warning that a travel table's costs do not fit the reach, as when seconds are taken for minutes."""

from contextlib import suppress

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.inputs.reading import Note
from hrscore.models.coverage.demand.build import fit_scenario
from hrscore.models.coverage.demand.units import reach_notes
from hrscore.scenario import Scenario
from hrscore.ui.state import Context, Memo

_reach_notes: Memo[list[Note]] = Memo(8)


def travel_unit_warnings(context: Context, dataset: Dataset, scenario: Scenario) -> list[Message]:
    if "travel" in dataset.tables:
        with suppress(InputError):  # Any refusal is shown when the data is planned on.
            problem = context.problem_for(fit_scenario(scenario, dataset), "custom", dataset)
            return [note.text for note in _reach_notes.get(problem.fingerprint, lambda: reach_notes(problem))]
    return []
