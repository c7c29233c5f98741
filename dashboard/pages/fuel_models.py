"""Six fuel models: their curves, the thesis's scenarios, and measurements on the road."""

from dash import ClientsideFunction, Input, clientside_callback, remount
from dash.development.base_component import Component

from dashboard import shell
from dashboard.components import basics
from dashboard.fuel_models import curves, thesis


@shell.register("/fuel-models", "Fuel models")
def layout(
    vehicle: str = "", speed: str = "", load: str = "", gradient: str = "", start: str = ""
) -> Component:
    words = "Compare six ways to estimate a lorry's fuel, from chapter 2 of Demir's thesis."
    return remount(
        basics.page(
            basics.heading("Fuel models", words),
            curves.card(vehicle, {"speed": speed, "load": load, "gradient": gradient}),
            thesis.scenarios_card(start),
            thesis.road_tests_card(),
        )
    )


clientside_callback(
    ClientsideFunction("fuelModels", "remember"),
    *(Input(f"models-{name}", "value") for name in ("vehicle", *curves.SLIDERS, "start")),
    prevent_initial_call=True,
)
