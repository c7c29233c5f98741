"""The columns, charts and options that the welfare accounts give a study."""

from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter

from instances.model import Instance
from moo.policy.accounts import Accounts, Outcome, change
from moo.policy.rates import Rates
from moo.policy.traffic import activity_of
from moo.studies import measures as m
from moo.studies.options import Option, Values
from moo.studies.study import Chart, Measure, Solved

_LABELS = {
    "euro_rate": "A euro (¤)",
    "zone_emission_factor": "Harm in zone (×)",
    "fuel_tax_per_l": "Fuel tax (¤/L)",
    "electricity_tax_per_kwh": "Power tax (¤/kWh)",
    "climate_eur_per_l": "Climate (€/L)",
    "climate_eur_per_kwh": "Climate (€/kWh)",
    "air_eur_per_l": "Air (€/L)",
    "air_eur_per_kwh": "Air (€/kWh)",
    "congestion_eur_per_km": "Congestion (€/km)",
    "zone_congestion_eur_per_km": "Congestion in zone (€/km)",
}
OPTIONS = tuple(
    Option(name, label, (getattr(Accounts, name),), group="Welfare accounts")
    for name, label in _LABELS.items()
)
_CHANGES = {
    "welfare": ("ΔW", "Change in welfare"),
    "surplus": ("ΔS", "Carrier's saving"),
    "revenue": ("ΔR", "Change in revenue"),
    "external_cost": ("ΔEC", "Change in external cost"),
}


def accounts_in(values: Values) -> Accounts:
    return Accounts(**{name: values[name][0] for name in _LABELS})


def columns(accounts: Accounts) -> tuple[Measure, ...]:
    """Those of Table 7.4, and CO₂."""
    welfare, *parts = (_change(name, accounts) for name in _CHANGES)
    return (*_TRAFFIC, m.CO2, m.COST, *parts, welfare)


def charts(accounts: Accounts) -> list[Chart]:
    """Figure 7.4 comes first."""
    changes = [
        Chart(f"{words}, {symbol} (¤ a day)", (_change(name, accounts),))
        for name, (symbol, words) in _CHANGES.items()
    ]
    return [
        *changes,
        Chart("Electric vans", (_ELECTRIC_VANS,)),
        Chart("Diesel driving in the zone (km)", (_DIESEL_INSIDE,)),
        Chart("Tailpipe CO₂ (kg)", (m.CO2,)),
    ]


@lru_cache(maxsize=2)
def _outcomes(solved: Solved) -> tuple[Outcome | None, Outcome]:
    """Of the baseline, which drives the same roads with no levies, and of the row itself."""
    instance, plan, base = solved
    activity = activity_of(instance, plan)
    before = Outcome(activity_of(instance, base), base.cost, 0.0) if base else None
    return before, Outcome(activity, plan.cost, Rates.of(instance).paid(activity))


def _change(name: str, accounts: Accounts) -> Measure:
    def of(solved: Solved) -> float | None:
        before, after = _outcomes(solved)
        if before is None:
            return None
        # What is left of two sums that cancel would otherwise be drawn as an effect.
        return (
            round(float(getattr(change(before, after, accounts, solved.instance.prices), name)), 9)
            + 0.0
        )

    return Measure(f"{name}_change", f"{_CHANGES[name][0]} (¤)", of)


def _has_zone(instance: Instance) -> bool:
    return instance.fee_zone is not None


def _figure(
    key: str, label: str, path: str, applies: Callable[[Instance], bool] = lambda _: True
) -> Measure:
    return Measure(key, label, lambda s: attrgetter(path)(_outcomes(s)[1].activity), 0, applies)


_ELECTRIC_VANS = _figure("electric_vans", "Electric (vans)", "electric.vans")
_DIESEL_INSIDE = _figure("diesel_inside_km", "Diesel in (km)", "diesel.km_inside", _has_zone)
_TRAFFIC = (
    _ELECTRIC_VANS,
    _figure("diesel_vans", "Diesel (vans)", "diesel.vans"),
    _figure("diesel_vans_entering", "Diesel in (vans)", "diesel.paying", _has_zone),
    _figure("electric_inside_km", "Electric in (km)", "electric.km_inside", _has_zone),
    _figure("electric_outside_km", "Electric out (km)", "electric.km_outside"),
    _DIESEL_INSIDE,
    _figure("diesel_outside_km", "Diesel out (km)", "diesel.km_outside"),
)
