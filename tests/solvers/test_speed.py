import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog, minimize

from instances.errors import InfeasibleError
from instances.model import Stop
from solvers.checker import faults
from solvers.curve import Curve
from solvers.fuel import coefficients
from solvers.plan import Route

BOTH_SIDES = [Route((1, 2), ()), Route((3, 4), ())]


def convex_optimum(instance, litres_per_hour, most_hours=None):
    """The least litres + price × hours of the route 1, 2, …, n, by a general solver.

    Its variables, in hours, are the departure, each leg's drive and each wait. None if infeasible.
    """
    path = [*range(len(instance.stops)), 0]
    stops, legs = [instance.stops[i] for i in path[1:]], len(path) - 1
    metres, (engine, drag, weight) = (
        instance.metres[path[:-1], path[1:]],
        coefficients(instance.vehicles[0]),
    )
    least = metres / (instance.max_speed_kmh / 3.6)
    if instance.least_seconds is not None:
        least = np.maximum(least, instance.least_seconds[path[:-1], path[1:]] * (metres > 0))
    most = np.maximum(metres / (instance.min_speed_kmh / 3.6), least)
    loads = np.cumsum([stop.demand_kg for stop in stops][::-1])[::-1]
    hauling = weight * metres @ (instance.vehicles[0].curb_kg + loads)
    served = np.cumsum([0] + [stop.service_s for stop in stops[:-1]]) / 3600
    before = np.tril(np.ones((legs, legs)))
    starts = np.column_stack([np.ones(legs), before, before])
    duration = starts[-1] - np.eye(2 * legs + 1)[0]

    def value(x):
        seconds = np.maximum(3600 * x[1 : legs + 1], 1e-9)
        litres = hauling + (engine * seconds + drag * metres**3 / seconds**2).sum()
        slopes = litres_per_hour * duration
        slopes[1 : legs + 1] += 3600 * (engine - 2 * drag * metres**3 / seconds**3)
        return litres + litres_per_hour * (duration @ x + served[-1]), slopes

    ready, due = np.array([(stop.ready_s, stop.due_s) for stop in stops]).T / 3600
    longest = min(instance.longest_shift_s / 3600, most_hours or 1e3)
    rows = np.vstack([starts, -starts, -duration])
    room = np.r_[served - ready, due - served, longest - served[-1]]
    opens = instance.stops[0].ready_s / 3600
    bounds = [(opens, 1e3 if instance.free_departure else opens)]
    bounds += [*zip(least / 3600, most / 3600, strict=True), *[(0, 1e3)] * legs]
    # SLSQP can fail to reach the feasible region, so a linear program settles that.
    start = linprog(duration, -rows, room, bounds=bounds)
    if not start.success:
        return None
    limits = {"type": "ineq", "fun": lambda x: rows @ x + room, "jac": lambda x: rows}
    found = minimize(
        value,
        start.x,
        jac=True,
        method="SLSQP",
        bounds=bounds,
        constraints=limits,
        options={"ftol": 1e-11, "maxiter": 500},
    )
    assert (rows @ found.x + room).min() > -1e-7
    return found.fun


@pytest.mark.parametrize("capped", [False, True])
@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("shift", [False, True])
def test_speeds_agree_with_a_general_convex_solver(untidy, capped, free, shift):
    compared = 0
    for seed in range(60):
        instance = untidy(seed, 1 + seed % 7, capped=capped, free=free, shift=shift, in_order=True)
        price = (0, 2, 5.7, 11, 40)[seed % 5]
        route = Route(tuple(instance.customers), ())
        if (optimum := convex_optimum(instance, price)) is None:
            with pytest.raises(InfeasibleError):
                Curve(instance, [route])
            continue
        curve = Curve(instance, [route])
        plan = curve.at_price(price)
        assert faults(instance, plan) == []
        assert plan.fuel_l + price * plan.time_h == pytest.approx(optimum, rel=1e-6)
        hours = (curve.at_price(0).time_h + curve.at_price(math.inf).time_h) / 2 + 1e-7
        bounded = curve.within_hours(hours)
        assert faults(instance, bounded) == []
        assert bounded.time_h <= hours
        assert bounded.fuel_l == pytest.approx(convex_optimum(instance, 0, hours), rel=1e-5)
        compared += 1
    assert compared >= 20


@pytest.mark.parametrize(
    ("price", "kmh"), [(0, 55.19), (8 / 1.4, 75.5), (12.3, 90), (math.inf, 90)]
)
def test_the_price_of_time_sets_the_speed_on_an_open_road(tiny, price, kmh):
    east = Curve(tiny, BOTH_SIDES).at_price(price).routes[0]
    assert east.speeds_kmh == pytest.approx([kmh] * 3, abs=0.01)


def test_waiting_beats_driving_below_the_thriftiest_speed(tiny):
    # West1 is 30 km away and opens after an hour, which 30 km/h would just fill.
    west = Curve(tiny, BOTH_SIDES).at_price(math.inf).routes[1]
    assert west.speeds_kmh == pytest.approx([55.19, 90, 90], abs=0.01)


def test_free_departure_leaves_just_in_time(tiny):
    plan = Curve(replace(tiny, free_departure=True), BOTH_SIDES).at_price(math.inf)
    assert [route.departure_s for route in plan.routes] == pytest.approx([0, 3600 - 1200])
    assert plan.time_h == pytest.approx(300 / 90 + 4 * 600 / 3600)


def test_a_bound_on_litres_undoes_a_bound_on_hours(tiny):
    curve = Curve(tiny, BOTH_SIDES)
    plan = curve.within_hours(5.5)
    assert plan.time_h == pytest.approx(5.5)
    assert curve.within_litres(plan.fuel_l).time_h == pytest.approx(5.5)
    assert curve.within_hours(curve.at_price(math.inf).time_h - 0.001) is None
    assert curve.within_litres(curve.at_price(0).fuel_l - 0.001) is None
    assert curve.within_hours(math.inf) == curve.at_price(0)
    assert curve.within_litres(math.inf).time_h == pytest.approx(curve.at_price(math.inf).time_h)


def test_either_end_of_a_curve_is_within_its_own_totals(untidy):
    for seed in range(30):
        instance = untidy(seed, 5, in_order=True)
        curve = Curve(instance, [Route(tuple(instance.customers), ())])
        fastest, thriftiest = curve.at_price(math.inf), curve.at_price(0)
        assert curve.within_hours(fastest.time_h).fuel_l == pytest.approx(fastest.fuel_l)
        assert curve.within_litres(thriftiest.fuel_l).time_h == pytest.approx(thriftiest.time_h)


def test_routes_from_outside_are_checked_before_a_kernel_sees_them(tiny):
    for routes in ([Route((1, 99), ())], [Route((1, 1), ())], [Route((1,), (), vehicle="van")]):
        with pytest.raises(InfeasibleError, match="tiny"):
            Curve(tiny, routes)
    late = replace(tiny, stops=(*tiny.stops[:4], Stop("West2", due_s=3000)))
    with pytest.raises(InfeasibleError, match="Route 2 misses a window"):
        Curve(late, BOTH_SIDES)
