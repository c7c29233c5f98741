"""Results and plans as a few lines for the terminal."""

from collections.abc import Mapping

from greenfront.summary_parts import parts
from greenfront.terminal import table
from instances.model import Instance
from instances.wording import (
    counted,
    distance_label,
    distance_note,
    listed,
    money,
    price_list,
    vehicles_used,
)
from moo import choice, electric_vans, trade_offs
from moo.current import Savings
from moo.result import Result
from moo.result_file import route_set_numbers
from solvers.itinerary import drive, opened
from solvers.plan import Plan

_MOST_ROUTES = 20
_MOST_STEPS = 12
_MOST_DEPOTS = 2
_ROUTE_WIDTH = 60


def describe(instance: Instance, result: Result) -> list[str]:
    """What a search found: the one plan with its routes, or a front's marked plans."""
    plans = result.plans
    search = f"{result.method}, {result.seconds:.1f} s" + (", stopped early" * result.cancelled)
    heading = f"{instance.name}, {counted(len(instance.customers), 'stop')}"
    if not plans:
        return [f"{heading}: no plan yet ({search})"]
    if result.objective:
        lines = [f"{heading}: least {result.objective} ({search})", ""]
        lines += [*totals(instance, {"plan": plans[0]}), "", *routes(instance, plans[0])]
        lines += parts(instance, plans[0])
    else:
        sets = counted(max(route_set_numbers(plans)), "set")
        heading += ", CO2 against total cost" * result.plane.priced
        lines = [f"{heading}: {counted(len(plans), 'plan')} on {sets} of routes ({search})", ""]
        marks = choice.marks(plans, instance.prices, result.plane)
        named = {name: plans[i] for name, i in marks.items()}
        lines += totals(instance, named if len(plans) > 1 else {"plan": plans[0]})
        lines += _about_the_front(instance, result)
        if inside := parts(instance, named["cheapest"]):
            lines += ["", "The cheapest plan:", *inside[1:]]
    return lines + _notes(instance, result)


def totals(instance: Instance, plans: Mapping[str, Plan]) -> list[str]:
    """A table with a row for each named plan."""
    prices = instance.prices
    rows: list[tuple[str, ...]] = [
        ("", "fuel (L)", "CO2 (kg)", "time (h)", distance_label(instance), "routes", "cost")
    ]
    rows += [
        (
            name,
            f"{plan.fuel_l:,.2f}",
            f"{plan.fuel_l * prices.co2_kg_per_l:,.1f}",
            f"{plan.time_h:,.2f}",
            f"{plan.distance_km:,.1f}",
            str(len(plan.routes)),
            money(plan.cost, prices.currency),
        )
        for name, plan in plans.items()
    ]
    more = {}
    if instance.has_electric:
        more["electricity (kWh)"] = [f"{plan.electricity_kwh:,.1f}" for plan in plans.values()]
    if len(instance.vehicles) > 1:
        more["vehicles"] = [
            vehicles_used(instance, (r.vehicle for r in p.routes)) for p in plans.values()
        ]
    if instance.candidates:
        more["opens"] = [_opens(instance, plan) for plan in plans.values()]
    for heading, cells in more.items():
        rows = [(*row, cell) for row, cell in zip(rows, (heading, *cells), strict=True)]
    return table(rows)


def routes(instance: Instance, plan: Plan) -> list[str]:
    """A table with a row for each of the first routes of `plan`."""
    mixed, several = len(instance.vehicles) > 1, len(instance.depots) > 1
    rows = [("route", *["depot"] * several, *["vehicle"] * mixed, "stops", "load (kg)", "time (h)")]
    for number, route in enumerate(plan.routes[:_MOST_ROUTES], 1):
        legs = drive(instance, route)
        names = " > ".join(instance.stops[stop].name for stop in route.stops)
        if len(names) > _ROUTE_WIDTH:
            count = f"... ({counted(len(route.stops), 'stop')})"
            names = names[: _ROUTE_WIDTH - len(count)] + count
        hours = (legs[-1].arrive_s - legs[0].depart_s) / 3600
        rows.append(
            (
                str(number),
                *[instance.stops[route.depot].name] * several,
                *[route.vehicle] * mixed,
                names,
                f"{legs[0].load_kg:,.0f}",
                f"{hours:.2f}",
            )
        )
    more = len(plan.routes) - _MOST_ROUTES
    rest = [f"... and {counted(more, 'more route')}"] if more > 0 else []
    return table(rows, 2 + several + mixed) + rest


def chosen(instance: Instance, result: Result, plan: Plan, label: str) -> list[str]:
    """`plan` beside the front's baseline, with the trade in words."""
    plans, plane, prices = result.plans, result.plane, instance.prices
    if plans == (plan,):
        return totals(instance, {"plan": plan})
    named = {label: plan, plane.baseline: plans[choice.baseline(plans, prices, plane)]}
    return [*totals(instance, named), "", str(choice.against_baseline(plan, plans, prices, plane))]


def today(instance: Instance, savings: Savings) -> list[str]:
    plans = {"Today": savings.today.plan} | {o.label: o.plan for o in savings.options}
    return [
        *totals(instance, plans),
        "",
        *(f"{option.label}: {option.trade}" for option in savings.options),
        *(f"Today: {fault}" for fault in savings.today.faults),
        *savings.notes,
    ]


def abatement(instance: Instance, result: Result) -> list[str]:
    """A table of evenly spread steps along the front."""
    plane, currency = result.plane, instance.prices.currency
    steps = choice.abatement(result.plans, instance.prices, plane)
    if not steps:
        return [f"No plan saves CO₂ against the {plane.baseline}."]
    spread = {round(i * (len(steps) - 1) / (_MOST_STEPS - 1)) for i in range(_MOST_STEPS)}
    average, marginal = f"a tonne, on the {plane.baseline}", f"a tonne, on the next {plane.better}"
    rows = [("plan", "CO2 saved (kg)", average, marginal)]
    for step in (steps[i] for i in sorted(spread)):
        costs = (money(cost, currency, 0) for cost in (step.average_per_t, step.marginal_per_t))
        rows.append((str(step.plan + 1), f"{step.co2_saved_kg:,.1f}", next(costs), next(costs)))
    return table(rows)


def assumptions(instance: Instance) -> list[str]:
    prices = instance.prices
    kwh = f" Electricity is {money(prices.electricity_per_kwh, prices.currency, None)} a kWh."
    line = f"Prices: {price_list(prices)}." + kwh * instance.has_electric
    return [line, *filter(None, [distance_note(instance)])]


def _about_the_front(instance: Instance, result: Result) -> list[str]:
    lines = []
    if rows := electric_vans.rows(instance, result):
        head = [words.lower().replace("co₂", "CO2") for words in electric_vans.HEAD]
        lines += ["", f"{electric_vans.TITLE}:", *table([head, *rows])]
    said = trade_offs.remarks(instance, result.plane, result.plans)
    if trade_offs.telling_plane(instance).priced and not result.plane.priced:
        said.append("Add --against cost to trade CO2 against the total cost.")
    return [*lines, "", *said] if said else lines


def _opens(instance: Instance, plan: Plan) -> str:
    names = [instance.stops[i].name for i in opened(instance, plan.routes, plan.open_depots)]
    return listed(names, _MOST_DEPOTS) if names else "none"


def _notes(instance: Instance, result: Result) -> list[str]:
    notes = []
    if result.proven:
        notes.append("Proven optimal.")
    elif result.bound is not None and result.gap is not None:
        notes.append(
            f"Not proven: the lower bound is {result.bound:,.2f}, a gap of {result.gap:.2%}."
        )
    if instance.estimated:
        notes.append(distance_note(instance))
    return ["", *notes] if notes else []
