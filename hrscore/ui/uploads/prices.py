"""Uploading a catalogue of sizes and prices."""

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading import Findings
from hrscore.inputs.tables.sizes import read_sizes
from hrscore.ui.state import Context
from hrscore.ui.uploads.uploader import ask_for_file, empty_uploaders


def ask_for_prices(context: Context) -> None:
    """A file's sizes replace the scenario's, which can be undone. A faulty file changes nothing."""
    if not (file := ask_for_file(context, context.t("invest.prices_upload"), "prices")):
        return
    try:
        sizes = read_sizes(file.name, file.content(), findings := Findings())
        scenario = context.scenario.with_costs(sizes=sizes)
    except InputError as error:
        context.show_faults(error.problems)
        return
    empty_uploaders()  # Or each later run would read the file again.
    doubts = [note.text for note in findings.notes if note.kind != "matched"]
    context.visit.offer_undo([message("invest.prices_taken", name=file.name), *doubts])
    context.set_scenario(scenario)
