"""A study as somebody asked for it: on one instance, with one fleet and one budget."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from instances.errors import InfeasibleError
from instances.fleet import VEHICLES
from instances.model import Instance, VehicleType
from instances.soundness import fleet_faults
from instances.validation import validate
from instances.wording import counted
from moo.request import DEFAULT_SECONDS, Request
from moo.studies.study import Study, Variation

BATCH_PREFIX = "study-"
DEFAULT_FLEET = ("light", "medium", "heavy")


class Case(NamedTuple):
    """A variation as a run."""

    name: str
    instance: Instance
    request: Request
    obstacles: tuple[str, ...]
    """Why it can have no plan. If there are any, it is not run."""


@dataclass(frozen=True, eq=False)
class Setup:
    study: Study
    instance: Instance
    """With the study's fleet, and the true prices."""
    settings: Request
    """What all runs share, from `shared_settings`."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "study", self.study.fitted(self.instance))

    @cached_property
    def variations(self) -> tuple[Variation, ...]:
        return tuple(self.study.variations(self.instance))

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        cases = []
        for name, instance, objective, *_ in self.variations:
            if instance is not self.instance:
                instance = replace(instance, name=f"{self.instance.name} · {name}")
            request = replace(self.settings, objective=objective)
            cases.append(Case(name, instance, request, _obstacles(instance)))
        return tuple(cases)

    @property
    def runnable(self) -> list[Case]:
        return [case for case in self.cases if not case.obstacles]

    @property
    def batch(self) -> str:
        """Its name in the queue, which is the same whenever the same runs are asked for."""
        work = [(case.instance.fingerprint, case.request) for case in self.cases]
        return f"{BATCH_PREFIX}{hashlib.sha256(repr(work).encode()).hexdigest()[:16]}"

    @property
    def outline(self) -> str:
        seconds, iterations = self.settings.seconds, self.settings.iterations
        budget = counted(iterations, "iteration") if iterations else f"{seconds:g} s"
        return f"{self.instance.name}, {budget} a run, seed {self.settings.seed}"


def shared_settings(
    seconds: float | None, iterations: int | None, seed: int, usual: float = DEFAULT_SECONDS
) -> Request:
    """Each run has one core. Raises `InputError` for a budget or a seed that is wrong."""
    request = Request("alns", "cost", seconds, iterations, seed)
    return request if iterations else replace(request, seconds=float(seconds or usual))


def usual_fleet(instance: Instance, study: Study | None = None) -> tuple[VehicleType, ...]:
    """The instance's own if that is mixed or it has candidates, or else the catalogue's three."""
    if study and study.fleet:
        return study.fleet(instance)
    if len(instance.vehicles) > 1 or instance.candidates:
        return instance.vehicles
    return tuple(VEHICLES[name] for name in DEFAULT_FLEET)


def with_fleet(instance: Instance, fleet: Sequence[VehicleType]) -> Instance:
    """With another fleet it is another instance in the store, so it gets another name."""
    if tuple(fleet) == instance.vehicles:
        return instance
    name = f"{instance.name} ({', '.join(kind.name for kind in fleet)})"
    return replace(instance, name=name, vehicles=tuple(fleet))


def _obstacles(instance: Instance) -> tuple[str, ...]:
    if faults := tuple(f"In this variation, {each}" for each in fleet_faults(instance.vehicles)):
        return faults
    try:
        validate(instance, [f"Stop {i}" for i in range(len(instance.stops))], "This variation")
    except InfeasibleError as error:
        return error.problems
    return ()
