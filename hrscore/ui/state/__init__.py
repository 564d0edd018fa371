"""A visitor's scenario, data and plans, and the caches that visitors share."""

from hrscore.ui.state.context import Context
from hrscore.ui.state.figures import YearFigures, figures_in
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.solving import Aside
from hrscore.ui.state.visit import Shown
