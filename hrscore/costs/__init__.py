"""What a given plan costs to build and to run. Nothing here moves a site or asks the solver."""

from hrscore.costs.ledger import site_ledger, totals
from hrscore.costs.loads import SiteLoads
from hrscore.costs.network import NetworkCosts, network_costs
from hrscore.costs.programme import build_programme
