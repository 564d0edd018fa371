"""Partition the sites into districts, and give the items their first prices. Any choice gives a valid bound.

A good partition cuts the weak links of the fractional solution. A good first price is as high as it can be
while only one district takes the item.
"""

import heapq
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack, triu

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.bounds.lagrangian import LagrangianBound
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import DistrictParams


@dataclass(frozen=True)
class Districts:
    """A partition of the sites, with the initial prices of the items (the points, then the cover rows)."""

    parent: LagrangianBound
    incumbent: Siting
    params: DistrictParams
    #: By site: its district, or -1 where no station can stand, and its threshold with one more station.
    of_site: Ints
    threshold: Floats
    #: By item: its amount, and the district that is likely to take it.
    amount: Floats
    owner: Ints
    #: By item: the parent's price, the first here, and the highest, at which a point's lam is 0.
    base_price: Floats
    first_price: Floats
    max_price: Floats
    #: The first f, and theta K + phi.F - sum_i E[i] (theta + phi[g(i)]): the part of L that no price changes.
    station_price: float
    constant: float


def draw_districts(
    parent: LagrangianBound, incumbent: Siting, size: float, params: DistrictParams
) -> Districts:
    instance, sites = parent.instance, parent.sites
    prices, fractional, waiting = parent.prices, parent.fractional.clip(0), parent.clusters.waiting
    # Fractions of stations fill up at no cost. Whole ones would leave room unused unless theta is higher.
    markup = 0.0 if waiting is None else params.served_markup * prices.served
    price = prices.vehicle + (0.0 if waiting is None else markup * waiting)
    highest = prices.served + markup + prices.region[instance.region]
    station_price = parent.station_price + markup * instance.max_capacity

    standing = instance.lower > 0
    roomy = (instance.upper > instance.lower) & (sites.cluster_most[sites.cluster] > 0)
    profit, threshold = parent.profits(instance.lower, price)
    next_profit, next_threshold = parent.profits(instance.lower + 1, price)
    site, point = np.repeat(np.arange(len(fractional)), np.diff(sites.start)), sites.point.astype(np.int64)
    # A pair's reduced cost, with the stations that stand and with one more.
    detour = (sites.cost + threshold[site] - price[point]).clip(0)
    next_detour = (sites.cost + next_threshold[site] - price[point]).clip(0)

    # A site is linked to an item by the item's multiplier, and less so the higher the pair's reduced cost.
    short = params.detour * incumbent.travel / incumbent.served
    grows = roomy & (~standing | (fractional > params.support))
    contested = np.minimum((highest - price) / short, 1).clip(1e-6) * parent.demand
    distance = np.where(grows[site], next_detour, detour) / short
    link = np.sqrt(contested)[point] * (np.exp(-distance.clip(max=50)) + 1e-9 / (1 + distance))
    row_links = parent.by_site @ diags_array(np.sqrt(prices.row / incumbent.travel * incumbent.served))
    links = hstack([csr_array((link, point, sites.start), (len(fractional), len(price))), row_links], "csr")
    of_site = _group(links, fractional, standing, size, params)

    # A site opens once higher prices lift its profit to f. With cover rows, half of that falls on them.
    rows = parent.rows.tocoo()
    meets = np.bincount(rows.col, minlength=len(fractional))
    lack = (station_price - next_profit + profit - parent.by_site @ prices.row).clip(0)
    lack /= np.where(meets, 2, 1)
    lack[~roomy] = np.inf
    load = instance.graph.demand_near(instance.demand).clip(1, instance.capacity)
    rise = np.minimum(np.where(standing[site], detour, np.inf), next_detour + (lack / load)[site])
    owner, spare = _second_least(point, of_site[site], rise, len(price))
    row_rise = (lack / meets.clip(1))[rows.col]
    row_owner, row_spare = _second_least(rows.row, of_site[rows.col], row_rise, len(prices.row))

    of_site[~(roomy | standing)] = -1
    price, max_price = np.append(price, prices.row), np.append(highest, prices.row + 2 * station_price)
    required = (prices.served + markup) * incumbent.served + prices.region @ instance.floors
    return Districts(
        parent=parent,
        incumbent=incumbent,
        params=params,
        of_site=of_site,
        threshold=next_threshold,
        amount=np.append(parent.demand, np.ones(len(prices.row))),
        owner=np.append(owner, row_owner),
        base_price=price,
        first_price=np.minimum(price + params.price_rise * np.append(spare, row_spare), max_price),
        max_price=max_price,
        station_price=station_price,
        constant=float(required - parent.demand @ highest),
    )


def _second_least(point: Ints, district: Ints, rise: Floats, points: int) -> tuple[Ints, Floats]:
    """By point: the district of its pair with the least rise, and the least rise in any other."""
    least, second = np.full((2, points), np.inf)
    np.minimum.at(least, point, rise)
    owner = np.zeros(points, np.int64)
    owner[point[rise == least[point]]] = district[rise == least[point]]
    foreign = district != owner[point]
    np.minimum.at(second, point[foreign], rise[foreign])
    return owner, second


def _group(
    links: csr_array, fractional: Floats, standing: np.ndarray, size: float, params: DistrictParams
) -> Ints:
    """Merge the sites in use by the items that they share. Each other site joins its most similar group."""
    share = np.minimum(fractional + standing, 1)
    used = np.flatnonzero(share > min(params.support, share.max() / 2))
    weighted = diags_array(share[used]) @ links[used]
    strong = weighted.multiply(weighted > 1e-4).tocsr()
    split = np.abs(fractional - np.rint(fractional))[used] > params.support
    labels = _merge(strong @ strong.T, (split + params.whole_size).tolist(), size)
    members = csr_array((np.ones(len(used)), (labels, np.arange(len(used)))))
    of_site = np.ravel((links @ (members @ weighted).T).argmax(axis=1)).astype(np.int64)
    of_site[used] = labels
    return of_site


def _merge(ties: csr_array, sizes: list[float], largest: float) -> Ints:
    """Agglomerative clustering: merge the groups most strongly tied for their size, up to ``largest``."""
    links: list[dict[int, float]] = [{} for _ in sizes]
    upper = triu(ties, 1)
    for a, b, tie in zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True):
        links[a][b] = links[b][a] = tie

    def rank(a: int, b: int) -> tuple[float, int, int]:
        return -links[a][b] / (sizes[a] * sizes[b]) ** 0.5, a, b

    queue = sorted(rank(a, b) for a in range(len(sizes)) for b in links[a] if a < b)
    labels = np.arange(len(sizes))
    while queue:
        _, a, b = entry = heapq.heappop(queue)
        if b not in links[a] or entry != rank(a, b) or sizes[a] + sizes[b] > largest:
            continue
        sizes[a] += sizes[b]
        labels[labels == b] = a
        for other, tie in links[b].items():
            del links[other][b]
            if other != a:
                links[a][other] = links[other][a] = links[a].get(other, 0.0) + tie
        links[b] = {}
        for other in links[a]:
            heapq.heappush(queue, rank(a, other))
    return np.unique(labels, return_inverse=True)[1]
