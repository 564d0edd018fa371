"""What a given plan costs to build and to run. Nothing here moves a site or asks the solver."""

from hrscore.analysis.costs.ledger import site_ledger, totals
from hrscore.analysis.costs.loads import SiteLoads
from hrscore.analysis.costs.network import NetworkCosts, network_costs
from hrscore.analysis.costs.programme import build_programme
