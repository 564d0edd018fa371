"""The answer at a glance: key figures, the map of the works, and service against budget."""

from typing import Any

import numpy as np
import streamlit as st

from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.formatting import number, percent, short_number
from hrscore.geography.calibration.cities import standard_region
from hrscore.models.investment.problem import Programme
from hrscore.output.export.handout import region_extent
from hrscore.output.report import programme_list
from hrscore.output.report import programme_words as words
from hrscore.output.report.colours import EARLIER, ENLARGED, INK, MUTED, NEW
from hrscore.output.report.words import place_names, with_unit
from hrscore.ui.maps.area import Area
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.framing import Focus, outline_of
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context
from hrscore.ui.widgets.cards import card_html, show_cards
from hrscore.ui.widgets.charts import field, show_spec

_MAP_PX, _CHART_PX = 365, 300


def show_key_figures(context: Context, answer: Answer) -> None:
    appraisal, money = answer.appraisal, context.money
    show_cards(
        _works_card(context, appraisal), _service_card(context, appraisal), _papers_card(context, answer)
    )
    if not appraisal.programme.works:
        st.info(context.say(words.three_sentences(appraisal, money)[0]))


def _works_card(context: Context, appraisal: Appraisal) -> str:
    t, money, problem, programme = context.t, context.money, appraisal.problem, appraisal.programme
    new, enlarged = words.count_works(appraisal)
    unit = money.large_unit
    figures = [
        (short_number(programme.cost_usd / unit.usd, 1), unit.name)
        if programme.cost_usd >= unit.usd
        else (short_number(programme.cost_usd / money.unit.usd), money.unit.name),
        (number(new), t("invest.new_label")),
        (number(enlarged), t("invest.enlarged_label")),
    ]
    title = t("invest.card_works", place=words.place_of(appraisal, context.language), year=problem.year)
    aside = "" if problem.budget_usd is None else t("invest.of_budget", budget=money.text(problem.budget_usd))
    return card_html(title, figures, NEW, aside, [words.proof(appraisal, money).render(context.language)])


def _service_card(context: Context, appraisal: Appraisal) -> str:
    figures = [
        (
            percent(after / every),
            context.t("invest.was", kind=words.KIND_NAMES[kind], before=percent(before / every)),
        )
        for kind, (every, before, after) in appraisal.served.items()
    ]
    title = context.t("invest.card_service", reach=words.reach_of(appraisal, context.language))
    note = words.subsidy_sentence(appraisal, context.money).render(context.language)
    return card_html(
        title, figures, NEW, context.t("stations.basis_modelled"), [note] * bool(appraisal.programme.works)
    )


def _papers_card(context: Context, answer: Answer) -> str:
    t, papers = context.t, answer.papers_rule
    figures = [
        (number(papers.programme.gained_kg) if papers else "…", t("invest.papers_gain")),
        (number(answer.appraisal.programme.gained_kg), t("invest.own_gain")),
    ]
    notes = [words.papers_note(papers, context.money).render(context.language)] if papers else []
    notes += [t("invest.papers_free")] * answer.appraisal.problem.has_conditions
    return card_html(t("invest.card_paper"), figures, MUTED, notes=notes)


def show_overview(context: Context, answer: Answer) -> None:
    picture, chart = st.columns(2)
    with picture:
        _show_map(context, answer.appraisal)
    with chart:
        _show_curve(context, answer)


def _show_map(context: Context, appraisal: Appraisal) -> None:
    t, language, problem, works = context.t, context.language, appraisal.problem, appraisal.works
    stands, names = np.flatnonzero(problem.standing_kg).tolist(), place_names(problem.sites, language)
    tips = [
        t("invest.tip_standing", site=names[site], size=number(problem.standing_kg[site])) for site in stands
    ]
    layers = [
        dots(
            "standing",
            problem.sites.lat[stands],
            problem.sites.lon[stands],
            colour=EARLIER,
            radius=2.2,
            tips=tips,
        )
    ]
    tips = [
        t(
            "invest.tip",
            rank=row.rank,
            site=names[row.site],
            work=work,
            cost=context.money.text(row.cost_usd),
            kg=number(row.kg_gained),
        )
        for row, work in zip(works.itertuples(), programme_list.work_names(appraisal, language), strict=True)
    ]
    if len(works):
        colours = np.where(works["from_kg_per_day"] > 0, ENLARGED, NEW).tolist()
        radius = 3 + 4 * np.sqrt(works["kg_gained"] / (works["kg_gained"].max() or 1))
        layers.append(dots("works", works["lat"], works["lon"], colour=colours, radius=radius, tips=tips))
    extent, dataset = region_extent(appraisal), appraisal.dataset
    area = Area(standard_region(appraisal.settings.region))
    focus = extent and Focus(extent, outline_of(dataset, area, extent))
    show_map(context, layers, key="invest-works", around=focus, dataset=dataset, height=_MAP_PX)
    entries = [
        (NEW, "invest.legend_new"),
        (ENLARGED, "invest.legend_enlarged"),
        (EARLIER, "invest.legend_standing"),
    ]
    legend([*((colour, t(key)) for colour, key in entries), t("invest.legend_size")])
    if dataset.is_modelled("bus"):
        st.caption(t("invest.assumes_garages"))


def _show_curve(context: Context, answer: Answer) -> None:
    t, unit, (appraisal, papers, curve) = context.t, context.money.large_unit, answer
    st.markdown(f"**{t('invest.curve')}**")
    colours = {t("invest.curve_line"): INK, t("invest.curve_this"): NEW, t("invest.curve_paper"): EARLIER}
    line, own, other = colours

    def row(series: str, programme: Programme) -> dict[str, Any]:
        share = 100 * programme.served_kg_per_day / (appraisal.demand_kg or 1)
        return {"series": series, "cost": programme.cost_usd / unit.usd, "share": share}

    x = field("cost", "quantitative", with_unit(t("invest.cost"), unit.name, context.language))
    y = field("share", "quantitative", t("invest.curve_served"))
    encoding = {
        "x": x,
        "y": y | {"scale": {"zero": False}},
        "color": field("series", "nominal", scale={"domain": list(colours), "range": list(colours.values())}),
        "tooltip": [field("series", "nominal", " "), x | {"format": ",.1f"}, y | {"format": ".1f"}],
    }
    on_curve = [row(line, programme) for programme in (curve.programmes if curve else ())]
    marked = [*([row(other, papers.programme)] if papers else []), row(own, appraisal.programme)]
    layers = [
        {"data": {"values": on_curve}, "mark": {"type": "line", "point": {"size": 14}}},
        {"data": {"values": marked}, "mark": {"type": "circle", "size": 190, "opacity": 1}},
    ]
    show_spec({"encoding": encoding, "layer": layers}, _CHART_PX)
    notes = [context.say(each) for each in (words.curve_sentence(curve, context.money) if curve else ())]
    notes += [t("invest.curve_free")] * appraisal.problem.has_conditions
    st.caption(" ".join(notes))
