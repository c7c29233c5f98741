import math
import random

import pytest

from instances.echelons.generator import LAYOUTS, generate_network
from instances.errors import InputError
from solvers.echelons.checker import faults
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Trip, Visit


def direct_plan(network):
    """A van for each customer, and lorries that each make one call, as early or late as can be."""
    stops, lorry_s, van_s = (
        network.stops,
        *map(network.seconds, (network.primary, network.secondary)),
    )
    links = [(t.stop, p.stop) for t in network.terminals for p in network.points]
    lorries, vans, hand_overs, loads = [], [], [], {}
    for customer in sorted(network.customers, key=lambda i: -stops[i].demand_kg):
        hub, point = min(links, key=lambda link: lorry_s[link] + van_s[link[1], customer])
        stop, haul, hop = stops[customer], lorry_s[hub, point], van_s[point, customer]
        wave, call_s = (
            "delivery" if customer in network.deliveries else "pickup",
            stops[point].service_s,
        )
        leaves = stops[hub].ready_s if wave == "delivery" else stops[hub].due_s - 2 * haul - call_s
        call = Visit(point, wave, leaves + haul, leaves + haul, leaves + haul + call_s)
        out = call.departure_s if wave == "delivery" else 0
        start = max(out + hop, stop.ready_s)
        visit = Visit(customer, wave, out + hop, start, start + stop.service_s)
        van = Trip(len(vans), point, out, (visit,), visit.departure_s + hop)
        room = network.primary.vehicle.payload_kg - stop.demand_kg
        fitting = (t.vehicle for t in lorries if t.visits == (call,) and loads[t.vehicle] <= room)
        if (lorry := next(fitting, len(lorries))) == len(lorries):
            lorries.append(Trip(lorry, hub, leaves, (call,), call.departure_s + haul))
        loads[lorry] = loads.get(lorry, 0) + stop.demand_kg
        times = (out, out) if wave == "delivery" else (van.return_s, call.start_s)
        hand_overs.append(HandOver(point, wave, lorry, 0, len(vans), (customer,), *times))
        vans.append(van)

    def echelon(trips, fleet, sites):
        km = sum(2 * network.metres[trip.base, trip.visits[0].stop] for trip in trips) / 1000
        rent = sum(s.opening_cost for s in sites if any(trip.base == s.stop for trip in trips))
        hire = len(trips) * fleet.vehicle.daily_cost
        return Echelon(tuple(trips), km, rent, hire, km * fleet.cost_per_km)

    primary = echelon(lorries, network.primary, network.terminals)
    return EchelonPlan(primary, echelon(vans, network.secondary, network.points), tuple(hand_overs))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_generated_network_has_a_plan(layout):
    pick = random.Random(layout).choice
    for seed in range(40):
        sizes = {"points": pick([1, 2, 5, 20]), "terminals": pick([1, 1, 5])}
        rules = {"capacities": pick([True, False]), "window_h": pick([0.25, 1.1, 3, 5])}
        network = generate_network(layout, pick([1, 9, 64]), seed, **sizes, **rules)
        assert faults(network, direct_plan(network)) == [], network.name


@pytest.mark.parametrize(
    ("nodes", "pickups", "deliveries"), [(15, 7, 2), (35, 20, 9), (70, 39, 25)]
)
def test_the_sizes_are_those_of_the_thesis(nodes, pickups, deliveries):
    network = generate_network("SI2", nodes - 6)
    sizes = (network.stops, network.points, network.pickups, network.deliveries)
    assert tuple(map(len, sizes)) == (nodes, 5, pickups, deliveries)


def test_customers_lie_in_clusters_a_ring_or_a_quarter_ring():
    def homes(layout):
        network = generate_network(layout, 200)
        return [network.stops[i].xy for i in network.customers]

    def cells(places):
        return len({(x // 15e3, y // 15e3) for x, y in places})

    clusters, ring, quarter = map(homes, LAYOUTS)
    assert min(math.hypot(*place) for place in (*clusters, *ring, *quarter)) > 30e3
    assert cells(clusters) < 0.6 * cells(ring)
    assert len({(x > 0, y > 0) for x, y in ring}) == 4
    assert all(x >= 0 and y >= 0 for x, y in quarter)


def test_the_seed_fixes_the_network():
    first, again, other = (generate_network(seed=seed).fingerprint for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    "options", [{"layout": "SI1"}, {"customers": 0}, {"seed": -1}, {"window_h": math.nan}]
)
def test_options_out_of_range_are_refused(options):
    with pytest.raises(InputError, match=r"no layout|must be from"):
        generate_network(**options)
