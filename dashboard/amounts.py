"""Numbers as they arrive from an address or a control."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from instances.errors import InputError


def number(text: object) -> float | None:
    """A finite amount, not below 0; None for anything else."""
    try:
        value = float(str(text))
    except ValueError:
        return None
    return value if 0 <= value < 1e15 else None


def typed(value: Any) -> Any:
    """A number input's value, which is text for such as "2.50", or None if it is empty."""
    if isinstance(value, str):
        with suppress(ValueError):
            return int(value) if value.isdecimal() else float(value)
    return None if value == "" else value


def required(
    values: Mapping[str, Any], labels: Mapping[str, str], decimal: Collection[str]
) -> dict[str, Any]:
    """The numbers of a form. All must be given, and whole unless they are among `decimal`."""
    numbers = {name: typed(value) for name, value in values.items()}
    for name, value in numbers.items():
        whole = name not in decimal
        if not isinstance(value, int if whole else int | float):
            raise InputError(f"{labels[name]}: give a {'whole ' * whole}number.")
    return numbers
