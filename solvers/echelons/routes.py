"""Phase 3: the jitted search routes the vans, and set partitioning recombines the routes it saw.

The second echelon becomes an ordinary instance, with a depot for each open point, whose shortest
plan is its cheapest:

- No road leads from a pickup to a delivery.
- A leg out of a depot is longer by a toll, which costs as much as a van.
- A leg from a depot to a delivery lasts until the goods have come, and one from a pickup back to
  a depot lasts so much longer that the depot's closing stands for the last pickup call.

That search knows one load and one trip for each vehicle. `loading` sees to the other rules.
"""

from collections.abc import Sequence

import numpy as np

from instances.echelons.model import Network
from instances.echelons.reach import horizon
from instances.model import Instance, Matrix, Stop, VehicleType
from solvers.alns.search import Search
from solvers.alns.settings import Settings
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.echelons.supply import Chain, Supply
from solvers.partition import recombine
from solvers.pool import Pool
from solvers.problem import build
from solvers.tour import Tour, join, split

_SHORTEST = Goal(0.0, by_distance=True)
_DEAREST_TOLL = 100
"""In longest legs. It stands for a van's cost where driving is free."""
_WARM, _HOT = 0.6, 1.2
_ITERATIONS_A_CUSTOMER = 130
"""Of each round, where there is time for several."""
_COLUMNS_A_CUSTOMER = 5


class Router:
    """Trips are written as paths, from a point and back to it.

    Unless `mixed`, each keeps to one wave, so that its load is right.
    """

    def __init__(self, network: Network, supply: Supply, seed: int, mixed: bool = True) -> None:
        rows = np.flatnonzero((supply.supplied < np.inf) | (supply.collected > -np.inf))
        self._depots = [network.points[row].stop for row in rows]
        self._stops = [*self._depots, *network.customers]
        self._place = {stop: place for place, stop in enumerate(self._stops)}
        hours = supply.supplied[rows], supply.collected[rows]
        problem = build(_instance(network, self._stops, *hours, mixed))
        self._search = Search(problem, Settings(), seed)
        homes = zip(supply.assigned, network.customers, strict=True)
        self._assigned = self._tour([(point, customer, point) for point, customer in homes])

    def sketch(self, paths: Sequence[Chain], budget: Budget) -> list[Chain]:
        """One anneal from what still holds of `paths`. It may leave customers out."""
        tour = self._tour(paths) if paths else self._assigned
        return self._paths(self._search.anneal(tour, _SHORTEST, budget, heat=_WARM))

    def refine(self, paths: Sequence[Chain], budget: Budget) -> list[Chain]:
        """Rounds that start afresh, with a van fewer or from the best; then a recombination."""
        search, pool, customers = self._search, Pool(), len(self._stops) - len(self._depots)
        best = search.anneal(self._tour(paths), _SHORTEST, Budget(iterations=0))
        rounds = max(round(budget.size / (_ITERATIONS_A_CUSTOMER * customers)), 1)
        for k in range(rounds):
            if (part := budget.between(0, 0.9).part(k, rounds)).over:
                continue
            start, heat, lineup = best, _WARM, None
            if k % 3 == 0:
                start, heat = self._assigned, _HOT
            elif k % 3 == 1 and len(routes := split(best)) > 1:
                # Left to itself, a search seldom gives up a van: each step towards that costs.
                routes.sort(key=lambda route: len(route[1]))
                del routes[k // 3 % len(routes)]
                start, heat, lineup = join(routes), _HOT, [len(routes)]
            tour = search.anneal(start, _SHORTEST, part, heat=heat, collector=pool, lineup=lineup)
            best = min(best, tour, key=self._rating)
        if not self._rating(best)[0]:
            columns = _COLUMNS_A_CUSTOMER * min(customers, 150)
            last = budget.between(0.9, 1)
            best = recombine(search.timer, pool.routes(), best, _SHORTEST, last, columns)
        return self._paths(best)

    def _rating(self, tour: Tour) -> tuple[int, float]:
        absent = len(self._stops) - len(self._depots) - int(np.count_nonzero(tour >= 0))
        return absent, float(self._search.timer.route_values(tour, _SHORTEST).sum())

    def _tour(self, paths: Sequence[Chain]) -> Tour:
        place = self._place
        kept = [path for path in paths if path[0] in place]
        return join((place[path[0]], [place[stop] for stop in path[1:-1]]) for path in kept)

    def _paths(self, tour: Tour) -> list[Chain]:
        return [tuple(self._stops[k] for k in (kind, *stops, kind)) for kind, stops in split(tour)]


def _instance(
    network: Network, stops: list[int], supplied: Matrix, collected: Matrix, mixed: bool
) -> Instance:
    fleet, depots, pace = network.secondary, len(supplied), 3.6 / network.secondary.speed_kmh
    bases, deliveries = slice(depots), slice(depots, depots + len(network.deliveries))
    pickups, customers = slice(deliveries.stop, None), slice(depots, None)
    metres = network.metres[np.ix_(stops, stops)].astype(np.float64)
    longest = metres.max(where=np.isfinite(metres), initial=1)
    metres[pickups, deliveries] = np.inf
    if not mixed:
        metres[deliveries, pickups] = np.inf
    daily = fleet.vehicle.daily_cost / (1 if mixed else 1 + fleet.trips)
    toll = min(1000 * daily / max(fleet.cost_per_km, 1e-12), _DEAREST_TOLL * longest)
    # A leg of no length takes no time, so each leg of a depot gains a metre.
    metres[bases, customers] += toll + 1
    metres[customers, bases] += 1
    seconds, closes = metres * pace, horizon(network)
    seconds[bases, deliveries] += supplied[:, None]
    seconds[pickups, bases] += closes - collected.clip(max=closes)
    metres[np.isinf(seconds)] = np.inf
    depot = Stop("", ready_s=-(toll + 1) * pace, due_s=closes + pace)
    places = (*[depot] * depots, *(network.stops[stop] for stop in stops[depots:]))
    return Instance(
        network.name,
        # Only the thesis's operators look at positions, and working them out takes time.
        tuple(Stop("", s.demand_kg, s.ready_s, s.due_s, s.service_s, xy=(0, 0)) for s in places),
        metres,
        depots=tuple(range(depots)),
        vehicles=(VehicleType(payload_kg=(1 + mixed) * fleet.vehicle.payload_kg),),
        min_speed_kmh=fleet.speed_kmh,
        max_speed_kmh=fleet.speed_kmh,
        least_seconds=seconds,
    )
