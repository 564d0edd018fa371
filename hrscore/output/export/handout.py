"""A programme on two A4 pages: the answer, a map and the assumptions, and then the list. One HTML file."""

import numpy as np
from markupsafe import Markup

from hrscore import __version__
from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.texts import message
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent
from hrscore.geography.atlas.shapes import outer_edges
from hrscore.geography.calibration.cities import region_key
from hrscore.models.investment.build import in_region
from hrscore.output.export.html_pages import render_page
from hrscore.output.export.network_map import map_credit
from hrscore.output.export.svg_ground import Frame, borders, names_and_scale, sea_and_land
from hrscore.output.export.svg_shapes import element, markers, strokes, text
from hrscore.output.report import colours, programme_list, programme_notes, programme_words
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.money import Money
from hrscore.output.report.words import warning_count

_WIDTH, _HEIGHT, _MARGIN = 690, 500, 12
#: What fits on the pages: rows of the list, and the data's own warnings.
_MOST_WORKS, _MOST_WARNINGS = 50, 2
#: A list of up to so many rows has room for wrapped names, and so for each work's subsidy and wait.
_SHORT_LIST = 14
#: The first works get a numbered marker of this radius, unless it would cover an earlier one.
_RANK_RADIUS = 7.5


def handout(answer: Answer, language: str = "en") -> bytes:
    appraisal, dataset = answer.appraisal, answer.appraisal.dataset
    money, programme = Money.of(appraisal.scenario.costs, language), appraisal.programme
    table, titles = programme_list.works_in_words(appraisal, money)
    is_short = len(table) <= _SHORT_LIST
    if not is_short:
        del titles["subsidy_change"], titles["wait_change"]
    rest, picture = appraisal.works["cost_usd"].iloc[_MOST_WORKS:], _map(appraisal, language)
    warnings = [
        *programme_notes.warnings_of(appraisal),
        *[message("invest.cut_short")] * programme.cut_short,
    ]
    of_data = data_warnings(dataset, language)
    return render_page(
        "handout.html",
        language,
        place=programme_words.place_of(appraisal, language),
        year=appraisal.problem.year,
        warnings=[warning.render(language) for warning in warnings],
        data_warnings=of_data[:_MOST_WARNINGS],
        warning_count=warning_count(len(of_data), language),
        sentences=[each.render(language) for each in programme_words.three_sentences(appraisal, money)],
        comparisons=[each.render(language) for each in programme_words.comparisons(answer, money)],
        assumptions=[each.render(language) for each in programme_notes.assumptions(appraisal, money)],
        map=picture,
        map_size=(_WIDTH, _HEIGHT),
        titles=titles,
        is_short=is_short,
        rows=table[list(titles)].iloc[:_MOST_WORKS].to_dict("records"),
        more={"count": len(rest), "cost": money.text(rest.sum())} if len(rest) else None,
        credits=[
            message("export.versions", version=__version__, data=dataset.fingerprint[:10]).render(language),
            *[map_credit(dataset, language)] * bool(picture),
            *attribution(dataset, dataset.networks, language),
        ],
    )


def region_extent(appraisal: Appraisal) -> Extent | None:
    """Around the places of the region that plans. None for everywhere, or with no coordinates."""
    problem, region = appraisal.problem, appraisal.settings.region
    if not region:
        return None
    inside = [(places, in_region(places, region)) for places in (problem.points, problem.sites)]
    lon, lat = np.hstack([[places.lon[own], places.lat[own]] for places, own in inside])
    extent = Extent.around(lon, lat)
    return extent and extent.padded(0.06, 0.02)


def _map(appraisal: Appraisal, language: str) -> Markup:
    """Empty for data without coordinates."""
    extent = region_extent(appraisal) or atlas.home_extent(appraisal.dataset)
    if extent is None:
        return Markup()
    frame, sites, works = (
        Frame(appraisal.dataset, extent, _WIDTH, _HEIGHT, _MARGIN),
        appraisal.problem.sites,
        appraisal.works,
    )
    stands = appraisal.problem.standing_kg > 0
    centres, numbered = frame.place_rows(works), list[int]()
    for rank, centre in enumerate(centres[:_MOST_WORKS]):
        if (np.hypot(*(centres[numbered] - centre).T) > 1.9 * _RANK_RADIUS).all():
            numbered.append(rank)
    has_number, is_new = np.isin(np.arange(len(works)), numbered), (works["from_kg_per_day"] == 0).to_numpy()
    region = region_key(appraisal.settings.region)
    own_lands = [land for land in frame.ground.lands if region and region_key(land.region) == region]
    layers = [strokes(map(frame.pixels, outer_edges(own_lands)), colours.LABEL, 1.8)]
    layers += [markers(frame.place(sites.lon[stands], sites.lat[stands]), 2.2, colours.EARLIER)]
    layers.append(names_and_scale(frame, language, 11.5, centres))
    for shown, radius in ((~has_number, 3.8), (has_number, _RANK_RADIUS)):
        layers += [
            markers(centres[shown & kind], radius, colour)
            for kind, colour in ((is_new, colours.NEW), (~is_new, colours.ENLARGED))
        ]
    ranks = (text(str(rank + 1), centres[rank, 0], centres[rank, 1] + 3.2) for rank in numbered)
    layers.append(element("g", *ranks, fill="#fff", font_size=9, font_weight=700, text_anchor="middle"))
    return Markup().join([sea_and_land(frame), borders(frame), *layers])
