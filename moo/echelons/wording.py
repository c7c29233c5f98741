"""Networks and their plans in the words that the terminal, the pages and the files all use."""

from collections import Counter

from instances.echelons.model import Network
from instances.wording import counted
from moo.echelons.result import NetworkPlan, NetworkResult
from solvers.echelons.emissions import Leg, legs

_FUEL_NOTE = (
    "Fuel and CO₂ are estimates by the CMEM model, at each fleet's one speed. The search "
    "minimises cost alone."
)


def outline(network: Network) -> list[str]:
    deliveries = len(network.deliveries)
    return [
        f"{deliveries:,} {'delivery' if deliveries == 1 else 'deliveries'}",
        counted(len(network.pickups), "pickup"),
        counted(len(network.points), "reloading point"),
        counted(len(network.terminals), "terminal"),
    ]


def vehicle_name(network: Network, echelon: str, number: int) -> str:
    """`Van 3`, for the `number` 2. Where both fleets have one name, the echelon's stands in."""
    names = {"primary": network.primary.vehicle.name, "secondary": network.secondary.vehicle.name}
    name = names[echelon] if len({n.casefold() for n in names.values()} - {""}) == 2 else echelon
    return f"{name[:1].upper()}{name[1:]} {number + 1}"


def trip_names(network: Network, plan: NetworkPlan, echelon: str) -> list[str]:
    """`Van 3`, or `Van 3, trip 2` for a vehicle that makes several."""
    vehicles = [trip.vehicle for trip in getattr(plan, echelon).trips]
    totals, seen, names = Counter(vehicles), Counter[int](), []
    for vehicle in vehicles:
        seen[vehicle] += 1
        trip = f", trip {seen[vehicle]}" if totals[vehicle] > 1 else ""
        names.append(vehicle_name(network, echelon, vehicle) + trip)
    return names


def named_trips(network: Network, plan: NetworkPlan, echelon: str) -> list[tuple[str, list[Leg]]]:
    names = trip_names(network, plan, echelon)
    return list(zip(names, legs(network, plan.schedule, echelon), strict=True))


def proof(result: NetworkResult) -> str:
    """What the exact method has shown, if anything."""
    if result.proven:
        return "Proven optimal."
    if result.bound is None or result.gap is None:
        return ""
    if not result.bound:
        return "Not proven: the search ended before the exact method had a lower bound."
    bound = f"the lower bound is {result.bound:,.2f}, a gap of {result.gap:.2%}."
    if result.schemes:
        return f"Not proven, since schemes may cut off the optimum. Under them, {bound}"
    return f"Not proven: {bound}"


def notes(network: Network, result: NetworkResult) -> list[str]:
    return [note for note in (proof(result), network.distance_note, _FUEL_NOTE) if note]
