"""The policy studies of Mirhedayatian's chapter 7: a subsidy, a zone fee and a vehicle tax."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from instances.fleet import VEHICLES
from instances.model import Instance, VehicleType
from instances.wording import money
from moo.policy.accounts import Accounts
from moo.policy.rates import Rates
from moo.policy.sensitivity import cases_of
from moo.studies import welfare
from moo.studies.options import Option, Values
from moo.studies.study import Study, Variation
from solvers.plan import Plan

POLICIES = {"subsidy": "Subsidy", "zone_fee": "Zone fee", "tax": "Vehicle tax"}
"""By the fields of `Rates`."""

_MOST_RATES = 20
_OWN_RATES = "Each policy's own rates"
_SWEPT = {"subsidy": "subsidies", "zone_fee": "zone_fees", "tax": "taxes"}
_SWEEP_OPTIONS = (
    Option("rates", "Rates (¤ a van a day)", tuple(map(float, range(1, 11))), _MOST_RATES),
    *(
        Option(name, f"{POLICIES[policy]} (¤)", (), _MOST_RATES, _OWN_RATES, "The shared rates")
        for policy, name in _SWEPT.items()
    ),
)
_CASE_OPTIONS = (Option("rate", "Rate (¤ a van a day)", (3.0,)),)
_NOTE = (
    "The baseline has no subsidy, zone fee or vehicle tax. ΔS is what the carrier saves, ΔR the "
    "state's revenue, ΔEC the external cost, and welfare is ΔW = ΔS + ΔR − ΔEC. In and out are "
    "inside and outside the zone. Each row has the cheapest plan that can be made of all rows' "
    "routes, so that a lucky search does not pass for a policy's effect."
)


def _policies(instance: Instance) -> list[str]:
    return [policy for policy in POLICIES if policy != "zone_fee" or instance.fee_zone]


def _sweep(values: Values, instance: Instance) -> Iterator[Variation]:
    yield Variation("Baseline", Rates().imposed_on(instance), place=0.0)
    for policy in _policies(instance):
        for rate in values[_SWEPT[policy]] or values["rates"]:
            name = f"{POLICIES[policy]} {money(rate, instance.prices.currency, None)}"
            changed = Rates(**{policy: rate}).imposed_on(instance)
            yield Variation(name, changed, series=POLICIES[policy], place=rate)


def _sensitivity(values: Values, instance: Instance) -> Iterator[Variation]:
    (rate,), base = values["rate"], 0
    for case, changed in cases_of(instance):
        yield Variation(f"{case}: baseline", Rates().imposed_on(changed), base=base, place=case)
        for policy in _policies(instance):
            name, ruled = POLICIES[policy], Rates(**{policy: rate}).imposed_on(changed)
            yield Variation(f"{case}: {name.lower()}", ruled, base=base, series=name, place=case)
        base += 1 + len(_policies(instance))


def _settle(
    variations: Sequence[Variation], plans: Sequence[Plan | None], final: bool
) -> list[Plan | None]:
    """Pools the plans of the variations that share a base."""
    from moo.policy.pooling import pooled

    settled, groups = list(plans), defaultdict(list)
    for row, (variation, plan) in enumerate(zip(variations, plans, strict=True)):
        if plan:
            groups[variation.base].append((row, Rates.of(variation.instance), plan))
    for base, members in groups.items():
        rows, scenarios, found = zip(*members, strict=True)
        foreign = tuple(plan for row, plan in enumerate(plans) if plan and row not in rows)
        best = pooled(variations[base].instance, scenarios, found, final, foreign)
        for row, plan in zip(rows, best, strict=True):
            settled[row] = plan
    return settled


def _both_kinds(instance: Instance) -> tuple[VehicleType, ...]:
    """Its own, with the catalogue's van for a kind that it lacks."""
    own, diesel = instance.vehicles, VEHICLES["diesel-van"]
    if own == (VehicleType(),) and all(s.demand_kg <= diesel.payload_kg for s in instance.stops):
        own = ()  # The standard lorry is what a stop table gets when nobody has chosen.
    kinds = {kind.electric for kind in own}
    return (*own, *(van for van in (diesel, VEHICLES["electric-van"]) if van.electric not in kinds))


def _one_kind(instance: Instance) -> str | None:
    if len({kind.electric for kind in instance.vehicles}) == 2:
        return None
    return (
        "its fleet needs an electric type and one that burns fuel: add electric-van or diesel-van"
    )


def _cautions(accounts: Accounts, instance: Instance) -> Iterator[str]:
    prices = instance.prices
    if not instance.fee_zone:
        yield "The instance has no zone, so the zone fee is left out and all driving is outside."
    if prices.currency not in ("£", "GBP") and accounts.euro_rate == Accounts.euro_rate:
        yield (
            f"The usual energy taxes and euro rate are in pounds, but the prices are in "
            f"{prices.currency}. Set them among the welfare accounts' options."
        )
    if (
        accounts.fuel_tax_per_l > prices.fuel_per_l
        or accounts.electricity_tax_per_kwh > prices.electricity_per_kwh
    ):
        yield "An energy tax is above the price that it is part of. Lower the tax."


class _Shape(NamedTuple):
    """What tells the two studies apart."""

    names: tuple[str, str, str]
    variations: Callable[[Values, Instance], Iterator[Variation]]
    options: tuple[Option, ...]
    seconds: float
    """Keeps the whole under two minutes on two cores."""
    panels: int


def _study(shape: _Shape, values: Values | None = None) -> Study:
    options = (*shape.options, *welfare.OPTIONS)
    values = values or {option.name: option.usual for option in options}
    accounts = welfare.accounts_in(values)
    chart, *panels = welfare.charts(accounts)
    return Study(
        *shape.names,
        partial(shape.variations, values),
        welfare.columns(accounts),
        chart,
        f"{_NOTE} External costs are converted at {accounts.euro_rate:g} to the euro.",
        misfit=_one_kind,
        panels=tuple(panels[: shape.panels]),
        across="Rate (¤ a van a day)",
        seconds=shape.seconds,
        fleet=_both_kinds,
        settle=_settle,
        cautions=partial(_cautions, accounts),
        options=options,
        remade=partial(_study, shape),
    )


POLICY = _study(
    _Shape(
        (
            "policy",
            "Electric-van policy",
            "What do a subsidy, a zone fee and a vehicle tax do to the fleet and to welfare?",
        ),
        _sweep,
        _SWEEP_OPTIONS,
        seconds=4.0,
        panels=6,
    )
)

CASES = _study(
    _Shape(
        (
            "policy-cases",
            "Policy sensitivity",
            "Do the three policies still work with other vans, distances or demands?",
        ),
        _sensitivity,
        _CASE_OPTIONS,
        seconds=8.0,
        panels=3,
    )
)
