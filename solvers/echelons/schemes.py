"""The three schemes of the thesis's chapter 5, which cut off plans that are unlikely to be good."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from instances.echelons.model import Network
from solvers.echelons.arcs import BASE, Arcs
from solvers.echelons.plan import Options
from solvers.highs.builder import Builder


class Schemes:
    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._letters = network, options.schemes
        points, customers = [site.stop for site in network.points], list(network.customers)
        blocks = [(points, customers), (customers, points), (network.deliveries, customers)]
        legs = [network.metres[np.ix_(*block)] for block in (*blocks, (network.pickups,) * 2)]
        longest = max(block.max(where=np.isfinite(block), initial=0) for block in legs)
        self._far, self._close = options.far * longest, options.close * longest

    def bans(self, origin: int, destination: int) -> bool:
        return "a" in self._letters and self._network.metres[origin, destination] > self._far

    def impose(self, builder: Builder, vans: Arcs) -> None:
        """Add the rows of schemes b and c."""
        if "b" in self._letters:
            for (i, j), base in product(self._close_pairs(), range(len(vans.sites))):
                builder.row(0, vans.visits(i, base) + vans.visits(j, base, -1), 0)
        if "c" in self._letters:
            self._keep_together(builder, vans)

    def _close_pairs(self) -> Iterator[tuple[int, int]]:
        customers, metres = self._network.customers, self._network.metres
        for (i, one), (j, other) in combinations(enumerate(customers), 2):
            if any(0 < metres[leg] < self._close for leg in ((one, other), (other, one))):
                yield i, j

    def _keep_together(self, builder: Builder, vans: Arcs) -> None:
        """A trip is labelled by its first customer. Equation 5.4 binds if either one is far."""
        count, metres = len(vans.nodes), self._network.metres
        remote = [
            [arc for arc in vans.into[j] if metres[vans.sites[arc.base].stop, stop] > self._far]
            for j, (stop, _) in enumerate(vans.nodes)
        ]
        pairs = [(i, j) for i, j in self._close_pairs() if remote[i] or remote[j]]
        if not pairs:
            return
        labels = [builder.column(0, 0, count) for _ in vans.nodes]
        for j, label in enumerate(labels):
            firsts = [arc for arc in vans.into[j] if arc.reloads or arc.tail == BASE]
            builder.row(0, [(label, 1), *vans.among(firsts, -j)])
            builder.row(-count, [(label, -1), *vans.among(firsts, j - count)])
        ties = [*vans.onward().items(), *((pair, remote[k]) for pair in pairs for k in pair)]
        for (i, j), arcs in ties:
            for sign in (1, -1):
                apart = [(labels[i], sign), (labels[j], -sign)]
                builder.row(-count, [*apart, *vans.among(arcs, -count)])
