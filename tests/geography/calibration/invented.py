"""Invented trips."""

import numpy as np
import pandas as pd

from tests.problems import KM

PACES = {"Seoul": 2.5, "부산광역시": 2.5, "Gangwon": 1.1, "Jeju": 1.1}


def trips(paces=PACES, each=15):
    """Trips due north that take exactly 3 minutes and their region's pace."""
    km, region = np.tile(np.linspace(0.5, 11, each), len(paces)), np.repeat(list(paces), each)
    minutes = 3 + km * np.repeat(list(paces.values()), each)
    ends = {"from_lat": 36.0, "from_lon": 127.0, "to_lat": 36 + km * KM, "to_lon": 127.0}
    return pd.DataFrame({**ends, "minutes": minutes, "region": region, "road_km": 1.25 * km})
