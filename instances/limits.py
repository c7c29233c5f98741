"""Refuses sizes, counts and choices that are out of range, before anything large is allocated."""

from collections.abc import Collection
from numbers import Integral, Real
from pathlib import Path

from instances.errors import InputError
from instances.model import MAX_DEPOTS, MAX_FILE_BYTES, MAX_STOPS
from instances.wording import quoted

LARGEST_NUMBER = 1e30
"""Readers refuse more, so that no change of unit and no square can overflow."""
LARGEST_SEED = 2**63 - 1


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def require_between(what: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise InputError(f"The {what} must be from {least:,} to {most:,}, not {value}.")


def require_count(what: str, value: int, least: int, most: int) -> None:
    if not (is_number(value) and isinstance(value, Integral)):
        raise InputError(f"The {what} must be a whole number, not {value!r}.")
    require_between(what, value, least, most)


def require_seed(seed: int) -> None:
    require_count("seed", seed, 0, LARGEST_SEED)


def require_choice(what: str, value: object, choices: Collection[str]) -> None:
    if not (isinstance(value, str) and value in choices):
        raise InputError(f"There is no {what} {quoted(value)}. Choose from {', '.join(choices)}.")


def require_few_stops(customers: int, place: str) -> None:
    if customers > MAX_STOPS:
        raise InputError(
            f"{place}: there are more than {MAX_STOPS:,} stops, which is the limit. "
            "Split them by day or by region."
        )


def require_few_places(stops: int, depots: int, place: str) -> None:
    """For a count of `stops` that includes the `depots`."""
    if depots > MAX_DEPOTS:
        raise InputError(
            f"{place}: there are {depots:,} depots and candidates, but the limit is {MAX_DEPOTS}."
        )
    require_few_stops(stops - max(depots, 1), place)


def require_small_file(size: int, source: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{source}: the file is too large. The limit is {MAX_FILE_BYTES // 10**6} MB."
        )


def file_bytes(path: Path) -> bytes:
    """The content of a file that the user named."""
    try:
        require_small_file(path.stat().st_size, str(path))
        with path.open("rb") as file:
            # A pipe reports no size, so the read is bounded too.
            data = file.read() if path.is_file() else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        cause = "it is a folder, not a file" if path.is_dir() else error.strerror
        raise InputError(f"{path}: cannot be read: {cause}.") from None
    require_small_file(len(data), str(path))
    return data
