import csv
import re

import pytest

from hrscore import Scenario, SolverOptions, load_data
from hrscore.analysis.investment.answer import answer
from hrscore.output.export.handout import handout
from hrscore.output.report.colours import ENLARGED


def listed(app):
    return app.page.locator(".hrs-works tbody tr").all_inner_texts()


def test_the_example_opens_solved_and_a_province_plans_for_itself(app):
    app.open("invest", language="ko")
    app.says("예시.")
    app.says("예산 1,900억 원")
    assert len(listed(app)) > 20 and app.drawn_maps(ENLARGED, 50)[0] >= 50

    app.choose("계획 대상 지역", "충북")
    app.fill("직접 입력", 200)
    app.settled()
    app.says("2027년 충북")
    rows = list(csv.DictReader(app.downloaded("CSV").read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == len(listed(app)) and all(row["address"].startswith("충북") for row in rows)
    assert sum(float(row["cost_usd"]) for row in rows) * 1400 <= 200e8 + 14
    assert "투자 우선순위(충북)" in app.downloaded("요약 자료").read_text(encoding="utf-8")


def test_the_programme_travels_in_the_address_and_in_a_scenario_file(new_app):
    app, other = new_app(), new_app()
    app.open("invest", Scenario().with_investment(budget_usd=40e6))
    app.click("Adopt, and plan 2028")
    app.settled()
    app.reload()
    app.says("Korea, 2028")
    works = listed(app)
    app.send_scenario_file(other)
    other.goto("invest")
    assert listed(other) == works


def test_the_sidebars_old_budget_leads_here_with_its_amount(app):
    app.open("", Scenario().with_network("general", budget_usd={2022: 90e6}), settled=False)
    app.click("Spend it at real prices")
    app.says("of USD 90 million")
    assert "/invest?" in app.page.url


@pytest.mark.parametrize(
    ("language", "settings"),
    [
        ("ko", {"gamma": 0.9, "region_floor": 0.5}),
        ("en", {"region": "Gyeonggi", "budget_usd": 33e6, "car_floor": 0.5}),
    ],
)
def test_the_handout_prints_on_two_pages(app, language, settings):
    scenario = Scenario(solver=SolverOptions(work=0.01)).with_investment(**settings)
    app.page.set_content(handout(answer(load_data(), scenario, None), language).decode())
    assert len(re.findall(rb"/Type\s*/Page\b", app.page.pdf(prefer_css_page_size=True))) == 2
    assert app.page.locator(".answer").count() == 3 and app.page.locator("svg.map circle").count() > 10
