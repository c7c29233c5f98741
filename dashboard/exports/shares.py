"""A plan's totals by depot and by zone, as tables."""

import math
from collections.abc import Sequence

from dashboard.exports.tables import Column, Table, distance_column, energy_columns
from instances.model import Instance
from solvers.breakdown import DepotShare, ZoneShare, by_depot, by_zone, zone_names
from solvers.plan import Plan


def share_tables(instance: Instance, plan: Plan) -> dict[str, Table]:
    """`Depots` and `Zones`, each only if the instance has such a choice."""
    tables = {}
    if len(instance.depots) > 1 or instance.candidates:
        tables["Depots"] = depots_table(instance, plan)
    if zone_names(instance):
        tables["Zones"] = zones_table(instance, plan)
    return tables


def depots_table(instance: Instance, plan: Plan) -> Table:
    """A row for each open depot."""
    currency = instance.prices.currency
    limited = any(instance.stops[depot].capacity_kg < math.inf for depot in instance.depots)
    columns = [
        *(Column("name", "Depot", kind="text"), Column("routes", "Routes")),
        *(Column("stops", "Stops"), Column("load_kg", "Load (kg)")),
        *[Column("capacity_kg", "Capacity (kg)")] * limited,
        *energy_columns(instance),
        *(Column("time_h", "Time (h)", 2), distance_column(instance)),
        Column("cost", f"Cost ({currency})", 2),
        *[Column("opening_cost", f"Of which opening ({currency})", 2)] * bool(instance.candidates),
    ]
    return _table(columns, by_depot(instance, plan))


def zones_table(instance: Instance, plan: Plan) -> Table:
    """A row for each speed zone, or for each side of the fee zone."""

    columns = [
        *(Column("name", "Zone", kind="text"), distance_column(instance)),
        *[Column("electric_km", "Of which electric (km)", 1)] * instance.has_electric,
        Column("driving_h", "Driving (h)", 2),
        *energy_columns(instance),
    ]
    return _table(columns, by_zone(instance, plan))


def _table(columns: Sequence[Column], shares: Sequence[DepotShare | ZoneShare]) -> Table:
    rows = ([getattr(share, column.key) for column in columns] for share in shares)
    return Table(columns, [[None if cell == math.inf else cell for cell in row] for row in rows])
