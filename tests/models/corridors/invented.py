"""Small networks, and their answers by trying every set of stations on every shortest path."""

import random
from functools import cache
from itertools import accumulate, combinations, pairwise, product
from math import inf

from hrscore import Scenario
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.reading import Findings
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.tables.network import with_network
from hrscore.models.corridors.flow.build import build_problem

LINE = "from,to,km A,B,60 B,C,60"
A_TO_C = "from,to,trips A,C,10"


def network(links=LINE, trips=A_TO_C, sites=None, findings=None):
    """Tables are rows between spaces."""
    texts = {"links": links, "trips": trips, "sites": sites}
    files = {
        role: read_sheets(f"{role}.csv", text.replace(" ", "\n").encode())
        for role, text in texts.items()
        if text
    }
    return with_network(bundled_dataset(), files, Findings() if findings is None else findings)


def problem(links=LINE, trips=A_TO_C, sites=None, **settings):
    return build_problem(network(links, trips, sites), Scenario().with_corridors(**settings))


class Case:
    """Lengths are small whole numbers, so many paths tie. Some links are one way, and some have no length."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.nodes = [f"n{at}" for at in range(draw.randint(3, 8))]
        lengths = draw.choice([(1, 2), (1, 2, 3, 5), (2, 3, 4, 7, 11), (0, 1, 2, 2, 3)])
        one_way = draw.choice([0, 0, 0.6])
        ring = [*pairwise(self.nodes), *[(self.nodes[-1], self.nodes[0])] * bool(one_way)]
        ends = ring + [tuple(draw.sample(self.nodes, 2)) for _ in range(draw.randint(0, 5))]
        self.links = [(a, b, draw.choice(lengths), draw.random() < one_way) for a, b in ends]
        self.trips = [
            (*draw.sample(self.nodes, 2), draw.choice([1, 2, 5, 40, 0.001]))
            for _ in range(draw.randint(1, 8))
        ]
        self.sites = draw.sample(self.nodes, draw.choice([len(self.nodes), draw.randint(1, len(self.nodes))]))
        self.existing = frozenset(site for site in self.sites if draw.random() < 0.12)
        self.range = draw.choice([1, 2, 3, 4, 5, 6, 8, 12])
        self.goal = draw.choice(
            [
                {"add": sorted(draw.choices(range(4), k=2))},
                {"gamma": sorted(draw.choices([0.2, 0.5, 0.9, 1], k=2))},
            ]
        )
        if seed % 2:
            self._braid(draw, one_way)
        self.arcs = {}
        for a, b, km, is_one_way in self.links:
            for arc in [(a, b)] + [(b, a)] * (not is_one_way):
                self.arcs[arc] = min(km, self.arcs.get(arc, inf))
        self.total = sum(trips for _, _, trips in self.trips)
        self.served, self.laps = cache(self._served), cache(self._laps)

    def _braid(self, draw, one_way):
        """Two roads of one length between the first two nodes, with the others along them."""
        start, end, *others = self.nodes
        at = {start: 0, end: 12} | {node: draw.randint(1, 11) for node in others}
        roads = [[start, *sorted(others[side::2], key=at.get), end] for side in (0, 1)]
        self.links = [(a, b, at[b] - at[a], False) for road in roads for a, b in pairwise(road)]
        self.links += [(end, start, 13, True)] * bool(one_way)
        self.trips, self.range = [(start, end, 20), *self.trips[:3]], draw.randint(5, 14)

    def problem(self):
        return problem(
            " ".join(
                [
                    "from,to,km,oneway",
                    *(f"{a},{b},{km},{'yes' * one_way}" for a, b, km, one_way in self.links),
                ]
            ),
            " ".join(["from,to,trips", *(f"{a},{b},{trips:.4f}" for a, b, trips in self.trips)]),
            " ".join(["id,existing", *(f"{site},{int(site in self.existing)}" for site in self.sites)]),
            range_km=self.range,
            **self.goal,
        )

    def plans(self, standing):
        free = sorted(set(self.sites) - standing)
        return [standing | set(new) for count in range(len(free) + 1) for new in combinations(free, count)]

    def _served(self, stations):
        return sum(
            trips
            for a, b, trips in self.trips
            if any(self._can_drive(lap, stations) for lap in self.laps(a, b))
        )

    def _can_drive(self, lap, stations):
        driven = [0, *accumulate(self.arcs[arc] for arc in pairwise(lap))]
        fills = [km for node, km in zip(lap, driven, strict=True) if node in stations]
        return bool(fills) and all(b - a <= self.range for a, b in pairwise([*fills, fills[0] + driven[-1]]))

    def _laps(self, origin, destination):
        out = self._shortest(origin, destination)
        if all(self.arcs.get((b, a)) == km for (a, b), km in self.arcs.items()):
            return [path + path[-2::-1] for path in out]
        return [path + back[1:] for path, back in product(out, self._shortest(destination, origin))]

    def _shortest(self, origin, destination):
        """A way may pass a node again only along links of no length."""
        found, ways = [], [((origin,), (0,))]
        while ways:
            path, driven = ways.pop()
            found += [(driven[-1], path)] * (path[-1] == destination)
            for (a, b), km in self.arcs.items():
                is_new = b not in path or (
                    driven[path.index(b)] == driven[-1] + km and (a, b) not in pairwise(path)
                )
                ways += [((*path, b), (*driven, driven[-1] + km))] * (a == path[-1] and is_new)
        return [path for km, path in found if km == min(found)[0]]
