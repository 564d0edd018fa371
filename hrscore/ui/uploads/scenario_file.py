"""Opening a scenario file, on whichever page it was dropped."""

import streamlit as st

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.protocol import ModelSolution
from hrscore.output.share.scenario_file import SUFFIX, load_scenario_file
from hrscore.ui.state import Context
from hrscore.ui.state.corridors import flow_problem
from hrscore.ui.state.investing import investment_problem
from hrscore.ui.uploads.uploader import Dropped, empty_uploaders

#: The session key of the scenario's name, which the Share page shows in a field.
SCENARIO_NAME = "share_name"


def is_scenario_file(file: Dropped) -> bool:
    return file.name.lower().endswith(SUFFIX)


def open_scenario_file(context: Context, file: Dropped) -> None:
    """Take the file's scenario, plans and data into use, or else show why not and change nothing."""
    try:
        verified = load_scenario_file(file.content(), familiar=context.default_dataset)
    except InputError as error:
        elsewhere = [message("data.belongs_on_data")] * (not is_scenario_file(file))
        context.show_faults([*error.problems, *elsewhere])
        return
    empty_uploaders()  # Or each later run would open the file again.
    st.session_state[SCENARIO_NAME] = verified.name
    context.notify(message("share.opened", name=verified.name or file.name))
    if verified.dataset is not context.default_dataset:
        context.notify(message("share.opened_data"))
    others: dict[str, ModelSolution] = {}
    if verified.programme:
        others[investment_problem(verified.dataset, verified.scenario).fingerprint] = verified.programme
    if verified.flow_plan:
        others[flow_problem(verified.dataset, verified.scenario).fingerprint] = verified.flow_plan
    context.adopt(verified.scenario, verified.solutions, verified.dataset, others)
