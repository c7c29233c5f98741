"""What a search on a network returns, and how it is judged."""

import math
from dataclasses import dataclass, field, replace

from instances.echelons.model import Network
from instances.errors import InputError
from instances.wording import amount
from moo.result import TOTALS
from solvers.echelons import checker
from solvers.echelons.emissions import ECHELONS, footprint
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Options


@dataclass(frozen=True)
class NetworkPlan:
    """The trips and hand-overs of both echelons, with the totals that every plan states."""

    cost: float
    fuel_l: float
    """An estimate, which is no part of the cost."""
    time_h: float
    distance_km: float
    primary: Echelon = field(repr=False)
    secondary: Echelon = field(repr=False)
    hand_overs: tuple[HandOver, ...] = field(repr=False)

    @property
    def schedule(self) -> EchelonPlan:
        return EchelonPlan(self.primary, self.secondary, self.hand_overs)


@dataclass(frozen=True)
class NetworkResult:
    """One plan, as `plans[0]`. The other fields are as in `Result`."""

    instance: str
    method: str
    seconds: float
    plans: tuple[NetworkPlan, ...] = field(repr=False)
    fingerprint: str | None = None
    seed: int | None = None
    workers: int | None = None
    cancelled: bool = False
    proven: bool = False
    bound: float | None = None
    """No plan that keeps to the `schemes`, if there are any, costs less."""
    gap: float | None = None
    schemes: str = Options.schemes
    far: float | None = None
    close: float | None = None
    distance_note: str = ""


def totalled(network: Network, plan: EchelonPlan) -> NetworkPlan:
    """`plan`, which has passed its check, with its totals."""
    parts = [footprint(network, plan, echelon) for echelon in ECHELONS]
    litres, hours = sum(part.fuel_l for part in parts), sum(part.time_h for part in parts)
    return NetworkPlan(
        plan.cost, litres, hours, plan.distance_km, plan.primary, plan.secondary, plan.hand_overs
    )


def plan_faults(network: Network, plan: NetworkPlan) -> list[str]:
    if found := checker.faults(network, plan.schedule):
        return found
    true = totalled(network, plan.schedule)
    pairs = {name: (getattr(true, name), getattr(plan, name)) for name in TOTALS}
    return [
        f"Its {name} is {amount(right)}, not {amount(stated)}."
        for name, (right, stated) in pairs.items()
        if not math.isclose(right, stated, rel_tol=1e-6, abs_tol=1e-6)
    ]


def result_faults(network: Network, result: NetworkResult) -> list[str]:
    """One line for each fault."""
    if len(result.plans) != 1:
        return [f"The result holds {len(result.plans)} plans, not one."]
    return plan_faults(network, result.plans[0])


def adopted(network: Network, result: NetworkResult, name: str = "The result") -> NetworkResult:
    """`result`, if it is sound for `network`. A proof holds only for the network it was made on."""
    if found := result_faults(network, result):
        raise InputError(
            f"{name} does not fit {network.name}. {found[0]}", "Give the file that was searched."
        )
    if result.fingerprint == network.fingerprint:
        return result
    return replace(result, proven=False, bound=None, gap=None)
