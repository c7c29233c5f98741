"""Tiny networks with all that real ones have and more, and their optima by trying every plan."""

import math
from itertools import pairwise, permutations, product

import numpy as np

from instances.echelons.model import Fleet, Network, Site
from instances.model import Stop, VehicleType


def untidy_network(seed, customers=3):
    """Roads can be one-way, missing, of no length or slower than a detour. Some have no plan."""
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    terminals, points, deliveries = pick(1, 2), 2, pick(0, 1, 1, 2, 2, customers)
    stops = [Stop(f"T{i}", 0, pick(0, 600), pick(9000, 14000, math.inf)) for i in range(terminals)]
    stops += [Stop(f"P{i}", service_s=pick(0, 300)) for i in range(points)]
    for i in range(customers):
        ready = pick(0, 2000, 5000)
        due = ready + pick(1500, 4000, 4000, math.inf)
        stops.append(Stop(f"C{i}", pick(0, 40, 60, 90), ready, due, pick(0, 200)))
    places = rng.integers(0, 4, (len(stops), 2)) * 4000.0
    metres = np.linalg.norm(places[:, None] - places, axis=2)
    if pick(True, False):
        metres *= rng.choice([1, 1, 1.3, 3], metres.shape)
        metres[rng.random(metres.shape) < 0.1] = math.inf
        np.fill_diagonal(metres, 0)
    first = terminals + points
    lorry = VehicleType("lorry", payload_kg=pick(100, 1000), daily_cost=pick(0, 30))
    van = VehicleType("van", payload_kg=pick(100, 1000), daily_cost=pick(0, 20, 20))
    return Network(
        f"untidy-{seed}",
        tuple(stops),
        metres,
        tuple(Site(i, pick(0, 10)) for i in range(terminals)),
        tuple(Site(i, pick(0, 5)) for i in range(terminals, first)),
        tuple(range(first, first + deliveries)),
        tuple(range(first + deliveries, len(stops))),
        Fleet(lorry, 50, pick(0.2, 1), pick(1, 2, 3)),
        Fleet(van, 30, pick(0, 1, 1, 1), pick(1, 2, 3)),
        calls=pick(None, 1, 2),
    )


def least_cost(network, allowed=lambda vans: True):
    """Infinite if there is no plan. A visit is a stop and the customers whose goods it handles."""
    best, homes = math.inf, [(c, (c,)) for c in network.customers]
    for cost, vans in sorted(_echelons(network, homes, network.secondary, network.points)):
        if cost >= best:
            break
        if not (allowed(vans) and _in_time(network, [], vans)):
            continue
        for calls in _calls(network, vans):
            for more, lorries in _echelons(network, calls, network.primary, network.terminals):
                if cost + more < best and _in_time(network, lorries, vans):
                    best = cost + more
    return best


def _groupings(items):
    if not items:
        yield []
        return
    for rest in _groupings(items[1:]):
        yield [(items[0],), *rest]
        for k, group in enumerate(rest):
            yield [*rest[:k], (items[0], *group), *rest[k + 1 :]]


def _calls(network, vans):
    point = {c: base for base, trips in vans for trip in trips for c, _ in trip}
    for groups in _groupings(network.customers):
        kinds = [{(point[c], c in network.pickups) for c in group} for group in groups]
        if all(len(kind) == 1 and kinds.count(kind) <= network.call_limit for kind in kinds):
            yield [(point[group[0]], group) for group in groups]


def _echelons(network, visits, fleet, sites):
    rents = {site.stop: site.opening_cost for site in sites}
    for groups in _groupings(visits):
        days = [list(product(rents, _days(network, group, fleet))) for group in groups]
        for vehicles in product(*days):
            paths = [(b, *(s for s, _ in trip), b) for b, trips in vehicles for trip in trips]
            metres = sum(network.metres[leg] for path in paths for leg in pairwise(path))
            if metres < math.inf:
                fixed = sum(rents[base] for base in {base for base, _ in vehicles})
                fixed += fleet.vehicle.daily_cost * len(vehicles)
                yield fixed + fleet.cost_per_km * metres / 1000, vehicles


def _days(network, visits, fleet):
    def sound(trip):
        goods = [c for _, customers in trip for c in customers]
        waves = [c in network.pickups for c in goods]
        loads = (
            sum(network.stops[c].demand_kg for c in goods if c in wave)
            for wave in (network.deliveries, network.pickups)
        )
        return waves == sorted(waves) and max(loads) <= fleet.vehicle.payload_kg

    for order, breaks in product(permutations(visits), product((0, 1), repeat=len(visits) - 1)):
        cuts = [0, *(k for k, cut in enumerate(breaks, 1) if cut), len(order)]
        trips = [order[a:b] for a, b in pairwise(cuts)]
        if len(trips) <= fleet.trips and all(map(sound, trips)):
            yield trips


def _in_time(network, lorries, vans):
    """Every rule of time says that one event is at least so long after another, or after zero."""
    stops, lags, limits = network.stops, [], {}
    for fleet, vehicles in ((network.primary, lorries), (network.secondary, vans)):
        seconds = network.seconds(fleet)
        for base, trips in vehicles:
            back = "zero"
            for trip in trips:
                leaves = ("leaves", trip)
                lags += [(back, leaves, 0), ("zero", leaves, stops[base].ready_s)]
                back = ("back", trip)
                events = [(leaves, base), *((visit, visit[0]) for visit in trip), (back, base)]
                for (one, i), (other, j) in pairwise(events):
                    lags.append((one, other, seconds[i, j] + stops[i].service_s * (i != base)))
                    lags.append(("zero", other, stops[j].ready_s))
                    limits[other] = stops[j].due_s
                for stop, goods in trip:
                    for c in goods:
                        if vehicles is vans:
                            lags.append((c, leaves, 0) if c in network.deliveries else (back, c, 0))
                        elif c in network.deliveries:
                            lags.append(((stop, goods), c, stops[stop].service_s))
                        else:
                            lags.append((c, (stop, goods), 0))
    times = {}
    for _ in lags:
        before = dict(times)
        for one, other, lag in lags:
            times[other] = max(times.get(other, 0), times.get(one, 0) + lag)
        if any(times[event] > due + 1e-6 for event, due in limits.items()):
            return False
        if times == before:
            return True
    return False
