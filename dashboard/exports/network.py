"""The tables of a plan for two echelons, and the files made from them."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from dashboard.exports.delimited import to_csv
from dashboard.exports.tables import Cell, Column, Table
from instances.echelons.model import Network
from instances.errors import InputError
from instances.wording import clock
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.echelons.wording import named_trips, notes, trip_names
from solvers.echelons.emissions import ECHELONS, Leg, footprint

_COSTS = ("opening_cost", "vehicle_cost", "driving_cost", "cost")
_CALLS = {"delivery": "delivers to", "pickup": "picks up at"}
_ECHELON = Column("echelon", "Echelon", kind="text")
_TRIP = Column("trip", "Trip", kind="text")
_WAVE = Column("wave", "Wave", kind="text")
_FUEL, _CO2 = Column("fuel_l", "Fuel (L, estimated)", 1), Column("co2_kg", "CO₂ (kg, estimated)", 1)
_LEAVE, _WAIT = Column("depart", "Leave", kind="clock"), Column("wait_min", "Wait (min)")


def echelons_table(network: Network, plan: NetworkPlan) -> Table:
    """A row for each echelon, and one for both."""
    currency = network.prices.currency
    costs = {key: key.replace("_", " ").capitalize() for key in _COSTS}
    columns = [_ECHELON, Column("sites", "Sites open"), Column("vehicles", "Vehicles")]
    columns += [Column("trips", "Trips"), _distance(network), Column("time_h", "Time (h)", 1)]
    columns += [_FUEL, _CO2, *(Column(k, f"{name} ({currency})", 2) for k, name in costs.items())]
    rows = []
    for name in ECHELONS:
        part, used = getattr(plan, name), footprint(network, plan.schedule, name)
        figures = [len(part.bases), part.vehicles, len(part.trips), part.distance_km, used.time_h]
        rows.append([*figures, used.fuel_l, used.co2_kg, *(getattr(part, key) for key in costs)])
    rows.append([sum(column) for column in zip(*rows, strict=True)])
    labels = ("Primary", "Secondary", "Total")
    return Table(columns, [[label, *row] for label, row in zip(labels, rows, strict=True)])


def trips_table(network: Network, plan: NetworkPlan) -> Table:
    columns = [_ECHELON, _TRIP, Column("base", "Base", kind="text")]
    columns += [
        Column("stops", "Visits", kind="text"),
        _LEAVE,
        Column("back", "Back", kind="clock"),
    ]
    columns += [Column("delivered_kg", "Delivered (kg)"), Column("picked_up_kg", "Picked up (kg)")]
    rows: list[list[Cell]] = []
    for echelon in ECHELONS:
        for name, trip in named_trips(network, plan, echelon):
            base = network.stops[trip[0].origin].name
            litres = sum(leg.fuel_l for leg in trip)
            rows.append(
                [
                    *(echelon, name, base, _visits(network, trip, by_wave=echelon == "primary")),
                    *(trip[0].departure_s, trip[-1].arrival_s, trip[0].load_kg, trip[-1].load_kg),
                    sum(leg.metres for leg in trip) / 1000,
                    *(litres, litres * network.prices.co2_kg_per_l),
                ]
            )
    return Table([*columns, _distance(network), _FUEL, _CO2], rows)


def _visits(network: Network, trip: Sequence[Leg], by_wave: bool) -> str:
    """A point may be called at in both waves, so a primary trip says which is which."""
    visits = [(leg.visit.wave, network.stops[leg.destination].name) for leg in trip if leg.visit]
    if not by_wave:
        return " > ".join(name for _, name in visits)
    return "; ".join(
        f"{_CALLS[wave]} {' > '.join(name for _, name in calls)}"
        for wave, calls in groupby(visits, lambda visit: visit[0])
    )


def legs_table(network: Network, plan: NetworkPlan) -> Table:
    columns = [_ECHELON, _TRIP, Column("leg", "Leg"), Column("from", "From", kind="text")]
    columns += [Column("to", "To", kind="text"), Column("to_stop", "Position"), _WAVE, _LEAVE]
    columns += [
        Column(key, key.capitalize(), kind="clock") for key in ("arrive", "start", "finish")
    ]
    rows: list[list[Cell]] = []
    for echelon in ECHELONS:
        for name, trip in named_trips(network, plan, echelon):
            rows += ([echelon, name, n, *_leg(network, leg)] for n, leg in enumerate(trip, 1))
    return Table([*columns, Column("load_kg", "Load (kg)"), _distance(network), _FUEL], rows)


def _leg(network: Network, leg: Leg) -> list[Cell]:
    origin, destination = (network.stops[i].name for i in (leg.origin, leg.destination))
    visit = leg.visit
    wave, start, finish = (visit.wave, visit.start_s, visit.departure_s) if visit else (None,) * 3
    times = (leg.departure_s, leg.arrival_s, start, finish)
    figures = (leg.load_kg, leg.metres / 1000, leg.fuel_l)
    return [origin, destination, leg.destination, wave, *times, *figures]


def hand_overs_table(network: Network, plan: NetworkPlan) -> Table:
    columns = [Column("point", "Reloading point", kind="text"), _WAVE]
    columns += [Column(key, key.capitalize(), kind="text") for key in ("from", "to", "customers")]
    columns += [Column("set_down", "Set down", kind="clock")]
    columns += [Column("taken_on", "Taken on", kind="clock"), _WAIT, Column("load_kg", "Load (kg)")]
    primary, secondary = (trip_names(network, plan, echelon) for echelon in ECHELONS)
    rows: list[list[Cell]] = []
    for each in plan.hand_overs:
        trips = [primary[each.primary], secondary[each.secondary]]
        stops = [network.stops[customer] for customer in each.customers]
        rows.append(
            [
                *(network.stops[each.point].name, each.wave),
                *(trips if each.wave == "delivery" else reversed(trips)),
                *(", ".join(stop.name for stop in stops), each.left_s, each.taken_s),
                *(max(each.taken_s - each.left_s, 0) / 60, sum(stop.demand_kg for stop in stops)),
            ]
        )
    return Table(columns, rows)


def in_words(network: Network, table: Table) -> list[list[str]]:
    """The cells of `table`, as a page or a terminal shows them."""

    def words(column: Column, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if column.kind == "clock":
            return clock(cell, network.clock_times)
        return f"{cell:,.{column.decimals}f}"

    return [list(map(words, table.columns, row)) for row in table.rows]


def _workbook(network: Network, result: NetworkResult) -> bytes:
    from dashboard.exports.spreadsheet import tables_workbook

    sheets = {"Summary": echelons_table, "Trips": trips_table, "Legs": legs_table}
    sheets["Hand-overs"] = hand_overs_table
    tables = {title: make(network, result.plans[0]) for title, make in sheets.items()}
    return tables_workbook(tables, [network.name, *notes(network, result)])


def _csv(
    make: Callable[[Network, NetworkPlan], Table],
) -> Callable[[Network, NetworkResult], bytes]:
    def content(network: Network, result: NetworkResult) -> bytes:
        columns, rows = make(network, result.plans[0])
        flag = "yes" if network.estimated else "no"
        marked = ([*row, flag] for row in rows)
        return to_csv([*columns, Column("distance_estimated", "Estimated", kind="text")], marked)

    return content


class NetworkKind(NamedTuple):
    label: str
    ending: str
    """For `file_name`."""
    make: Callable[[Network, NetworkResult], bytes]


NETWORK_KINDS = {
    "workbook": NetworkKind("Workbook", "plan.xlsx", _workbook),
    "trips": NetworkKind("Trips", "trips.csv", _csv(trips_table)),
    "legs": NetworkKind("Legs", "legs.csv", _csv(legs_table)),
    "hand-overs": NetworkKind("Hand-overs", "hand-overs.csv", _csv(hand_overs_table)),
}


def kind_named(name: str) -> NetworkKind:
    if name not in NETWORK_KINDS:
        raise InputError(
            f"A two-echelon plan has no export {name!r}. Choose from {', '.join(NETWORK_KINDS)}."
        )
    return NETWORK_KINDS[name]


def _distance(network: Network) -> Column:
    return Column("distance_km", f"Distance (km{', estimated' * network.estimated})", 1)
