"""The mixed-integer program of the thesis's chapters 2 and 6, on HiGHS.

`Arcs` routes each echelon. Here the two are tied together: whose goods go with which call (the
thesis's v), and when they change hands. Times are in hours.
"""

import math
from collections import Counter
from itertools import pairwise, product
from typing import Any

import numpy as np

from instances.echelons.model import WAVES, Fleet, Network, Wave
from instances.echelons.reach import SLACK, Reach, horizon
from solvers.budget import Budget
from solvers.echelons.arcs import BASE, Arcs, Node
from solvers.echelons.plan import EchelonPlan, Options
from solvers.echelons.schemes import Schemes
from solvers.echelons.timetable import Duty, Task, timetable
from solvers.highs import apart
from solvers.highs.builder import Builder, Terms

_MOST_NODES = 2**31 - 1
_OPTIONS: dict[str, Any] = {
    "mip_rel_gap": 1e-7,
    # These cost more time than they save.
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
}
_NO_HEURISTICS: dict[str, Any] = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False
    for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}


def count_arcs(network: Network) -> int:
    """About how many arcs the program has, before windows rule any out."""
    calls, points = 2 * len(network.points) * network.call_limit, len(network.points)
    first = len(network.terminals) * calls**2 * min(network.primary.trips, 2)
    return first + points * len(network.customers) ** 2 * min(network.secondary.trips, 2)


class Program:
    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._builder, self._reach = network, Builder(), Reach(network)
        builder, reach, last = self._builder, self._reach, horizon(network)
        schemes = Schemes(network, options)
        self._calls = [
            (point, wave)
            for point, wave in product(range(len(network.points)), WAVES)
            for _ in range(min(network.call_limit, len(network.customers_in(wave))))
        ]
        points = [point for point, _ in self._calls]
        calls = [Node(network.points[point].stop, wave) for point, wave in self._calls]
        hours = reach.first_call[:, points], reach.last_call[:, points].clip(max=last)
        self._lorries = Arcs(builder, network, network.primary, network.terminals, calls, hours)
        homes = [Node(stop, wave) for wave in WAVES for stop in network.customers_in(wave)]
        earliest, latest = reach.windows(reach.supplied, reach.collected)
        hours = earliest, latest.clip(max=last)
        self._vans = Arcs(
            builder, network, network.secondary, network.points, homes, hours, schemes.bans
        )
        self._carried: dict[tuple[int, int], int] = {}
        """By customer and call, whether the goods go with it."""
        self._assign()
        self._keep_terminal_hours()
        self._synchronise(last / 3600)
        for wave in WAVES:
            self._limit_loads(wave)
        self._demand_trips()
        schemes.impose(builder, self._vans)

    def size(self) -> tuple[int, int]:
        """The numbers of columns and rows."""
        program = self._builder.program(1.0, set(), {})
        return np.size(program.costs), np.size(program.row_bounds[0])

    def solve(self, known: EchelonPlan | None, budget: Budget) -> tuple[EchelonPlan | None, float]:
        """The best plan found and a bound on any. HiGHS starts from `known`, if that is allowed."""
        columns = self._columns_of(known) if known else set()
        scale = known.cost / 1000 if known and known.cost else 1.0
        nodes = _MOST_NODES if budget.iterations is None else min(budget.iterations, _MOST_NODES)
        options = _OPTIONS | {"mip_max_nodes": nodes} | (_NO_HEURISTICS if columns else {})
        program = self._builder.program(scale, columns, options)
        ones, bound = apart.solve(program, lambda: budget.over)
        return self._plan(set(np.asarray(program.integers)[ones].tolist())), bound * scale

    def _assign(self) -> None:
        """Each customer is visited once, from the point whose call has their goods."""
        builder, lorries, vans = self._builder, self._lorries, self._vans
        for j, (_, wave) in enumerate(vans.nodes):
            builder.row(1, vans.visits(j), 1)
            for point in sorted({arc.base for arc in vans.into[j]}):
                calls = [c for c, call in enumerate(self._calls) if call == (point, wave)]
                for c in calls:
                    self._carried[j, c] = builder.binary(0)
                    builder.row(0, [*lorries.visits(c), (self._carried[j, c], -1)])
                shares = [(self._carried[j, c], -1.0) for c in calls]
                builder.row(0, vans.visits(j, point) + shares, 0)
        for c, (point, _) in enumerate(self._calls):
            builder.row(0, [(vans.opened[point], 1), *lorries.visits(c, factor=-1)])
            builder.row(0, [(v, 1) for _, v in self._goods_of(c)] + lorries.visits(c, factor=-1))
        for c, d in pairwise(range(len(self._calls))):
            if self._calls[c] == self._calls[d]:
                builder.row(0, lorries.visits(c) + lorries.visits(d, factor=-1))

    def _goods_of(self, call: int) -> list[tuple[int, int]]:
        """The customers whose goods may go with `call`, each with the column that says so."""
        customers = range(len(self._vans.nodes))
        return [(j, self._carried[j, call]) for j in customers if (j, call) in self._carried]

    def _keep_terminal_hours(self) -> None:
        """The calls' windows allow for shortcuts, so a first or last leg may need more time."""
        network, lorries = self._network, self._lorries
        hours = network.seconds(network.primary) / 3600
        for c, (stop, _) in enumerate(lorries.nodes):
            late, early = lorries.start(c), lorries.start(c, -1)
            for arc in lorries.into[c]:
                home = lorries.sites[arc.base].stop
                leaves = network.stops[home].ready_s / 3600 + hours[home, stop]
                late += lorries.among([arc], -leaves) if arc.tail == BASE else []
            for arc in lorries.out[c]:
                home, latest = lorries.sites[arc.base].stop, lorries.latest[arc.base, c]
                if arc.head == BASE:
                    back = network.stops[home].due_s / 3600 - hours[stop, home]
                    latest = min(latest, back - lorries.service[c])
                early += lorries.among([arc], latest)
            self._builder.row(0, late)
            self._builder.row(0, early)

    def _synchronise(self, last: float) -> None:
        """A customer's `moment` is when their trip leaves or, for a pickup, when it is back."""
        builder, lorries, vans, reach = self._builder, self._lorries, self._vans, self._reach
        hours = self._network.seconds(self._network.secondary) / 3600
        moments = [builder.column(0, 0, last) for _ in vans.nodes]
        for j, (stop, wave) in enumerate(vans.nodes):
            between: Terms = []
            for arc in vans.into[j] if wave == "delivery" else vans.out[j]:
                home, end = vans.sites[arc.base].stop, arc.reloads or BASE in (arc.tail, arc.head)
                if wave == "delivery":
                    way = hours[home, stop] if end else reach.vans.outward[arc.base, j] / 3600
                else:
                    direct = vans.service[j] + hours[stop, home]
                    way = direct if end else reach.vans.homeward[arc.base, j] / 3600
                between += vans.among([arc], -way)
            sign = 1 if wave == "delivery" else -1
            builder.row(0, [*vans.start(j, sign), (moments[j], -sign), *between])
        for (i, j), arcs in vans.onward().items():
            if vans.nodes[i].wave == vans.nodes[j].wave:
                rise = [(moments[i], 1), (moments[j], -1), *vans.among(arcs, -last)]
                builder.row(-last, rise)
        for (j, c), carried in self._carried.items():
            sign = 1 if vans.nodes[j].wave == "delivery" else -1
            stay = lorries.service[c] * (sign > 0)
            gap = [(moments[j], sign), *lorries.start(c, -sign), (carried, -last - stay)]
            builder.row(-last, gap)

    def _limit_loads(self, wave: Wave) -> None:
        network, vans = self._network, self._vans
        kg = {
            j: network.stops[n.stop].demand_kg for j, n in enumerate(vans.nodes) if n.wave == wave
        }
        if sum(kg.values()) > (payload := network.secondary.vehicle.payload_kg) + SLACK:
            vans.limit_loads(wave, {j: vans.visits(j, factor=kg[j] / payload) for j in kg})
        if sum(kg.values()) > (payload := network.primary.vehicle.payload_kg) + SLACK:
            calls = [c for c, call in enumerate(self._calls) if call[1] == wave]
            goods = {c: [(v, kg[j] / payload) for j, v in self._goods_of(c)] for c in calls}
            self._lorries.limit_loads(wave, goods)

    def _demand_trips(self) -> None:
        """Rows that every plan keeps, and that the relaxation would not."""
        network = self._network
        for arcs, fleet in ((self._lorries, network.primary), (self._vans, network.secondary)):
            for base, opened in enumerate(arcs.opened):
                sent = [arc for arc in arcs.out[BASE] if arc.base == base]
                self._builder.row(0, [*arcs.among(sent), (opened, -1)])
            for wave in WAVES:
                entries = [
                    arc
                    for arc in arcs.used
                    if arc.head != BASE and arcs.nodes[arc.head].wave == wave
                    if arc.reloads or arc.tail == BASE or arcs.nodes[arc.tail].wave != wave
                ]
                self._builder.row(_fewest_trips(network, fleet, wave), arcs.among(entries))

    def _columns_of(self, plan: EchelonPlan) -> set[int]:
        """The columns that `plan` sets to 1; none if it has an arc that the program lacks."""
        lorries, vans, made = self._lorries, self._vans, Counter[Node]()
        call_of, home_of = {}, {node.stop: j for j, node in enumerate(vans.nodes)}
        for number, trip in enumerate(plan.primary.trips):
            for place, visit in enumerate(trip.visits):
                node = Node(visit.stop, visit.wave)
                call_of[number, place] = lorries.nodes.index(node) + made[node]
                made[node] += 1
        columns = {
            self._carried.get((home_of[customer], call_of[over.primary, over.call]))
            for over in plan.hand_overs
            for customer in over.customers
        }
        for arcs, echelon in ((lorries, plan.primary), (vans, plan.secondary)):
            duties: dict[tuple[int, int], list[list[int]]] = {}
            for number, trip in enumerate(echelon.trips):
                duties.setdefault((trip.vehicle, trip.base), []).append(
                    [
                        home_of[visit.stop] if arcs is vans else call_of[number, place]
                        for place, visit in enumerate(trip.visits)
                    ]
                )
            columns.update(arcs.columns_of([(base, t) for (_, base), t in duties.items()]))
        return set() if None in columns else {column for column in columns if column is not None}

    def _plan(self, chosen: set[int]) -> EchelonPlan | None:
        if not chosen:
            return None
        homes = [Task(stop, wave, (stop,)) for stop, wave in self._vans.nodes]
        calls = [
            Task(*node, tuple(homes[j].stop for j, v in self._goods_of(c) if v in chosen))
            for c, node in enumerate(self._lorries.nodes)
        ]
        lorries, vans = (
            [
                Duty(base, [[tasks[node] for node in trip] for trip in trips])
                for base, trips in arcs.vehicles(chosen)
            ]
            for arcs, tasks in ((self._lorries, calls), (self._vans, homes))
        )
        return timetable(self._network, lorries, vans)


def _fewest_trips(network: Network, fleet: Fleet, wave: Wave) -> int:
    loads = [network.stops[customer].demand_kg for customer in network.customers_in(wave)]
    return max(math.ceil(sum(loads) / fleet.vehicle.payload_kg - 1e-6), min(len(loads), 1))
