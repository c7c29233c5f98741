"""What the declaration of a study is made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from instances.errors import InputError
from instances.model import Instance, VehicleType
from moo.request import DEFAULT_SECONDS
from moo.studies.options import Option, Values, values_of
from solvers.plan import Plan


class Variation(NamedTuple):
    """One row of a study: an instance, and what to minimise on it."""

    name: str
    instance: Instance
    objective: str = "cost"
    base: int = 0
    """The position of the variation that it is compared with."""
    series: str = ""
    """What it has in common with others, which a chart draws in one colour."""
    place: float | str | None = None
    """Where a chart puts it: at a number along the lines of the series, or in a group of bars."""


Settle = Callable[[Sequence[Variation], Sequence[Plan | None], bool], Sequence[Plan | None]]
"""Gives the plans to show from those found. The flag is off while more are to come."""


class Solved(NamedTuple):
    """What a measure is taken of. Both plans are at the true prices, whatever was searched."""

    instance: Instance
    """The variation's, with the true prices."""
    plan: Plan
    base: Plan | None
    """The plan of the variation that it is compared with, if that has one."""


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
    """A bar for each variation, in which `parts` are stacked. Series show only the first part."""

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
    panels: tuple[Chart, ...] = ()
    """Smaller charts of its series."""
    across: str = ""
    """The title of the axis along which its series run."""
    seconds: float = DEFAULT_SECONDS
    """The usual budget of a run."""
    fleet: Callable[[Instance], tuple[VehicleType, ...]] | None = None
    """The usual fleet, if it is not that of most studies."""
    settle: Settle | None = None
    """In place of borrowing routes, and of pricing every plan as the given instance would."""
    cautions: Callable[[Instance], Iterable[str]] = lambda _: ()
    options: tuple[Option, ...] = ()
    remade: Callable[[Values], "Study"] | None = None
    """The study at other values of its options."""

    def with_options(self, given: Mapping[str, object]) -> "Study":
        """Raises `InputError` for an option that it lacks, or a value that is wrong."""
        values = values_of(self.options, given, self.name)
        return self.remade(values) if self.remade and given else self

    def fitted(self, instance: Instance) -> "Study":
        """With only the measures that apply to `instance`. Raises `InputError` on a misfit."""
        if cause := self.misfit(instance):
            raise InputError(f"The study {self.name!r} does not apply to {instance.name}: {cause}.")
        columns = tuple(each for each in self.columns if each.applies(instance))
        parts = tuple(each for each in self.chart.parts if each.applies(instance))
        panels = tuple(each for each in self.panels if each.parts[0].applies(instance))
        return replace(self, columns=columns, chart=self.chart._replace(parts=parts), panels=panels)
