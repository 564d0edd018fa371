"""Figures derived from a plan.

No figure is NaN: a mean or a cost over no vehicles is 0, and a place with no vehicles is wholly served.
"""

from hrscore.metrics.areas import area_table, point_table
from hrscore.metrics.comparison import (
    Difference,
    baseline_changes,
    baseline_loss,
    differences,
    noise_in_vehicles,
    site_changes,
)
from hrscore.metrics.flows import flow_table, travel_curve
from hrscore.metrics.nearest import NearestChoice, nearest_choice
from hrscore.metrics.reality import Service, best_service, real_problem
from hrscore.metrics.stations import station_table
from hrscore.metrics.today import build_order, existing_network
from hrscore.metrics.totals import KeyFigures, investment, key_figures, new_stations, summary_table
