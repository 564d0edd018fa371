"""Can we trust it?"""

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.runs.presets import PRESETS
from hrscore.runs.store import Store


def shipped(preset, network):
    scenario = PRESETS[preset]
    return Store().get(build_problem(bundled_dataset(), scenario, network), scenario.solver).plans


def cells(app, table):
    rows = app.main.locator("table").nth(table).locator("tbody tr").all()
    return [[cell.strip() for cell in row.locator("td").all_inner_texts()] for row in rows]


def test_the_shipped_plans_stand_beside_the_papers_whatever_the_visitor_has_set(app):
    app.open("method", PRESETS["half_fleet"])
    for table, preset, printed in (
        (0, "paper", ["186", "337", "801"]),
        (1, "full_coverage", ["277", "432", "924"]),
    ):
        general = cells(app, table)[:3]
        assert [row[2].split()[0] for row in general] == printed
        assert [row[3].split()[0] for row in general] == [
            f"{plan.station_count:,}" for plan in shipped(preset, "general")
        ]

    app.click("Buses (modelled)")
    served = [next(row for row in cells(app, table) if row[0] == "Vehicles served") for table in (2, 3, 4)]
    assert [row[1] for row in served] == ["1,808", "18,062", "36,115"]
    assert [row[2] for row in served] == [f"{plan.served:,}" for plan in shipped("paper", "bus")]
    assert "Modelled data (Expressways)" in app.text()
