"""The figures of a study that its user may change."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from instances.errors import InputError
from instances.limits import is_number
from instances.wording import quoted

Values = Mapping[str, tuple[float, ...]]
"""Each option's numbers, by its name."""

_LARGEST = 1e9


class Option(NamedTuple):
    name: str
    label: str
    """In it, ¤ stands for the currency."""
    usual: tuple[float, ...]
    most: int = 1
    """How many numbers it takes."""
    group: str = ""
    """The heading under which a form folds it away, if any."""
    otherwise: str = ""
    """What holds where it has no numbers."""

    @property
    def usual_text(self) -> str:
        return text_of(self.usual) or self.otherwise

    def read(self, given: object) -> tuple[float, ...]:
        """From a number, a list of them, or text such as `1, 2.5, 4`. The least comes first."""
        if isinstance(given, str):
            given = [word for word in re.split(r"[,;\s]+", given) if word]
        items = given if isinstance(given, Sequence) else [given]
        many = f"up to {self.most} numbers, as in 1, 2.5, 4" if self.most > 1 else "one number"
        what = f"The option {self.name} takes {many}"
        if not 0 < len(items) <= self.most:
            hint = " Write decimals with a point." * (self.most == 1 and len(items) == 2)
            raise InputError(f"{what}, but was given {len(items)}.{hint}")
        numbers = set()
        for item in items:
            plain = isinstance(item, str) and re.fullmatch(r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", item)
            value: Any = float(str(item)) if plain else item
            if not (is_number(value) and 0 <= value <= _LARGEST):
                raise InputError(f"{what}, from 0 to {_LARGEST:,.0f}, not {quoted(item)}.")
            numbers.add(abs(float(value)))
        return tuple(sorted(numbers))


def values_of(options: Sequence[Option], given: Mapping[str, object], study: str) -> Values:
    """The usual values, and over them those `given`. Raises `InputError` for any that is wrong."""
    names = [option.name for option in options]
    for name in given:
        if name not in names:
            choice = f"Choose from {', '.join(names)}." if names else "It has none."
            raise InputError(f"The study {study!r} has no option {quoted(name)}. {choice}")
    return {o.name: o.read(given[o.name]) if o.name in given else o.usual for o in options}


def text_of(numbers: Sequence[float]) -> str:
    return ", ".join(f"{number:.10g}" for number in numbers)
