"""Cities: proven optima, paths against Dijkstra, the spread of seeds, and what exact paths save."""

import time
from dataclasses import replace
from statistics import mean

import numpy as np

from benchmarks.fine_grid import least_values, per_metre
from benchmarks.inputs import side_by_side
from benchmarks.report import Row
from instances.city.generator import LAYOUTS, generate_city
from instances.city.paths import path_table
from instances.city.plane import taxicab_metres
from instances.model import Instance
from moo.request import Request
from moo.run import run as run_search
from solvers.checker import faults
from solvers.curve import Curve
from solvers.plan import Plan

_STREET_M = 50
_PRESET = "p-l-halns"


def run(quick: bool) -> list[Row]:
    seeds, seconds = (2, 1) if quick else (10, 10)
    cities = {layout: generate_city(100, 1, layout=layout) for layout in LAYOUTS}
    rows = [_timing(generate_city(100)), _dijkstra(), _optima(3 if quick else 20)]
    rows.append(_saving_on_all_legs(cities["random"]))
    for layout, city in cities.items():
        requests = [Request("alns", "cost", seconds, seed=seed) for seed in range(seeds)]
        requests.append(replace(requests[0], preset=_PRESET))
        *plans, papers = side_by_side(_solve, [(city, request) for request in requests])
        where = f"{layout}, 100 customers, {seconds} s"
        rows += [
            _spread(where, plans),
            Row(
                f"The default against `{_PRESET}`, {where}",
                "",
                f"£{plans[0].cost:,.2f} against £{papers.cost:,.2f}; "
                f"{plans[0].fuel_l:.1f} L against {papers.fuel_l:.1f} L",
                None,
            ),
            _saving(layout, city, min(plans, key=lambda plan: plan.cost)),
        ]
    return rows


def small_city(seed: int) -> Instance:
    """Demands are tripled, so that the fleet matters, and no depot holds more than 60% of them.

    With an odd seed depots cost a hundredth, so that the routes bear on which of them open.
    """
    city = generate_city(8 + seed % 3, seed, layout=[*LAYOUTS][seed // 3 % 3], candidates=4)
    demand = 3 * sum(stop.demand_kg for stop in city.stops)
    stops = tuple(
        replace(stop, demand_kg=3 * stop.demand_kg)
        if stop.opening_cost is None
        else replace(
            stop,
            opening_cost=stop.opening_cost / (100 if seed % 2 else 1),
            capacity_kg=0.6 * demand * stop.capacity_kg / 15_000,
        )
        for stop in city.stops
    )
    return replace(city, stops=stops)


def _solve(case: tuple[Instance, Request]) -> Plan:
    result = run_search(*case)
    plan = result.plans[0]
    if case[1].method == "exact" and not result.proven:
        raise AssertionError(f"{case[0].name}: no optimum was proven in time.")
    if found := faults(case[0], plan):
        raise AssertionError(f"{case[0].name}: {found}")
    return plan


def _timing(city: Instance) -> Row:
    started = time.perf_counter()
    most = path_table(city).shape[2]
    seconds = time.perf_counter() - started
    measured = f"{seconds:.2f} s; at most {most} paths a leg"
    return Row(
        f"Exact paths between {len(city.stops)} stops", "under 0.5 s", measured, seconds < 0.5
    )


def _dijkstra() -> Row:
    city = generate_city(25)
    corners = _STREET_M * np.round(np.array([stop.xy for stop in city.stops]) / _STREET_M)
    stops = tuple(replace(s, xy=(x, y)) for s, (x, y) in zip(city.stops, corners, strict=True))
    city = replace(city, stops=stops, metres=taxicab_metres(stops))
    legs, gaps = city.metres > 0, []
    for vehicle in city.vehicles:
        for load, time_price in ((0, 0), (vehicle.payload_kg, 0), (vehicle.payload_kg / 2, 0.002)):
            values = per_metre(city, vehicle, load, time_price)
            ours = (path_table(city) @ values).min(axis=2)
            gaps += [*np.abs(ours[legs] / least_values(city, values, _STREET_M)[legs] - 1)]
    return Row(
        f"Exact paths against Dijkstra, with a street every {_STREET_M} m",
        "equal",
        f"{len(gaps):,} legs differ by at most {max(gaps):.0e} of their cost",
        bool(max(gaps) < 1e-9),
    )


def _optima(count: int) -> Row:
    cities = [small_city(seed) for seed in range(count)]
    proven, found = (
        side_by_side(_solve, [(city, request) for city in cities])
        for request in (Request("exact", "cost", 60), Request("alns", "cost", 2))
    )
    hits = sum(abs(ours.cost - best.cost) < 1e-4 for ours, best in zip(found, proven, strict=True))
    what = "Cities of 8 to 10 customers and 4 small candidates, 2 s"
    return Row(what, "every optimum", f"{hits} of {count}", hits == count)


def _spread(where: str, plans: list[Plan]) -> Row:
    """Depots are most of the cost, so the spread of the rest is given too."""
    totals, rest = [plan.cost for plan in plans], [plan.cost - plan.depot_cost for plan in plans]
    spread, litres = max(totals) / min(totals) - 1, [plan.fuel_l for plan in plans]
    return Row(
        f"{len(plans)} seeds, {where}",
        "within 0.5% of each other",
        f"{spread:.3%} around £{mean(totals):,.2f}; "
        f"{max(rest) / min(rest) - 1:.2%} without depots; {min(litres):.1f} to {max(litres):.1f} L",
        spread <= 0.005,
    )


def _saving(layout: str, city: Instance, plan: Plan) -> Row:
    exact, three, shortest = (
        Curve(replace(city, path_rule=rule), plan.routes, open_depots=plan.open_depots).at_price(0)
        for rule in ("exact", "three", "shortest")
    )
    measured = "; ".join(
        f"{1 - exact.fuel_l / other.fuel_l:.2%} of the fuel against {name}"
        for name, other in (("three paths", three), ("the shortest", shortest))
    )
    return Row(f"What exact paths save on the same routes, {layout}", "", measured, None)


def _saving_on_all_legs(city: Instance) -> Row:
    """A plan's legs are short, and seldom gain by a detour. These are all legs, long ones too."""
    values, legs = per_metre(city, city.vehicles[0], 0, 0), city.metres > 0
    exact, three, shortest = (
        (path_table(replace(city, path_rule=rule)) @ values).min(axis=2)[legs]
        for rule in ("exact", "three", "shortest")
    )
    measured = "; ".join(
        f"against {name}, less fuel on {np.mean(saved > 1e-9):.1%} of legs, by up to "
        f"{saved.max():.1%}, and {1 - exact.sum() / other.sum():.2%} over all"
        for name, other in (("three paths", three), ("the shortest", shortest))
        for saved in [1 - exact / other]
    )
    what = f"What exact paths save between any two stops, empty {city.vehicles[0].name}"
    return Row(what, "", measured, None)
