"""A table of road links as a graph, and the trips that a gravity model puts on it."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hrscore.core.arrays import Floats

#: Assumed: trips between two places go by the product of their weights over the distance to this power.
GRAVITY_POWER = 1.5
#: The gravity model takes so many of the places with the largest weights, and its trips add up to this.
GRAVITY_ZONES, _GRAVITY_TOTAL = 60, 100_000
#: Distances that are held at a time.
_CELLS = 1_000_000


def nodes_of(links: pd.DataFrame) -> pd.Index:
    """In the order in which the links name them."""
    return pd.Index(pd.unique(links[["from", "to"]].to_numpy().ravel()))


def one_way_links(links: pd.DataFrame, nodes: pd.Index) -> pd.DataFrame:
    """From ``from``, ``to``, ``length_km`` and ``oneway``: ``tail`` and ``head`` as positions in ``nodes``.

    Of several links between two nodes the shortest counts, and a link from a node to itself does not.
    """
    forward = links.assign(tail=nodes.get_indexer(links["from"]), head=nodes.get_indexer(links["to"]))
    backward = forward[~forward["oneway"]].rename(columns={"tail": "head", "head": "tail"})
    both = pd.concat([forward, backward])
    return both[both["tail"] != both["head"]].groupby(["tail", "head"], as_index=False)["length_km"].min()


def link_graph(links: pd.DataFrame, nodes: pd.Index) -> csr_array:
    ways = one_way_links(links, nodes)
    return csr_array((ways["length_km"], (ways["tail"], ways["head"])), shape=(len(nodes),) * 2)


def shortest_km(links: pd.DataFrame, nodes: pd.Index, starts: pd.Series, ends: pd.Series) -> Floats:
    """By pair of nodes. It is infinite where there is no way."""
    graph, start, end = link_graph(links, nodes), nodes.get_indexer(starts), nodes.get_indexer(ends)
    origins, km = np.unique(start), np.zeros(len(start))
    for some in np.array_split(origins, len(origins) * len(nodes) // _CELLS + 1):
        own = np.isin(start, some)
        km[own] = dijkstra(graph, indices=some)[np.searchsorted(some, start[own]), end[own]]
    return km


def gravity_trips(links: pd.DataFrame, nodes: pd.Index, weights: pd.Series) -> pd.DataFrame:
    """Modelled ``trips`` between each two of the heaviest nodes that have a way there and back."""
    weights = weights[weights > 0].nlargest(GRAVITY_ZONES)
    first, second = np.triu_indices(len(weights), 1)
    pairs = pd.DataFrame({"from": weights.index[first], "to": weights.index[second]})
    out, back = (shortest_km(links, nodes, pairs[a], pairs[b]) for a, b in (("from", "to"), ("to", "from")))
    km = (out + back) / 2
    is_trip = np.isfinite(km) & (km > 0)
    products = weights.to_numpy(float)[first] * weights.to_numpy(float)[second]
    trips = products[is_trip] / km[is_trip] ** GRAVITY_POWER
    return pairs[is_trip].assign(trips=_GRAVITY_TOTAL * trips / trips.sum()).reset_index(drop=True)
