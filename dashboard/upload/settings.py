"""The controls for the vehicle, its limits and the prices."""

import math

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.upload import fleet_form
from dashboard.upload.draft import Draft
from dashboard.upload.form import Form
from dashboard.upload.inputs import number_input, pairs, select, text
from instances.fleet import VEHICLES
from instances.model import Instance, Prices, VehicleType
from instances.settings import OF_ONE_TYPE

_LIMITS = {
    "payload_kg": "Payload (kg)",
    "curb_kg": "Empty weight (kg)",
    "vehicle_count": "Number of vehicles",
    "min_speed_kmh": "Lowest speed (km/h)",
    "max_speed_kmh": "Highest speed (km/h)",
    "longest_shift_h": "Longest shift (h)",
}
_PRICES = {"fuel_per_l": "Fuel, a litre", "wage_per_h": "Wage, an hour"}
_PRICES |= {"carbon_per_t": "Carbon, a tonne of CO₂", "electricity_per_kwh": "Electricity, a kWh"}


def placeholders(made: Draft, form: Form) -> dict[str, str]:
    """What each setting is while its control is empty."""
    if made.instance is None and made.kind != "table":
        return dict.fromkeys([*_LIMITS, *_PRICES, "vehicle", "currency"], "From the file")
    known = made.instance or Instance
    vehicle: VehicleType = known.vehicles[0]
    if made.instance is None:
        vehicle = VEHICLES.get(form.get("vehicle", ""), vehicle)
    prices: Prices = known.prices
    figures = {
        "payload_kg": vehicle.payload_kg,
        "curb_kg": vehicle.curb_kg,
        "vehicle_count": vehicle.count or math.inf,
        "longest_shift_h": known.longest_shift_s / 3600,
        "min_speed_kmh": known.min_speed_kmh,
        "max_speed_kmh": known.max_speed_kmh,
    } | {key: getattr(prices, key) for key in _PRICES}
    shown = {key: f"{v:.10g}" if v < math.inf else "No limit" for key, v in figures.items()}
    if len(known.vehicles) > 1:
        mixed = dict.fromkeys(OF_ONE_TYPE, "By type") | {"vehicle": "Mixed fleet"}
        return shown | mixed | {"currency": prices.currency}
    return shown | {"vehicle": vehicle.name.capitalize(), "currency": prices.currency}


def settings_cards(made: Draft, form: Form) -> list[Component]:
    usual = placeholders(made, form)
    kinds = {name: f"{name.capitalize()}, {v.payload_kg:,.0f} kg" for name, v in VEHICLES.items()}
    free = dmc.Switch(
        id="upload-free",
        label="Free departure",
        description="Routes leave at their best time; hours count from then.",
        checked=bool(form.get("free_departure", made.instance and made.instance.free_departure)),
        size="xs",
    )
    inputs = {key: number_input(key, form, label, usual[key]) for key, label in _LIMITS.items()}
    kind = select("vehicle", form, kinds, label="Vehicle", placeholder=usual["vehicle"])
    one_type = html.Div(
        pairs(kind, *(inputs.pop(key) for key in OF_ONE_TYPE)),
        id="upload-one-type",
        hidden=bool(fleet_form.rows_in(form)),
    )
    limits = basics.card(
        "Vehicles and limits",
        one_type,
        pairs(*inputs.values()),
        basics.hint(
            "Grey values apply until you change them. 0 lifts a limit on vehicles or shift."
        ),
        free,
    )
    amounts = (number_input(key, form, label, usual[key]) for key, label in _PRICES.items())
    currency = text("currency", form, "Currency", usual["currency"])
    return [limits, basics.card("Prices", pairs(*amounts, currency))]
