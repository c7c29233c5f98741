"""Which kind of vehicle a route should have, after Koç, Bektaş, Jabali and Laporte (2014)."""

import math

from solvers.alns.state import NOWHERE, State
from solvers.driving import metre_charge
from solvers.fuel import cruising_pace, value_per_metre
from solvers.jit import Record, inline, kernel, unsigned
from solvers.problem import SLACK, Problem


@inline
def reset_kinds(problem: Problem, state: State) -> None:
    """Value each kind by the goal that `state.run` holds, with none in use."""
    run = state.run
    for i in range(len(state.kinds)):
        kind, vehicle = state.kinds[i], problem.fleet[i]
        kind.used, kind.cruise = 0, cruising_pace(problem.rules, vehicle, run.price)
        kind.stock, kind.rate, kind.haul, kind.toll = vehicle.stock, 1.0, 0.0, 0.0
        if not run.by_distance:
            empty = value_per_metre(vehicle, kind.cruise, run.price) + vehicle.weight * vehicle.curb
            kind.rate = empty + metre_charge(vehicle, run.price)
            kind.haul, kind.toll = vehicle.weight, run.price * vehicle.fee


@inline
def is_spare(state: State, kind: int) -> bool:
    counted = state.kinds[state.kinds[kind].type]
    return counted.used < counted.allowed


@inline
def has_stock(state: State, kind: int, load: float) -> bool:
    """Whether that kind's depot can send out so much more."""
    return state.kinds[state.kinds[kind].home].stock >= load - SLACK / 2


@inline
def book(state: State, kind: int, vehicles: int, load: float) -> None:
    """Count so many more vehicles of a kind as in use, and so much more load as sent out."""
    kinds = state.kinds
    kinds[unsigned(kinds[kind].type)].used += vehicles
    kinds[unsigned(kinds[kind].home)].stock -= load


@inline
def change_kind(state: State, route: Record, kind: int) -> None:
    if kind != route.kind:
        book(state, route.kind, -min(route.size, 1), -route.load)
        book(state, kind, min(route.size, 1), route.load)
        route.kind = kind


@inline
def open_road_value(state: State, kind: int, metres: float, hauled: float) -> float:
    """The least that a route can cost on that kind, apart from its service time."""
    rates = state.kinds[kind]
    return rates.rate * metres + rates.haul * hauled + rates.toll


@kernel
def cheapest_spare(
    problem: Problem, state: State, like: int, load: float, metres: float, hauled: float
) -> tuple[int, float]:
    """The spare kind that carries `load` at the least open-road value, if any, and that value.

    It is at the same depot as the kind `like`.
    """
    chosen, least, home = NOWHERE, math.inf, state.kinds[like].home
    for kind in range(home, home + state.run.types):
        vehicle = problem.fleet[kind]
        if load <= vehicle.payload + SLACK and metres <= vehicle.range and is_spare(state, kind):
            value = open_road_value(state, kind, metres, hauled)
            if value < least:
                chosen, least = kind, value
    return chosen, least


@inline
def kind_for(problem: Problem, state: State, route: Record, demand: float) -> tuple[int, float]:
    """The kind for a route with `demand` more aboard, and about what the change would cost.

    A route keeps its vehicle while that has room. The cost is infinite if no spare one has.
    """
    if route.room >= demand - SLACK:
        return route.kind, 0.0
    load = route.load + demand
    kind, value = cheapest_spare(problem, state, route.kind, load, route.metres, route.hauled)
    return kind, value - open_road_value(state, route.kind, route.metres, route.hauled)


@inline
def lone_kind(state: State, customer: int, demand: float) -> tuple[int, float]:
    """The best spare kind for a route to `customer` alone, if any, and that route's value."""
    chosen, least = NOWHERE, math.inf
    for i in range(state.run.homes):
        home = state.kinds[i].open_home
        for kind in range(home, home + state.run.types):
            value = state.alone[customer, unsigned(kind)]
            if value < least and is_spare(state, kind) and has_stock(state, kind, demand):
                chosen, least = kind, value
    return chosen, least
