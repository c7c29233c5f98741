"""Phase 1: which sets of reloading points to try first, and the first lorries for each."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from instances.echelons.reach import in_time
from solvers.echelons.moves import joined
from solvers.echelons.supply import Lorry, Supplies, Supply

_WEIGHTS = np.array([1.0, 1.0, -0.4])
"""The thesis's λ, for opening costs, the way to customers and the points' spread."""
_PLANNED = 10
"""The thesis's N."""
_GROWN = 30
"""So many sets of each size are extended by a point, since all sets would be too many."""


def configurations(supplies: Supplies) -> Iterator[Sequence[int]]:
    """Positions in `Network.points`: all of them, then the best of each size by equation 3.1."""
    network, reach, points = supplies.network, supplies.reach, supplies.points
    servable = reach.servable(reach.supplied, reach.collected)
    useful = np.flatnonzero(servable.any(axis=1)).tolist()
    yield useful
    rents = np.array([site.opening_cost for site in network.points])
    ways = np.nan_to_num(reach.vans.outward, posinf=0).mean(axis=1)
    apart = np.nan_to_num(network.metres[np.ix_(points, points)], posinf=0)
    kept: list[list[int]] = [[]]
    for size in range(1, len(useful)):
        grown = {tuple(sorted([*each, p])) for each in kept for p in useful if p not in each}
        sets = np.array(sorted(grown))
        spread = apart[sets[:, :, None], sets[:, None, :]].sum(axis=(1, 2))
        terms = np.column_stack([rents[sets].sum(axis=1), ways[sets].sum(axis=1), spread])
        scores = terms / terms.sum(axis=0).clip(min=1e-9) @ _WEIGHTS
        unserved = (~servable[sets].any(axis=1)).sum(axis=1)
        order = np.lexsort((scores, unserved))
        share = math.comb(len(useful), size) / (2 ** len(useful) - 1)
        count = len(sets) if size == 1 else math.ceil(share * _PLANNED)
        yield from sets[order[unserved[order] == 0][:count]].tolist()
        kept = sets[order[:_GROWN]].tolist()


def there_and_back(supplies: Supplies, rows: Sequence[int]) -> Supply | None:
    """Lorries that each serve one of these points: as many as its nearest customers fill."""
    network, reach = supplies.network, supplies.reach
    ways = (reach.vans.outward + reach.vans.homeward)[rows]
    servable = reach.servable(reach.supplied, reach.collected)[rows]
    nearest = np.where(servable, ways, np.inf).argmin(axis=0).tolist()
    goods = defaultdict(list)
    for customer, k, delivered in zip(network.customers, nearest, reach.delivered, strict=True):
        goods[rows[k], bool(delivered)].append(customer)
    loads = {key: network.lorry_loads(customers) for key, customers in goods.items()}
    # Where a point has too few calls for its goods, the others may have to take them.
    crowded = max(loads.values()) > supplies.most_calls
    lorries, served = [], in_time(reach.first_call, reach.last_call)
    for row in rows:
        earliest = np.where(served[:, row], reach.first_call[:, row], np.inf).argmin()
        latest = np.where(served[:, row], reach.last_call[:, row], -np.inf).argmax()
        sender, taker = (network.terminals[k].stop for k in (earliest, latest))
        outs, backs = (
            supplies.most_calls if crowded else loads.get((row, each), 1) for each in (True, False)
        )
        chain = (supplies.points[row],)
        both = min(outs, backs) * (sender == taker and supplies.on_time(Lorry(taker, chain, chain)))
        lorries += [Lorry(sender, chain, chain)] * both + [Lorry(sender, chain)] * (outs - both)
        lorries += [Lorry(taker, (), chain)] * (backs - both)
    return supplies.of(lorry for lorry in lorries if supplies.on_time(lorry))


def chained(supplies: Supplies, supply: Supply) -> Supply:
    """Each lorry goes on to its nearest neighbour's calls, while everyone can still be served."""
    metres, waiting, done = supplies.network.metres, list(supply.lorries), list[Lorry]()
    while waiting:
        here = (done[-1].out or done[-1].back[::-1])[-1] if done else waiting[0].terminal
        waiting.sort(key=lambda lorry: metres[here, (lorry.out + lorry.back)[0]])
        done.append(waiting.pop(0))
        if len(done) > 1:
            for lorry in joined(done[-2], done[-1], reloading=supplies.most_trips > 1):
                if fewer := supplies.of([*done[:-2], lorry, *waiting]):
                    supply, done[-2:] = fewer, [lorry]
                    break
    return supply
