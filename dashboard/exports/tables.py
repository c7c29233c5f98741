"""The rows behind every export. CSV, the workbook and the report only lay them out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from instances.model import Instance
from instances.wording import distance_label, vehicles_used
from moo import choice
from moo.experiments.imported import ImportedFront
from moo.indicators import INDICATORS, score
from moo.result import Result
from moo.result_file import route_set_numbers
from solvers.itinerary import Leg, drive, opened, priced
from solvers.plan import Plan

Cell = str | float | None


class Column(NamedTuple):
    key: str
    """The name in CSV and GeoJSON, which scripts rely on."""
    label: str
    decimals: int = 0
    kind: Literal["number", "text", "clock"] = "number"
    """A clock cell holds seconds from time zero."""


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def only(self, *keys: str) -> "Table":
        """The columns called `keys`, in that order."""
        places = [[column.key for column in self.columns].index(key) for key in keys]
        return Table([self.columns[i] for i in places], [[r[i] for i in places] for r in self.rows])

    def without(self, *keys: str) -> "Table":
        return self.only(*(column.key for column in self.columns if column.key not in keys))


_FUEL, _CO2 = Column("fuel_l", "Fuel (L)", 2), Column("co2_kg", "CO₂ (kg)", 1)
_TIME, _LOAD = Column("time_h", "Time (h)", 2), Column("load_kg", "Load (kg)")
_ROUTE, _VEHICLE = Column("route", "Route"), Column("vehicle", "Vehicle", kind="text")
_DEPART = Column("depart", "Leave", kind="clock")
_WAIT = Column("wait_min", "Wait (min)")


def timestamp(seconds: float) -> str:
    """A clock cell as `09:05:00`. Hours run on past 24."""
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{rest:02d}"


def distance_column(instance: Instance) -> Column:
    return Column("distance_km", distance_label(instance).capitalize(), 1)


def energy_columns(instance: Instance) -> list[Column]:
    electricity = Column("electricity_kwh", "Electricity (kWh)", 1)
    return [_FUEL, _CO2, *[electricity] * instance.has_electric]


def totals_columns(instance: Instance) -> list[Column]:
    currency = instance.prices.currency
    return [
        *energy_columns(instance),
        *(_TIME, distance_column(instance), Column("cost", f"Cost ({currency})", 2)),
        *(Column(key, f"Of which {what} ({currency})", 2) for key, what in _fixed_costs(instance)),
    ]


def totals(instance: Instance, plan: Plan) -> list[Cell]:
    """The cells under `totals_columns`, at the instance's prices."""
    return [
        *_energy(instance, plan),
        *(plan.time_h, plan.distance_km, plan.cost_at(instance.prices)),
        *(getattr(plan, key) for key, _ in _fixed_costs(instance)),
    ]


def fleet_columns(instance: Instance) -> list[Column]:
    mix = [Column("vehicles", "Vehicles", kind="text")] * (len(instance.vehicles) > 1)
    depots = [Column("open_depots", "Depots opened", kind="text")] * bool(instance.candidates)
    return [Column("routes", "Routes"), *mix, *depots]


def fleet(instance: Instance, plan: Plan) -> list[Cell]:
    """The cells under `fleet_columns`."""
    types = (route.vehicle for route in plan.routes)
    mix = [vehicles_used(instance, types)] * (len(instance.vehicles) > 1)
    names = (instance.stops[i].name for i in opened(instance, plan.routes, plan.open_depots))
    return [len(plan.routes), *mix, *[", ".join(names)] * bool(instance.candidates)]


def front_table(instance: Instance, result: Result) -> Table:
    """A row for each plan, with its marks and what its CO₂ saving costs."""
    plans, prices, plane = result.plans, instance.prices, result.plane
    unit = f"{prices.currency}/t CO₂"
    columns = [
        Column("plan", "Plan"),
        *totals_columns(instance),
        *fleet_columns(instance),
        Column("route_set", "Route set"),
        Column("abatement_per_t", f"Against the {plane.baseline} ({unit})"),
        Column("marginal_abatement_per_t", f"Against the next {plane.better} ({unit})"),
        Column("marks", "Marks", kind="text"),
    ]
    marks = choice.marks(plans, prices, plane) if plans else {}
    steps = choice.abatement(plans, prices, plane)
    costs = {step.plan: (step.average_per_t, step.marginal_per_t) for step in steps}
    rows = [
        [
            i + 1,
            *totals(instance, plan),
            *fleet(instance, plan),
            route_set,
            *costs.get(i, (None, None)),
            ", ".join(name for name, marked in marks.items() if marked == i),
        ]
        for i, (plan, route_set) in enumerate(zip(plans, route_set_numbers(plans), strict=True))
    ]
    return Table(columns, rows)


def routes_table(instance: Instance, plan: Plan) -> Table:
    """A row for each route. Its cost leaves out the opening of its depot."""
    columns = [
        _ROUTE,
        _VEHICLE,
        Column("depot", "Depot", kind="text"),
        Column("stops", "Stops"),
        _LOAD,
        _DEPART,
        Column("back", "Back", kind="clock"),
        _WAIT,
        *totals_columns(instance),
        Column("order", "Order of stops", kind="text"),
    ]
    rows: list[list[Cell]] = []
    for number, route in enumerate(plan.routes, 1):
        legs = drive(instance, route)
        leave_s, back_s = legs[0].depart_s, legs[-1].arrive_s
        litres, km = sum(leg.fuel_l for leg in legs), sum(leg.metres for leg in legs) / 1000
        alone = priced(instance, litres, (back_s - leave_s) / 3600, km, [route])
        rows.append(
            [
                *(number, route.vehicle, instance.stops[route.depot].name, len(route.stops)),
                *(legs[0].load_kg, leave_s, back_s),
                sum(leg.start_s - leg.arrive_s for leg in legs) / 60,
                *totals(instance, replace(alone, depot_cost=0.0)),
                " → ".join(instance.stops[stop].name for stop in route.stops),
            ]
        )
    return Table(columns, rows).without("depot_cost")


def leg_columns(instance: Instance) -> list[Column]:
    return [
        *(_ROUTE, Column("leg", "Leg"), _VEHICLE),
        *(Column("from", "From", kind="text"), Column("to", "To", kind="text")),
        *(Column("from_stop", "From stop"), Column("to_stop", "To stop")),
        *(distance_column(instance), Column("speed_kmh", "Speed (km/h)", 1), _LOAD),
        *(_DEPART, Column("arrive", "Arrive", kind="clock"), _WAIT),
        Column("start", "Service starts", kind="clock"),
        Column("finish", "Service ends", kind="clock"),
        Column("ready", "Opens", kind="clock"),
        Column("due", "Closes", kind="clock"),
        Column("delivered_kg", "Deliver (kg)"),
        *(*energy_columns(instance), Column("engine_l", "Engine (L)", 2)),
        *(Column("weight_l", "Weight (L)", 2), Column("drag_l", "Air drag (L)", 2)),
        *_further_leg_columns(instance),
    ]


def leg_rows(instance: Instance, plan: Plan) -> Iterator[list[Cell]]:
    """The cells under `leg_columns`. A leg of no length has no speed."""
    stops, further = instance.stops, _further_leg_columns(instance)
    for route_number, route in enumerate(plan.routes, 1):
        for number, leg in enumerate(drive(instance, route), 1):
            stop = stops[leg.destination]
            stop = stop.as_depot if leg.destination == route.depot else stop
            yield [
                *(route_number, number, route.vehicle, stops[leg.origin].name, stop.name),
                *(leg.origin, leg.destination),
                *(leg.metres / 1000, leg.speed_kmh if leg.metres else None, leg.load_kg),
                *(leg.depart_s, leg.arrive_s, (leg.start_s - leg.arrive_s) / 60),
                *(leg.start_s, leg.finish_s, stop.ready_s),
                *(stop.due_s if stop.due_s < float("inf") else None, stop.demand_kg),
                *_energy(instance, leg),
                *(leg.engine_l, leg.weight_l, leg.drag_l),
                *(_further_leg_cell(instance, leg, column.key) for column in further),
            ]


def legs_table(instance: Instance, plan: Plan) -> Table:
    return Table(leg_columns(instance), list(leg_rows(instance, plan)))


def indicators_table(results: Sequence[Result | ImportedFront], names: Iterable[str]) -> Table:
    """A row for each of `results`, which are of one instance."""
    columns = [
        Column("file", "Run", kind="text"),
        *(Column(key, kind.label, kind.decimals) for key, kind in INDICATORS.items()),
        *(Column("method", "Method", kind="text"), Column("seconds", "Search (s)", 1)),
    ]
    scored = zip(names, score([result.points for result in results]), results, strict=True)
    rows = [
        [name, *(getattr(scores, key) for key in INDICATORS), result.method, result.seconds]
        for name, scores, result in scored
    ]
    return Table(columns, rows)


def _energy(instance: Instance, used: Plan | Leg) -> list[Cell]:
    co2_kg = used.fuel_l * instance.prices.co2_kg_per_l
    return [used.fuel_l, co2_kg, *[used.electricity_kwh] * instance.has_electric]


def _fixed_costs(instance: Instance) -> list[tuple[str, str]]:
    """The field and the name of each part of a plan's fixed cost that the instance has."""
    daily = any(vehicle.daily_cost or vehicle.tax for vehicle in instance.vehicles)
    return [
        *[("vehicle_cost", "vehicles")] * daily,
        *[("depot_cost", "depots")] * bool(instance.candidates),
        *[("zone_cost", "zone fees")] * bool(instance.fee_zone),
    ]


def _further_leg_columns(instance: Instance) -> list[Column]:
    flat = any(vehicle.flat and not vehicle.electric for vehicle in instance.vehicles)
    return [
        *[Column("flat_l", "Flat rate (L)", 2)] * flat,
        *[Column("inside_km", "Inside the zone (km)", 1)] * bool(instance.fee_zone),
        *[Column("path", "Streets (WKT, m)", kind="text")] * bool(instance.speed_zones),
    ]


def _further_leg_cell(instance: Instance, leg: Leg, key: str) -> Cell:
    if key == "inside_km":
        from instances.fee_zone import inside_share

        return leg.metres / 1000 * inside_share(instance, leg.origin, leg.destination)
    if key == "path":
        start, end = (instance.stops[stop].xy for stop in (leg.origin, leg.destination))
        points = (f"{x:.12g} {y:.12g}" for x, y in filter(None, (start, *leg.turns, end)))
        return f"LINESTRING ({', '.join(points)})"
    return leg.flat_l
