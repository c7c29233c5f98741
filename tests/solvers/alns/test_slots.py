import math
from dataclasses import replace

import numba
import numpy as np
import pytest

from solvers import sites
from solvers.alns.journal import undo
from solvers.alns.routes import refresh, take_out
from solvers.alns.search import Search
from solvers.alns.settings import Settings
from solvers.alns.slots import RUNNER_UP, best_slot
from solvers.alns.start import savings
from solvers.axis import Axis
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.problem import build
from solvers.tour import join, split
from tests.seeded_instances import city, vans


@numba.njit
def cheapest_slot(problem, state, memory, customer):
    route = state.nodes[customer].route
    take_out(state, customer)
    cost = math.nan
    if refresh(problem, state, route, False):
        cost = best_slot(problem, state, customer, RUNNER_UP, 0.0, math.inf)[1]
    undo(state, memory)
    return cost


@pytest.mark.parametrize("make", [city, vans])
def test_screening_never_hides_the_cheapest_slot(make):
    for seed in range(8):
        instance = make(seed)
        roomy = tuple(replace(stop, capacity_kg=math.inf) for stop in instance.stops)
        instance = replace(instance, stops=roomy, vehicles=instance.vehicles[-1:])
        axis = Axis.of_cost(instance)
        search, goal = Search(build(instance, axis=axis), Settings(), 1), Goal(axis.last_price)
        problem, payload = search.problem, instance.vehicles[0].payload_kg
        tour = savings(problem)
        search.anneal(tour, goal, Budget(0))

        def value(kind, stops, search=search, goal=goal, payload=payload):
            if search.problem.stops["demand"][stops].sum() > payload:
                return math.inf
            return search.timer.route_values(join([(kind, stops)]), goal)[0] if stops else 0.0

        for customer in instance.customers:
            routes = split(sites.driven(problem, tour))
            rest = [(kind, [i for i in stops if i != customer]) for kind, stops in routes]
            rest += [(kind, []) for kind in np.flatnonzero(sites.open_sites(problem, tour))]
            costs = [
                value(kind, [*stops[:i], customer, *stops[i:]]) - value(kind, stops)
                for kind, stops in rest
                for i in range(len(stops) + 1)
            ]
            found = cheapest_slot(problem, search._state, search._memory, customer)
            assert found == pytest.approx(min(costs), rel=1e-6, abs=1e-6)
