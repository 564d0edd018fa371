"""Runs every page: draws the menu and sidebar, requests the plans, and then calls the page's view."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from hrscore.core.system.memory import Tidier
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.output.report.words import proof, travel
from hrscore.plan import Plan
from hrscore.runs.service import service
from hrscore.ui.browser import page_script
from hrscore.ui.markdown import plain
from hrscore.ui.shell.caption import show_caption
from hrscore.ui.shell.notices import show_data_warnings, show_notices, show_plan_notices
from hrscore.ui.shell.progress import show_progress
from hrscore.ui.shell.sidebar import show_sidebar
from hrscore.ui.state import Context, Shown
from hrscore.ui.state.address import current_visit, follow_history, recognise_tab, write_address

_HERE = Path(__file__).parent
_STYLE = f"<style>{(_HERE / 'style.css').read_text(encoding='utf-8')}</style>"
_LOGO = (_HERE / "logo.svg").read_text(encoding="utf-8")
#: Streamlit marks the current page in the menu, but not the group that hides it.
_GROUP, _CURRENT = '[data-testid="stTopNavSection"]', "background: #e1e9f3; font-weight: 600"
_tidier = Tidier(rest_s=10)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Page:
    menu: str
    question: str
    needs_plan: bool = True
    #: Solve only the network on screen while this page is open, so that its searches do not queue behind
    #: those of the others.
    one_network: bool = False
    #: The page solves a model of its own and none of the paper's plans. Its ``show_settings`` is the sidebar.
    own_model: bool = False


#: By URL path, which is also the name of the page's package in ``views``.
PAGES = {
    "plan": Page("frame.menu_plan", "frame.ask_plan"),
    "today": Page("frame.menu_today", "frame.ask_today", needs_plan=False, one_network=True),
    "invest": Page("frame.menu_invest", "frame.ask_invest", needs_plan=False, own_model=True),
    "corridors": Page("frame.menu_corridors", "frame.ask_corridors", needs_plan=False, own_model=True),
    "places": Page("frame.menu_places", "frame.ask_places"),
    "costs": Page("frame.menu_costs", "frame.ask_costs"),
    "assumptions": Page("frame.menu_assumptions", "frame.ask_assumptions", needs_plan=False),
    "sites": Page("frame.menu_sites", "frame.ask_sites", needs_plan=False),
    "compare": Page("frame.menu_compare", "frame.ask_compare"),
    "sensitivity": Page("frame.menu_sensitivity", "frame.ask_sensitivity"),
    "robustness": Page("frame.menu_robustness", "frame.ask_robustness"),
    "data": Page("frame.menu_data", "frame.ask_data", needs_plan=False),
    "share": Page("frame.menu_share", "frame.ask_share", needs_plan=False),
    "method": Page("frame.menu_method", "frame.ask_method", needs_plan=False),
}
#: The menu shows Plan, Today, Invest, Corridors and these groups, which open to give their pages.
GROUPS = {
    "frame.group_adjust": ("assumptions", "sites", "data"),
    "frame.group_analyse": ("places", "costs", "compare", "sensitivity", "robustness"),
    "frame.group_report": ("share", "method"),
}


def show_page(name: str) -> None:
    """The entry point of the files in pages/.

    A server that has just started runs one of those in place of app.py when a link points at that page.
    """
    if "handed_over" not in st.session_state:
        # Once a menu is registered, Streamlit always runs app.py. Widgets must be created under that script,
        # so register the menu and rerun before drawing any.
        st.session_state["handed_over"] = True
        _navigate("en", name)
        st.rerun()
    show_app(name)


def show_app(name: str | None = None) -> None:
    st.set_page_config(page_icon=_LOGO.replace('viewBox="0 0 124 32"', 'viewBox="0 0 32 32"'), layout="wide")
    st.html(_STYLE)
    st.logo(_LOGO)
    try:
        service()
        visit = current_visit()
    except InputError as error:
        # The deployment's own data or limits cannot be used.
        st.text("\n".join(fault.render() for fault in error.problems))
        return
    name = _navigate(visit.language, name)
    st.set_page_config(page_title=f"{message(PAGES[name].menu).render(visit.language)} · hrscore")
    if not recognise_tab(visit):
        return
    follow_history(visit)
    visit.recover()
    context = Context(visit)
    write_address(visit)
    with _explained(context):
        _draw(context, name)
    release_downloads()
    while visit.toasts:
        st.toast(context.say(visit.toasts.pop(0)), duration="long")
    _tidier.tidy()


def _navigate(language: str, name: str | None) -> str:
    """Draw the menu, and give the page that the address asks for."""

    def entry(page: str, address: str | None = None, **options: Any) -> st.Page:
        title = message(PAGES[page].menu).render(language)
        return st.Page(lambda: None, title=title, url_path=address or page, **options)

    # Streamlit serves the default page only at "/", so Plan is registered twice: there and at "/plan". The
    # menu shows the one that the visitor arrived at, because a redirect would trap the Back button.
    came_by = urlsplit(st.context.url or "").path.rstrip("/").rpartition("/")[2]
    by_name = st.session_state.setdefault("plan_by_name", came_by == "plan")
    home = entry("plan", "home", default=True, visibility="hidden" if by_name else "visible")
    menu = {
        "": [
            home,
            entry("plan", visibility="visible" if by_name else "hidden"),
            entry("today"),
            entry("invest"),
            entry("corridors"),
        ]
    }
    menu |= {message(group).render(language): list(map(entry, pages)) for group, pages in GROUPS.items()}
    # Expanded, or a phone's sidebar would fold away every page after the tenth.
    name = st.navigation(menu, position="top", expanded=True).url_path or name or "plan"
    place = next((place for place, pages in enumerate(GROUPS.values(), 1) if name in pages), 0)
    st.html(f"<style>:nth-child({place} of :has(> {_GROUP})) > {_GROUP} {{ {_CURRENT} }}</style>")
    return name


def _draw(context: Context, name: str) -> None:
    """Draw a page with its frame.

    The containers are created in the same order in every run, because a map that moves loses its zoom.
    """
    page, view = PAGES[name], f"hrscore.ui.views.{name}"
    show_sidebar(context, import_module(view).show_settings if page.own_model else None)
    with st.container(key="heading", horizontal=True, vertical_alignment="center"):
        st.title(context.t(page.question), anchor=False, width="stretch")
        progress, buttons = st.container(width="content"), st.container(horizontal=True, width="content")
    about, body = st.container(key="about"), st.container(key=f"page-{name}")
    if not page.own_model:
        context.solving.follow_scenario(page.one_network)
    shown = None if page.own_model else context.current
    with about:
        if shown:
            show_caption(context, shown, with_proof=name not in ("plan", "today"))
        show_notices(context)
        if not page.own_model:
            show_plan_notices(context)
    if shown:
        with buttons.popover(context.t("frame.how_good"), type="tertiary", key="proofs"):
            show_proofs(context, shown)
    with buttons:
        show_data_warnings(context)
    with body, _explained(context):
        if shown or not page.needs_plan:
            import_module(view).render(context)
        elif context.network not in context.solving.refusals:
            st.info(context.t("frame.first_plan_coming"), icon=":material/hourglass_top:")
    context.solving.cancel_unasked()
    with progress:
        show_progress(context)


@contextmanager
def _explained(context: Context) -> Iterator[None]:
    """Show an error as a message with no traceback, and let the rest of the page carry on."""
    try:
        yield
    except InputError as error:
        context.show_faults(error.problems)
    except Exception:
        _log.exception("A page could not be drawn")
        st.html('<span class="hrs-fault"></span>')
        st.error(context.t("frame.fault"))


def release_downloads() -> None:
    """Let the browser go on with any download that it has held back.

    A field sends its text when it loses the focus, which a click on a download button causes. Streamlit would
    serve that click at once, with the file of the run before. So the browser holds it until the next run
    ends.

    Streamlit also forgets a button's file at the end of each run, and refuses a click that was under way
    then, as one may be whenever a search redraws the page. The browser repeats such a click, once.

    Call this last in each run. Its changing number is how the browser learns that the run has ended.
    """
    run = st.session_state["runs"] = st.session_state.get("runs", 0) + 1
    page_script("downloads")(key="downloads", data=run)


def show_proofs(context: Context, shown: Shown) -> None:
    """What the bounds prove, year by year and model by model."""
    for plan in shown.solution.plans:
        lines = "\n".join(f"- {plain(line)}" for line in _proofs(context, shown, plan))
        verdict = f" · {context.t('frame.optimal')}" if plan.proven else ""
        st.markdown(f"**{plan.year}{verdict}**\n{lines}")
    st.caption(context.t("frame.proof_note"))
    if shown.problem.vehicles_first:
        st.caption(context.t("frame.served_best_anyhow"))


def _proofs(context: Context, shown: Shown, plan: Plan) -> Iterator[str]:
    language, unit, bounds = context.language, shown.problem.unit, plan.bounds
    yield proof(plan, language, first_year=plan.year == shown.problem.years[0])
    if bounds.served is not None:
        key = "frame.served_bounded" if plan.served_gap else "frame.served_best"
        yield context.t(key, served=plan.served, bound=bounds.served)
    if bounds.travel_total is not None and plan.served:
        mean = travel(plan.travel_total / plan.served, unit, language, 2)
        # Rounded down, or it would claim more than is proven.
        least = math.floor(100 * bounds.travel_total / plan.served) / 100
        key = (
            "frame.travel_best"
            if not plan.travel_gap
            else "frame.travel_bounded"
            if least
            else "frame.travel_open"
        )
        yield context.t(key, mean=mean, bound=travel(least, unit, language, 2))
    if plan.beyond_backstop:
        yield context.t("frame.beyond_backstop", count=plan.beyond_backstop)
