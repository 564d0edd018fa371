import re

import numpy as np
import pytest

from hrscore import CostSettings
from hrscore.core.system.paths import HOME


def test_the_default_prices_and_their_range_follow_from_the_projects_in_the_manual():
    page = (HOME / "docs" / "costs.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]+\|[^|]+\| ([\d,]+) \| ([\d.]+) \| \[", page, re.MULTILINE)
    kg, won = np.array([[float(cell.replace(",", "")) for cell in row] for row in rows]).T
    assert len(kg) == 8
    curve = np.poly1d(np.polyfit(np.log(kg), np.log(won), 1))
    defaults = CostSettings()
    for size in defaults.sizes:
        assert size.cost_usd * defaults.krw_per_usd / 1e8 == pytest.approx(
            round(np.exp(curve(np.log(size.kg_per_day))))
        )
    shares = won / np.exp(curve(np.log(kg)))
    assert (shares.min(), shares.max()) == pytest.approx(
        (defaults.low_factor, defaults.high_factor), abs=0.01
    )
