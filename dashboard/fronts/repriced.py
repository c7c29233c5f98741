"""The chosen plan and its front under the other fuel models."""

from collections.abc import Sequence
from itertools import chain

from dash import html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.graph import graph
from dashboard.components.table import table
from dashboard.figures.fuel_models import repriced_front_figure
from dashboard.fronts.view import Pick, View
from dashboard.fuel_models.legend import model_named
from instances.wording import money
from moo import repricing
from moo.repricing import FuelEstimate


def ranges(view: View, pick: Pick) -> Component | None:
    """The lowest and the highest that the models make of the plan's CO₂ and of its saving."""
    if _all_flat(view):
        return None
    found = _estimates(view, pick)
    cautions = repricing.cautions(found)
    facts = {f"CO₂ by {len(found)} fuel models{' †' * bool(cautions)}": repricing.co2_range(found)}
    if view.plans and not view.objective:
        facts[f"Saving on the {view.plane.baseline}"] = repricing.saving_range(found)
    items = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in facts.items()]
    words = " ".join([*cautions, "The tab Fuel models has the details."])
    return html.Dl(items, className="figures ranges", id="plan-ranges", title=words)


def panel(view: View, pick: Pick, single: int | None) -> list[Component]:
    if _all_flat(view):
        words = "These vehicles have a stated consumption for each km, which no model changes."
        return [basics.empty("gas-station", "No fuel model applies", words)]
    found = _estimates(view, pick)
    base, has_front = view.plane.baseline_name, view.plans and not view.objective
    others = {base: found} if has_front else {}
    if view.today:
        others["today's routes"] = repricing.estimates(view.priced, [pick.plan], view.today.plan)
    head = ["Model", "CO₂ (kg)", *(f"Saved on {other}" for other in others), "Fuel (L)", "Cost"]
    rows = [
        [
            *(model_named(one.model), f"{one.co2_kg:,.1f}", *map(_saved, compared)),
            *(f"{one.fuel_l:,.1f}", money(one.cost, view.prices.currency)),
        ]
        for one, *compared in zip(found, *others.values(), strict=True)
    ]
    notes = repricing.cautions([*found, *chain.from_iterable(others.values())])
    notes += repricing.misfits_of(view.instance, [pick.plan])
    about = basics.link_button("About the models", "/fuel-models", "gas-station")
    verdict = (
        repricing.verdict(found, base) if has_front else "Run a method to compare with a front."
    )
    return [
        html.Div([html.Span(verdict), about], className="callout verdict"),
        table(head, rows, id="by-model"),
        *([basics.alert("Outside the valid range", notes, "yellow")] if notes else []),
        *(_front(view, pick) if len(view.plans) > 1 else []),
    ]


def _all_flat(view: View) -> bool:
    return all(vehicle.flat for vehicle in view.instance.vehicles)


def _estimates(view: View, pick: Pick) -> Sequence[FuelEstimate]:
    base = view.marks.get(view.plane.baseline, pick)
    return repricing.estimates(view.priced, [pick.plan], base.plan)


def _saved(one: FuelEstimate) -> str:
    share = repricing.saved_share(one)
    return "Does not fit" if share is None else f"{one.co2_saved_kg:z,.1f} kg ({share:z.1%})"


def _front(view: View, pick: Pick) -> list[Component]:
    places, columns = [view.point(plan)[1] for plan in view.plans], []
    for name, title, savings in (
        ("front-by-model", "The whole front under each model", False),
        ("saving-by-model", f"Its saving on {view.plane.baseline_name}", True),
    ):
        drawn = repriced_front_figure(
            view.estimates,
            places,
            view.point(pick.plan)[1],
            savings=savings,
            plane=view.plane,
            currency=view.prices.currency,
        )
        columns.append(html.Div([html.H3(title), graph(name, drawn, 300)], className="stack tight"))
    words = (
        "Routes and speeds stay as they were found under CMEM. Where a model's saving falls "
        "towards the right, it finds that going further along the front no longer pays."
    )
    return [html.Div(columns, className="columns"), basics.hint(words)]
