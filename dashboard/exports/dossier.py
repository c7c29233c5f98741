"""What the workbook and the report tell: one chosen plan, and the case for it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from dashboard.exports.tables import (
    Cell,
    Column,
    Table,
    fleet,
    fleet_columns,
    totals,
    totals_columns,
)
from instances.model import Instance, VehicleType
from instances.wording import distance_note, listed, money
from moo import choice, repricing
from moo.current import Savings
from moo.methods import FRONT_METHODS, SOLVE_METHODS
from moo.plane import Plane
from moo.request import PRESET_LABELS
from moo.result import Result
from solvers.fuel_models import MODELS
from solvers.plan import Plan


@dataclass(frozen=True)
class Dossier:
    """Costs are at `instance.prices`. For other prices, replace those."""

    instance: Instance
    plan: Plan
    results: Sequence[Result]
    """The result that `plan` was chosen from, and then any that it is compared with."""
    names: Sequence[str]
    """What to call each of `results`."""
    savings: Savings | None = None
    shapes: Mapping[int, Sequence[tuple[float, float]]] = field(default_factory=dict)
    """Longitudes and latitudes along the road, for routes by their position in the plan."""

    @property
    def result(self) -> Result:
        return self.results[0]

    @property
    def plane(self) -> Plane:
        return self.result.plane

    @property
    def marks(self) -> dict[str, Plan]:
        """The marked plans of the front; none if it has only one plan."""
        plans = self.result.plans
        marks = choice.marks(plans, self.instance.prices, self.plane) if len(plans) > 1 else {}
        return {name: plans[i] for name, i in marks.items()}

    @property
    def trade(self) -> str:
        """The plan against the front's baseline, in words; empty if there was no choice."""
        plans, prices = self.result.plans, self.instance.prices
        found = choice.against_baseline(self.plan, plans, prices, self.plane)
        return str(found) if len(plans) > 1 else ""

    def choices(self) -> Table:
        """The chosen plan beside the marked ones."""
        named = {"Chosen": self.plan} | {name.capitalize(): p for name, p in self.marks.items()}
        return self._plans(named, self.marks.get(self.plane.baseline), self.plane.baseline)

    def today(self) -> Table | None:
        """Today's routes beside what could replace them."""
        if not self.savings:
            return None
        now = self.savings.today.plan
        options = {option.label: option.plan for option in self.savings.options}
        return self._plans({"Today": now, **options, "Chosen": self.plan}, now, "today")

    def today_notes(self) -> list[str]:
        if not self.savings:
            return []
        return [*(f"Today: {fault}" for fault in self.savings.today.faults), *self.savings.notes]

    def fuel_models(self) -> tuple[Table, list[str]]:
        """The plan's CO₂ under each fuel model that fits it, and the range and limits in words."""
        base = self.marks.get(self.plane.baseline)
        found = repricing.estimates(self.instance, [self.plan], base or self.plan)
        columns = [
            Column("model", "Fuel model", kind="text"),
            *(Column("fuel_l", "Fuel (L)", 2), Column("co2_kg", "CO₂ (kg)", 1)),
            Column("co2_saved_kg", f"CO₂ saved vs {self.plane.baseline} (kg)", 1),
        ]
        table = Table(
            columns, [(MODELS[e.model].label, e.fuel_l, e.co2_kg, e.co2_saved_kg) for e in found]
        )
        notes = [*repricing.cautions(found), *repricing.misfits_of(self.instance, [self.plan])]
        if base:
            return table, [repricing.verdict(found, self.plane.baseline_name), *notes]
        alone = f"This plan emits {repricing.co2_range(found)} of CO₂."
        return table.without("co2_saved_kg"), [alone, *notes]

    def settings(self) -> Table:
        """All that is needed to read the figures, and to repeat the search."""
        rows = [*_problem(self.instance), *_search(self.result)]
        columns = [Column("setting", "Setting", kind="text"), Column("value", "Value", kind="text")]
        return Table(columns, [(name, value) for name, value in rows if value is not None])

    def _plans(self, named: dict[str, Plan], base: Plan | None, base_name: str) -> Table:
        prices = self.instance.prices
        columns = [Column("plan", "Plan", kind="text"), *totals_columns(self.instance)]
        columns += fleet_columns(self.instance)
        rows: list[list[Cell]] = []
        for name, plan in named.items():
            rows.append([name, *totals(self.instance, plan), *fleet(self.instance, plan)])
            if base:
                against = choice.trade(plan, base, prices)
                rows[-1] += [against.co2_saved_kg, -against.extra_cost]
        if base:
            columns.append(Column("co2_saved_kg", f"CO₂ saved vs {base_name} (kg)", 1))
            columns.append(Column("saved", f"Saved vs {base_name} ({prices.currency})", 2))
        return Table(columns, rows)


def _problem(instance: Instance) -> list[tuple[str, str | None]]:
    prices, shift_h = instance.prices, instance.longest_shift_s / 3600
    kwh = f"{money(prices.electricity_per_kwh, prices.currency, None)} a kWh"
    caps = "" if instance.least_seconds is None else ", and each road's own limit"
    return [
        ("Instance", instance.name),
        ("Stops", f"{len(instance.customers):,}"),
        *_depots(instance),
        ("Distances", distance_note(instance) or "As given in the file."),
        *(("Vehicle", _vehicle(vehicle, prices.currency)) for vehicle in instance.vehicles),
        *_zones(instance),
        ("Speeds", f"{instance.min_speed_kmh:g} to {instance.max_speed_kmh:g} km/h{caps}"),
        ("Departure", "At each route's best time" if instance.free_departure else "At opening"),
        ("Longest shift", f"{shift_h:g} h" if shift_h < math.inf else "No limit"),
        ("Times", "Clock times" if instance.clock_times else "Hours and minutes from the start"),
        ("Fuel price", f"{money(prices.fuel_per_l, prices.currency, None)} a litre"),
        ("Electricity price", kwh if instance.has_electric else None),
        ("Wage", f"{money(prices.wage_per_h, prices.currency, None)} an hour"),
        ("Carbon price", f"{money(prices.carbon_per_t, prices.currency, None)} a tonne"),
        ("Emissions", f"{prices.co2_kg_per_l:g} kg of CO₂ a litre"),
    ]


def _depots(instance: Instance) -> list[tuple[str, str | None]]:
    def words(depot: int) -> str:
        stop = instance.stops[depot]
        terms = [f"up to {stop.capacity_kg:,.0f} kg"] * (stop.capacity_kg < math.inf)
        if stop.opening_cost is not None:
            terms.append(f"{money(stop.opening_cost, instance.prices.currency)} a day")
        return f"{stop.name} ({', '.join(terms)})" if terms else stop.name

    candidates, count = instance.candidates, instance.open_count
    existing = ", ".join(words(depot) for depot in instance.depots if depot not in candidates)
    rows: list[tuple[str, str | None]] = [("Depot", existing or None)]
    if candidates:
        rows.append(("Candidate depots", listed([words(depot) for depot in candidates])))
        rows.append(("To open", "As many as pay" if count is None else f"Exactly {count}"))
    return rows


def _vehicle(vehicle: VehicleType, currency: str) -> str:
    terms = [f"payload {vehicle.payload_kg:,.0f} kg"]
    if vehicle.electric:
        terms.append(f"electric, {vehicle.kwh_per_km:g} kWh a km")
    elif vehicle.flat:
        terms.append(f"{vehicle.litres_per_km:g} L a km")
    else:
        terms.append(f"curb weight {vehicle.curb_kg:,.0f} kg")
    terms += [f"range {vehicle.range_km:,g} km"] * (vehicle.range_km < math.inf)
    sums = {"a day": vehicle.daily_cost, "tax a day": vehicle.tax, "subsidy a day": vehicle.subsidy}
    terms += [f"{money(cost, currency)} {what}" for what, cost in sums.items() if cost]
    terms.append("as many as needed" if vehicle.count is None else f"at most {vehicle.count}")
    return f"{vehicle.name}: {', '.join(terms)}"


def _zones(instance: Instance) -> list[tuple[str, str]]:
    if zone := instance.fee_zone:
        fee = money(zone.fee, instance.prices.currency)
        return [("Fee zone", f"{zone.name}: {fee} for each route that enters, unless electric")]
    return [("Speed zone", f"{z.name}: {z.speed_kmh:g} km/h") for z in instance.speed_zones]


def _search(result: Result) -> list[tuple[str, str | None]]:
    method = (SOLVE_METHODS if result.objective else FRONT_METHODS).get(result.method)
    return [
        ("Method", method.label if method else result.method),
        ("Objective", result.objective and f"Least {result.objective}"),
        ("Front", None if result.objective else result.plane.title),
        ("Search time", f"{result.seconds:.1f} s" + ", stopped early" * result.cancelled),
        ("Iterations", f"{result.iterations:,}" if result.iterations else None),
        ("Seed", None if result.seed is None else str(result.seed)),
        ("Workers", None if result.workers is None else str(result.workers)),
        ("Preset", PRESET_LABELS.get(result.preset or "", result.preset)),
        ("Proven optimal", "Yes" if result.proven else None),
        ("Gap to the bound", f"{result.gap:.2%}" if result.gap else None),
    ]
