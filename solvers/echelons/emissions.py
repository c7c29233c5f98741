"""The legs of a plan for two echelons, with their fuel by the CMEM model.

Fuel is an estimate and no part of the cost: each vehicle drives at its fleet's one speed, with the
goods then on board, and burns nothing while it stands.
"""

from typing import NamedTuple

from instances.echelons.model import Fleet, Network
from solvers.echelons.plan import EchelonPlan, Trip, Visit
from solvers.itinerary import rates_of

ECHELONS = ("primary", "secondary")
"""A network's fleets and a plan's echelons both go by these names."""


class Leg(NamedTuple):
    origin: int
    destination: int
    metres: float
    load_kg: float
    departure_s: float
    arrival_s: float
    fuel_l: float
    visit: Visit | None
    """What is done at its end; None on the way back to the base."""


class Footprint(NamedTuple):
    fuel_l: float
    co2_kg: float
    time_h: float
    """From each trip's departure to its return, waiting and service included."""


def legs(network: Network, plan: EchelonPlan, echelon: str) -> list[list[Leg]]:
    """The legs of each trip of `echelon`, in a plan that has passed its check."""
    fleet, trips = getattr(network, echelon), getattr(plan, echelon).trips
    if echelon == "secondary":
        goods = [[network.stops[visit.stop].demand_kg for visit in trip.visits] for trip in trips]
    else:
        goods = [[0.0] * len(trip.visits) for trip in trips]
        for each in plan.hand_overs:
            goods[each.primary][each.call] += sum(
                network.stops[i].demand_kg for i in each.customers
            )
    return [_drive(network, fleet, *pair) for pair in zip(trips, goods, strict=True)]


def footprint(network: Network, plan: EchelonPlan, echelon: str) -> Footprint:
    trips = legs(network, plan, echelon)
    litres = sum(leg.fuel_l for trip in trips for leg in trip)
    seconds = sum(trip[-1].arrival_s - trip[0].departure_s for trip in trips)
    return Footprint(litres, litres * network.prices.co2_kg_per_l, seconds / 3600)


def _drive(network: Network, fleet: Fleet, trip: Trip, goods: list[float]) -> list[Leg]:
    """`goods` are the kilograms that each visit sets down or takes on."""
    rates, kmh = rates_of(fleet.vehicle), fleet.speed_kmh
    changes = [kg if v.wave == "pickup" else -kg for v, kg in zip(trip.visits, goods, strict=True)]
    load = sum(-kg for kg in changes if kg < 0)
    here, left_s, driven = trip.base, trip.departure_s, []
    for visit, change in zip((*trip.visits, None), (*changes, 0.0), strict=True):
        there, arrival_s = (visit.stop, visit.arrival_s) if visit else (trip.base, trip.return_s)
        metres = 0.0 if here == there else network.metres.item(here, there)
        hauled = (fleet.vehicle.curb_kg + load) * metres
        litres = sum(rates.litres(3.6 * metres / kmh, hauled, kmh * kmh * metres, metres))
        driven.append(Leg(here, there, metres, load, left_s, arrival_s, litres, visit))
        if visit:
            here, left_s, load = there, visit.departure_s, max(load + change, 0.0)
    return driven
