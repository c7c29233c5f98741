"""What the declaration of a study is made of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from instances.errors import InputError
from instances.model import Instance
from solvers.plan import Plan


class Variation(NamedTuple):
    """One row of a study: an instance, and what to minimise on it."""

    name: str
    instance: Instance
    objective: str = "cost"


class Solved(NamedTuple):
    """What a measure is taken of. Both plans are at the true prices, whatever was searched."""

    instance: Instance
    """The variation's, with the true prices."""
    plan: Plan
    base: Plan | None
    """The plan of the first variation, if it has one."""


class Measure(NamedTuple):
    """One column of a study."""

    key: str
    """Its name in CSV and in a row's `values`."""
    label: str
    """In it, ¤ stands for the currency."""
    of: Callable[[Solved], float | str | None]
    decimals: int | None = 2
    """None for text."""
    applies: Callable[[Instance], bool] = lambda _: True
    """Whether a study of that instance shows it."""


class Chart(NamedTuple):
    """A bar for each variation, in which `parts` are stacked."""

    title: str
    """Of the axis. In it, ¤ stands for the currency."""
    parts: tuple[Measure, ...]


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    question: str
    variations: Callable[[Instance], Iterable[Variation]]
    """The first is the base, which the others are compared with."""
    columns: tuple[Measure, ...]
    chart: Chart
    note: str = ""
    """What a reader of its table has to know."""
    misfit: Callable[[Instance], str | None] = lambda _: None
    """Why it does not apply to an instance, if it does not."""
    given_depot_costs: bool = False
    """Whether plans pay the given opening costs, and a variation's only steer its search."""

    def fitted(self, instance: Instance) -> "Study":
        """With only the measures that apply to `instance`. Raises `InputError` on a misfit."""
        if cause := self.misfit(instance):
            raise InputError(f"The study {self.name!r} does not apply to {instance.name}: {cause}.")
        columns = tuple(each for each in self.columns if each.applies(instance))
        parts = tuple(each for each in self.chart.parts if each.applies(instance))
        return replace(self, columns=columns, chart=self.chart._replace(parts=parts))
