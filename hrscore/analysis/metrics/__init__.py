"""Figures derived from a plan.

No figure is NaN: a mean or a cost over no vehicles is 0, and a place with no vehicles is wholly served.
"""

from hrscore.analysis.metrics.areas import area_table, out_of_reach, point_table
from hrscore.analysis.metrics.checks import (
    NearestChoice,
    RealityCheck,
    Service,
    best_service,
    nearest_choice,
    reality_check,
)
from hrscore.analysis.metrics.comparison import (
    BaselineChanges,
    Difference,
    baseline_changes,
    baseline_loss,
    differences,
    noise_in_vehicles,
    site_changes,
)
from hrscore.analysis.metrics.stations import flow_table, station_table, travel_curve
from hrscore.analysis.metrics.today import build_order, existing_network
from hrscore.analysis.metrics.totals import KeyFigures, investment, key_figures, new_stations
