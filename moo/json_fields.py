"""Reads typed values out of parsed JSON. An error names the place, such as `plans[2].cost`."""

import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

from instances.errors import InputError

_T = TypeVar("_T")
Reader = Callable[[Any, str], _T]
_LARGEST = 1e100  # beyond any real figure, and safe to square
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")  # JSON can hold one, and UTF-8 cannot


def required(data: Any, place: str, name: str, read: Reader[_T]) -> _T:
    if not isinstance(data, dict):
        raise wrong(data, place, "an object")
    inner = f"{place}.{name}" if place else name
    if name not in data:
        raise InputError(f"{inner} is missing.")
    return read(data[name], inner)


def optional(data: Any, place: str, readers: dict[str, Reader[Any]]) -> dict[str, Any]:
    """The optional fields that `data` has. Null counts as absent."""
    present = (name for name in readers if data.get(name) is not None)
    return {name: required(data, place, name, readers[name]) for name in present}


def list_of(read: Reader[_T]) -> Reader[tuple[_T, ...]]:
    def read_list(data: Any, place: str) -> tuple[_T, ...]:
        if not isinstance(data, list):
            raise wrong(data, place, "a list")
        try:
            return tuple([read(item, place) for item in data])
        except InputError:
            # Naming each item's place is most of the cost, so it waits for a failure.
            return tuple([read(item, f"{place}[{i}]") for i, item in enumerate(data)])

    return read_list


def one_of(choices: tuple[str, ...]) -> Reader[str]:
    def read_choice(data: Any, place: str) -> str:
        if data not in choices:
            raise wrong(data, place, " or ".join(choices))
        return str(data)

    return read_choice


def as_number(data: Any, place: str) -> float:
    if type(data) in (float, int) and -_LARGEST < data < _LARGEST:
        return float(data)
    raise wrong(data, place, "a finite number")


def as_amount(data: Any, place: str) -> float:
    if (amount := as_number(data, place)) < 0:
        raise wrong(data, place, "0 or more")
    return amount


def as_whole(data: Any, place: str) -> int:
    if type(data) is int or (type(data) is float and data.is_integer()):
        return int(data)
    raise wrong(data, place, "a whole number")


def as_text(data: Any, place: str) -> str:
    if isinstance(data, str) and not _HALF_A_CHARACTER.search(data):
        return data
    raise wrong(data, place, "text")


def as_flag(data: Any, place: str) -> bool:
    if isinstance(data, bool):
        return data
    raise wrong(data, place, "true or false")


def wrong(data: object, place: str, wanted: str) -> InputError:
    shown = json.dumps(data, ensure_ascii=False, default=repr)
    shown = shown if len(shown) <= 40 else f"{shown[:39]}…"
    return InputError(f"{place} must be {wanted}, not {shown}.")
