"""A plan in its parts, worded for the dashboard and the report alike."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from instances.model import Instance, VehicleType
from instances.wording import counted, listed, mass, money
from solvers import breakdown
from solvers.itinerary import drive
from solvers.plan import Plan

_Row = TypeVar("_Row")
_MOST_SHARES = 4


class Listing(NamedTuple):
    title: str
    head: list[str]
    rows: list[list[str]]


def costs(instance: Instance, plan: Plan) -> Listing:
    currency, total = instance.prices.currency, plan.cost_at(instance.prices)
    rows = [
        [name, money(amount, currency), f"{amount / total:.1%}" if total > 0 else "–"]
        for name, amount in (breakdown.cost_parts(instance, plan) | {"Total": total}).items()
    ]
    return Listing("Cost in its parts", ["Part", "Cost", "Share"], rows)


def zones(instance: Instance, plan: Plan) -> Listing | None:
    if not (shares := breakdown.by_zone(instance, plan)):
        return None
    speeds = {zone.name: f", {zone.speed_kmh:g} km/h" for zone in instance.speed_zones}
    return _listing(
        "By zone",
        shares,
        {
            "Zone": lambda zone: zone.name + speeds.get(zone.name, ""),
            _distance(instance): lambda zone: f"{zone.distance_km:,.1f} km",
            "Of it electric": (lambda zone: f"{zone.electric_km:,.1f} km")
            if instance.has_electric
            else None,
            "Fuel": lambda zone: f"{zone.fuel_l:,.1f} L",
            "CO₂": lambda zone: mass(zone.co2_kg),
            "Share of CO₂": lambda zone: _share(zone.fuel_l, plan.fuel_l),
        },
    )


def depots(instance: Instance, plan: Plan) -> Listing | None:
    if len(instance.depots) == 1 and not instance.candidates:
        return None
    shares, currency = breakdown.by_depot(instance, plan), instance.prices.currency
    limited = any(depot.capacity_kg < math.inf for depot in shares)
    return _listing(
        "By depot",
        shares,
        {
            "Depot": lambda depot: depot.name,
            "Routes": lambda depot: f"{depot.routes:,}",
            "Load": lambda depot: f"{depot.load_kg:,.0f} kg",
            "Capacity used": (lambda d: _share(d.load_kg, d.capacity_kg)) if limited else None,
            _distance(instance): lambda depot: f"{depot.distance_km:,.1f} km",
            "CO₂": lambda depot: mass(depot.co2_kg),
            "Opening": (lambda d: money(d.opening_cost, currency)) if instance.candidates else None,
            "Total cost": lambda depot: money(depot.cost, currency),
        },
    )


class _Fleet(NamedTuple):
    """The vehicles of one type that a plan sends out."""

    kind: VehicleType
    kms: list[float]
    load_kg: float
    fuel_l: float
    electricity_kwh: float


def vehicles(instance: Instance, plan: Plan) -> Listing | None:
    ranged = any(kind.range_km < math.inf for kind in instance.vehicles)
    if len(instance.vehicles) == 1 and not (ranged or instance.has_electric):
        return None
    prices = instance.prices
    return _listing(
        "By vehicle type",
        [_fleet(instance, plan, kind) for kind in instance.vehicles],
        {
            "Type": lambda f: f.kind.name,
            "Sent out": lambda f: f"{len(f.kms):,}" + f" of {f.kind.count}" * bool(f.kind.count),
            "Payload used": lambda f: _share(f.load_kg, len(f.kms) * f.kind.payload_kg),
            _distance(instance): lambda f: f"{sum(f.kms):,.0f} km",
            "Most range used": (lambda f: range_used(f.kind, max(f.kms, default=None)))
            if ranged
            else None,
            "Energy": lambda f: (
                f"{f.electricity_kwh:,.1f} kWh" if f.kind.electric else f"{f.fuel_l:,.1f} L"
            ),
            "CO₂": lambda f: mass(f.fuel_l * prices.co2_kg_per_l),
            "Daily costs": lambda f: money(len(f.kms) * f.kind.net_daily_cost, prices.currency),
        },
    )


def co2_shares(instance: Instance, plan: Plan) -> dict[str, list[tuple[str, str]]]:
    """The CO₂ of each zone, and of the depots that emit most, where there are several."""
    sites = breakdown.by_depot(instance, plan) if len(instance.depots) > 1 else []
    by_depot = [(d.name, d.co2_kg) for d in sorted(sites, key=lambda d: -d.co2_kg)]
    if len(rest := by_depot[_MOST_SHARES - 1 :]) > 1:
        by_depot[_MOST_SHARES - 1 :] = [(f"{len(rest):,} more", sum(kg for _, kg in rest))]
    by_zone = [(zone.name, zone.co2_kg) for zone in breakdown.by_zone(instance, plan)]
    return {
        what: [(name, mass(kg)) for name, kg in shares]
        for what, shares in (("CO₂ by zone", by_zone), ("CO₂ by depot", by_depot))
        if shares
    }


def range_used(kind: VehicleType, km: float | None) -> str:
    if km is None or kind.range_km == math.inf:
        return "–"
    return f"{km / kind.range_km:.0%} of {kind.range_km:,.0f} km"


def depots_opened(instance: Instance, plan: Plan, *, named: bool = True) -> str:
    """`Opens 2 of 6 candidates: Derby, Leeds`; empty where there is no candidate."""
    if not instance.candidates:
        return ""
    names = _names(instance, plan.open_depots)
    words = f"Opens {len(plan.open_depots):,} of {counted(len(instance.candidates), 'candidate')}"
    return f"{words}: {names}" if names and named else words


def depots_changed(instance: Instance, before: Plan, after: Plan) -> str:
    """How the depots of `after` differ, as a sentence; empty where there is no candidate."""
    if not instance.candidates:
        return ""
    were, are = set(before.open_depots), set(after.open_depots)
    changes = {"opens": are - were, "closes": were - are}
    said = [f"{verb} {_names(instance, sorted(which))}" for verb, which in changes.items() if which]
    return f"It {', and '.join(said)}." if said else "Both open the same depots."


def _fleet(instance: Instance, plan: Plan, kind: VehicleType) -> _Fleet:
    days = [drive(instance, route) for route in plan.routes if route.vehicle == kind.name]
    return _Fleet(
        kind,
        [sum(leg.metres for leg in legs) / 1000 for legs in days],
        sum(legs[0].load_kg for legs in days),
        sum(leg.fuel_l for legs in days for leg in legs),
        sum(leg.electricity_kwh for legs in days for leg in legs),
    )


def _listing(
    title: str, rows: Sequence[_Row], columns: dict[str, Callable[[_Row], str] | None]
) -> Listing:
    """A column of None is left out."""
    shown = {head: cell for head, cell in columns.items() if cell}
    return Listing(title, [*shown], [[cell(row) for cell in shown.values()] for row in rows])


def _names(instance: Instance, stops: Sequence[int]) -> str:
    return listed([instance.stops[i].name for i in stops], 5)


def _distance(instance: Instance) -> str:
    return "Distance, estimated" if instance.estimated else "Distance"


def _share(part: float, whole: float) -> str:
    return f"{part / whole:.0%}" if 0 < whole < math.inf else "–"
