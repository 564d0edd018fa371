import re
from html import escape

import pytest

from hrscore.analysis import metrics
from hrscore.core.texts import LANGUAGES, message
from hrscore.output.export.brief import brief, new_sites
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.report import colours, words
from hrscore.output.report.shading import SHADES
from tests.verified import AWKWARD_NAMES


def test_names_are_plain_text(towns):
    page = brief(towns).decode()
    for name in (towns.name, "<i>r</i>", "=1+1"):
        assert escape(name) in page
    assert not re.search("<[ui]>", page)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_brief_fetches_nothing_and_labels_modelled_places(korea, language):
    page = brief(korea, language).decode()
    assert not re.search(r'<script|<link|src=|url\(|href="[^#]|\bnan\b', page)
    assert page.count(message("brief.modelled").render(language)) == 1
    plans, overloads = page.split('<section class="nearest">')
    plans, shortfalls = plans.split('<section class="costs">', 1)
    assert [part.count('<svg class="map"') for part in (plans, shortfalls, overloads)] == [6] * 3


def test_each_new_station_is_a_dot(towns):
    maps = brief(towns).decode().split('<svg class="map"')
    first = re.search(f'<g fill="{colours.NETWORK_COLOURS["custom"]}".*?</g>', maps[1])
    assert first[0].count("<circle") == len(towns.solutions["custom"].plans[0].stations) == 8


def test_data_without_coordinates_has_charts_but_no_maps(unlocated):
    page = brief(unlocated).decode()
    assert (page.count('<svg class="map"'), page.count('<svg class="chart"')) == (0, 2)
    assert str(message("brief.no_map")) in page


def test_a_network_without_a_plan_is_named(korea):
    partly = type(korea).of(korea.dataset, korea.scenario, {"bus": korea.solutions["bus"]})
    assert "No plan is included for: General roads, Expressways." in brief(partly).decode()


@pytest.fixture(scope="module")
def national(paper):
    return brief(paper).decode()


def test_all_maps_share_grounds_that_are_drawn_once(national):
    ids = re.findall(r' id="(.*?)"', national)
    assert len(ids) == len(set(ids)) and set(re.findall(r'href="#(.*?)"', national)) <= set(ids)
    assert national.count('class="networks"') == 3
    assert len(national.encode()) < 1_000_000
    for names in ("names", "few-names"):
        layer = national.split(f'id="{names}"')[1].split(" id=")[0]
        assert ">Dokdo<" in layer and ">Seoul<" in layer and ">100 km<" in layer


def test_at_nine_tenths_served_most_ink_is_of_the_better_shades(paper, national):
    lands = PlanMaps.of(paper.dataset).frame.ground.lands
    for layers in national.split('<svg class="map"')[1:4]:
        ink = dict.fromkeys(SHADES, 0)
        washes = re.findall(r'href="#l(\d+)" fill="(.*?)" opacity="(.*?)"', layers)
        for land, shade, opacity in washes:
            ink[shade] += lands[int(land)].square_km * float(opacity)
        assert len(washes) == 250
        assert ink[SHADES[0]] > 0.45 * sum(ink.values()) and 0 < ink[SHADES[-1]] < 0.2 * sum(ink.values())


def test_new_sites_are_named_by_period_region_and_town(paper, national):
    problem, plans = paper.problems["general"], paper.solutions["general"].plans
    names, before = words.place_names(problem.sites, "en"), 0
    for plan in plans:
        table = metrics.station_table(problem, plans, plan.year)
        regions = new_sites(problem, table, "en")
        listed = [
            f"{site.name}, {town}"
            for region in regions
            for town, sites in region.towns.items()
            for site in sites
        ]
        assert sorted(listed) == sorted(names[site] for site in table.loc[table["new"] > 0, "site"])
        assert sum(region.stations for region in regions) == plan.station_count - before
        assert f"By {plan.year}: {plan.station_count - before} stations" in national
        town, (site, *_) = next(iter(regions[0].towns.items()))
        assert regions[0].region == "Seoul" and f"<b>{town}</b> {site.name}" in national
        before = plan.station_count


def test_own_sites_are_listed_as_plain_text(towns):
    listed = brief(towns).decode().split('class="text sites"')[1].split("</table>")[0]
    assert all(escape(name) in listed for name in AWKWARD_NAMES)
