"""One plan taken apart for the terminal: by kind of cost, by depot and by zone."""

import math

from greenfront.terminal import table
from instances.model import Instance
from instances.wording import distance_label, money
from solvers.breakdown import DepotShare, ZoneShare, by_depot, by_zone, cost_parts
from solvers.plan import Plan


def parts(instance: Instance, plan: Plan) -> list[str]:
    """The parts that the instance has, each after an empty line. A plain one has none."""
    blocks = (_depots(instance, plan), _zones(instance, plan), _costs(instance, plan))
    return [line for block in blocks if block for line in ("", *block)]


def _costs(instance: Instance, plan: Plan) -> list[str]:
    if not (plan.depot_cost or plan.zone_cost or plan.electricity_kwh):
        return []
    currency, costs = instance.prices.currency, cost_parts(instance, plan)
    words = " + ".join(f"{name.lower()} {money(cost, currency)}" for name, cost in costs.items())
    return [f"Cost: {words} = {money(plan.cost_at(instance.prices), currency)}."]


def _depots(instance: Instance, plan: Plan) -> list[str]:
    if len(instance.depots) == 1:
        return []
    rows = [["open depot", "routes", "load (kg)", *_headings(instance), "cost"]]
    for share in by_depot(instance, plan):
        limit = f" of {share.capacity_kg:,.0f}" * (share.capacity_kg < math.inf)
        load, cost = f"{share.load_kg:,.0f}{limit}", money(share.cost, instance.prices.currency)
        rows.append([share.name, str(share.routes), load, *_cells(instance, share), cost])
    return table(rows)


def _zones(instance: Instance, plan: Plan) -> list[str]:
    rows = [[share.name, *_cells(instance, share)] for share in by_zone(instance, plan)]
    return table([["zone", *_headings(instance)], *rows]) if rows else []


def _headings(instance: Instance) -> list[str]:
    electricity = ["electricity (kWh)"] * instance.has_electric
    return [distance_label(instance), "fuel (L)", "CO2 (kg)", *electricity]


def _cells(instance: Instance, share: DepotShare | ZoneShare) -> list[str]:
    electricity = [f"{share.electricity_kwh:,.1f}"] * instance.has_electric
    return [
        f"{share.distance_km:,.1f}",
        f"{share.fuel_l:,.2f}",
        f"{share.co2_kg:,.1f}",
        *electricity,
    ]
