"""What an instance lays down before any search: its rules, fleet, depots and zones."""

import math

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import hint
from dashboard.components.table import column, grid, table
from instances.model import Instance, VehicleType
from instances.wording import counted, money
from instances.zones import FeeZone


def rules(instance: Instance) -> list[tuple[str, str]]:
    prices, shift_h = instance.prices, instance.longest_shift_s / 3600
    facts = [
        ("Speed", f"{instance.min_speed_kmh:g}–{instance.max_speed_kmh:g} km/h"),
        ("Longest shift", f"{shift_h:g} h" if shift_h < math.inf else "No limit"),
        ("Fuel, a litre", money(prices.fuel_per_l, prices.currency)),
        ("Wage, an hour", money(prices.wage_per_h, prices.currency)),
        ("Carbon, a tonne", money(prices.carbon_per_t, prices.currency)),
        ("Departure", "Free" if instance.free_departure else "At opening"),
    ]
    if instance.has_electric:
        price = money(prices.electricity_per_kwh, prices.currency, None)
        facts.append(("Electricity, a kWh", price))
    if instance.fee_zone:
        facts.append(("Zone fee, a diesel route", money(instance.fee_zone.fee, prices.currency)))
    if instance.candidates:
        count = instance.open_count
        facts.append(("Candidates to open", "As many as pay" if count is None else f"{count:,}"))
    return facts


def fleet(instance: Instance) -> tuple[list[str], list[tuple[str, ...]]]:
    """The head and rows of a table of its vehicle types. A column with no figure is left out."""
    kinds, currency = instance.vehicles, instance.prices.currency
    columns = {
        "Type": [kind.name for kind in kinds],
        "How many": [f"{kind.count:,}" if kind.count else "As needed" for kind in kinds],
        "Payload": [f"{kind.payload_kg:,.0f} kg" for kind in kinds],
        "Empty": ["" if kind.flat else f"{kind.curb_kg:,.0f} kg" for kind in kinds],
        "For 100 km": [_consumption(kind) for kind in kinds],
        "Range": [f"{kind.range_km:,.0f} km" * (kind.range_km < math.inf) for kind in kinds],
        "Daily cost": [money(kind.daily_cost, currency) for kind in kinds],
        "Subsidy": [money(kind.subsidy, currency) * bool(kind.subsidy) for kind in kinds],
        "Tax": [money(kind.tax, currency) * bool(kind.tax) for kind in kinds],
    }
    shown = {head: [c or "–" for c in cells] for head, cells in columns.items() if any(cells)}
    return [*shown], list(zip(*shown.values(), strict=True))


def depots(instance: Instance) -> list[Component]:
    sites = [instance.stops[i] for i in instance.depots]
    if len(sites) == 1 and not instance.candidates and sites[0].capacity_kg == math.inf:
        return []
    rows = [
        {
            "name": site.name,
            "cost": site.opening_cost,
            "capacity": site.capacity_kg if site.capacity_kg < math.inf else None,
        }
        for site in sites
    ]
    columns = [
        column("name", "Depot", flex=2),
        column("cost", f"Opening ({instance.prices.currency} a day)", 2, missing="Always open"),
        column("capacity", "Capacity (kg)", 0, missing="No limit"),
    ]
    return [html.H3("Depots"), grid("depots", columns, rows, 260)]


def zones(instance: Instance) -> list[Component]:
    if fee_zone := instance.fee_zone:
        return [html.H3("Fee zone"), hint(_fee_terms(fee_zone, instance.prices.currency))]
    rows = [
        (
            zone.name,
            f"{zone.speed_kmh:g} km/h",
            f"{(zone.east - zone.west) / 1000:.3g} × {(zone.north - zone.south) / 1000:.3g} km",
        )
        for zone in instance.speed_zones
    ]
    listing = table(("Zone", "Speed", "Size"), rows, id="zones")
    return [html.H3("Speed zones"), listing] if rows else []


def _fee_terms(zone: FeeZone, currency: str) -> str:
    shape = counted(len(zone.polygons), "polygon")
    if zone.radius_m:
        shape = f"a circle with a radius of {zone.radius_m / 1000:,.4g} km"
    return (
        f"{zone.name} is {shape}. A route that enters it pays {money(zone.fee, currency)}, "
        "once, unless it is electric."
    )


def _consumption(kind: VehicleType) -> str:
    if kind.kwh_per_km is not None:
        return f"{100 * kind.kwh_per_km:.3g} kWh"
    return "" if kind.litres_per_km is None else f"{100 * kind.litres_per_km:.3g} L"
