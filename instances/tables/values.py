"""Reads numbers, positions and times in the ways that people write them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta

from instances.limits import LARGEST_NUMBER
from instances.tables.columns import words
from instances.tables.sheets import Cell, shown
from instances.units import SECONDS

_PLAIN = re.compile(r"[-+]?(\d+(?:[.,]\d*)?|[.,]\d+)(e[-+]?\d{1,2})?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z]+)\.?")
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"([-+]?)\s*{_PART}\s*(?:[°o]\s*(?:{_PART}\s*'\s*(?:{_PART}\s*(?:\"|''))?)?)?")
_CLOCK = re.compile(r"(\d{1,3})(?:[:h]([0-5]\d)?(?::([0-5]\d(?:[.,]\d+)?))?)?\s*(?:h|hrs|uhr)?")
_HALF_DAY = re.compile(r"(\d{1,2})(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\s*([ap])\.?\s?(?:m\.?)?")
_DATED = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:t|,? +)(.+)")
_CURRENCY = re.compile(r"[£$€¥]|\b(gbp|eur|usd|chf)\b")
_LOOK_ALIKES = str.maketrans("−–—’‘′”“", "---'''\"\"")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


class CellError(ValueError):
    """Why a cell cannot be read, worded to follow its value: "'x' is not a number"."""


def tidy(cell: Cell) -> str:
    text = shown(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    # A leading apostrophe is how spreadsheets mark a number that is kept as text.
    return text.lower().strip().removeprefix("'")


def without_currency(cell: Cell) -> Cell:
    return _CURRENCY.sub("", tidy(cell)).strip() if isinstance(cell, str) else cell


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that `cells` prove, if they prove exactly one."""
    marks = set()
    for text in (_split_unit(tidy(cell))[0] for cell in cells if isinstance(cell, str)):
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2] or {",": ".", ".": ","}.get(grouped[1]))
        elif _PLAIN.fullmatch(text):
            marks |= {".", ","} & set(text)
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def reads_two_ways(cell: Cell) -> bool:
    """Whether the size of a number such as 1.200 hangs on the decimal mark."""
    return isinstance(cell, str) and bool(_EITHER.fullmatch(_split_unit(tidy(cell))[0]))


def number(cell: Cell, mark: str | None) -> float:
    """`mark` is the decimal mark, if known. It decides between 1.234 and 1,234 alone."""
    if isinstance(cell, float):
        return cell
    if not isinstance(cell, str):
        raise CellError("is a date or a time, not a number. Change the cell's format")
    text = tidy(cell)
    if _EITHER.fullmatch(text):
        whole, fraction = text[:-4], text[-3:]
        if mark is None:
            raise CellError(
                f"could be {whole}{fraction} or a little over {whole}. "
                f"Write {whole}{fraction} or {text}0"
            )
        return float(f"{whole}.{fraction}" if mark in text else whole + fraction)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if text.startswith("="):
        raise CellError("is a formula with no result. Open the file in a spreadsheet and save it")
    raise CellError("is not a number")


def quantity(cell: Cell, mark: str | None, factor: float, units: Mapping[str, float]) -> float:
    """A number times `factor`, unless the cell states one of `units` itself."""
    if isinstance(cell, str):
        figure, unit = _split_unit(tidy(cell))
        if unit and unit not in units:
            raise CellError(f"has a unit, {unit!r}, that is unknown or ambiguous here")
        cell, factor = figure, units.get(unit, factor)
    if not abs(value := number(cell, mark)) <= LARGEST_NUMBER:
        raise CellError("is too large to be real")
    return round(value * factor, 6)


def _split_unit(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def degrees(cell: Cell, compass: str) -> float:
    """An angle in decimal degrees, or degrees, minutes and seconds. `compass` is "ns" or "ew"."""
    if isinstance(cell, float):
        return cell
    text = tidy(cell)
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    letter = next((end for end in (text[:1], text[-1:]) if end and end in "nsew"), "")
    match = _ANGLE.fullmatch(text.strip(letter).strip())
    if not match or (letter and match[1]) or not isinstance(cell, str):
        raise CellError("is not in degrees, such as 53.7997")
    if letter not in compass:
        raise CellError("points the wrong way. Latitude and longitude may be swapped")
    whole, minutes, seconds = (
        float((part or "0").replace(",", ".")) for part in match.groups()[1:]
    )
    if max(minutes, seconds) > 60:
        raise CellError("has more than 60 minutes or seconds")
    sign = -1 if match[1] == "-" or letter == compass[1] else 1
    return sign * (whole + minutes / 60 + seconds / 3600)


def split_date(cell: Cell) -> tuple[str, Cell]:
    """The date that a cell begins with, if any, and the rest of it."""
    if isinstance(cell, datetime):
        if cell.year <= 1900:  # a time past 24:00 in a cell formatted as h:mm
            return "", cell - _EXCEL_DAY_ZERO
        return cell.date().isoformat(), cell.time()
    dated = _DATED.fullmatch(tidy(cell)) if isinstance(cell, str) else None
    return (dated[1], dated[2]) if dated else ("", cell)


def says_total(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(grand |sub ?)?(totals?|sum|summe)", words(shown(cell))))


def is_bare_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_PLAIN.fullmatch(tidy(cell))))


def clock(cell: Cell) -> float:
    """A time of day, in seconds after midnight. Hours past 24 belong to the next day."""
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        return float(round(cell.total_seconds()))
    text = tidy(cell)
    if text in ("noon", "midday"):
        return 12 * 3600.0
    if (match := _HALF_DAY.fullmatch(text)) and 1 <= int(match[1]) <= 12:
        hours = int(match[1]) % 12 + 12 * (match[4] == "p")
    elif match := _CLOCK.fullmatch(text):
        hours = int(match[1])
    else:
        raise CellError("is not a time of day, such as 09:30")
    return 3600 * hours + 60 * int(match[2] or 0) + float((match[3] or "0").replace(",", "."))


def may_share_pm(start: str, end: str) -> bool:
    """Whether the "pm" of a window such as "1:00-5:00 pm" could belong to its start too."""
    bare, half_day = (
        re.fullmatch(r"[1-9]\d?(:[0-5]\d)?", tidy(start)),
        _HALF_DAY.fullmatch(tidy(end)),
    )
    return bool(bare and half_day) and clock(start) + 12 * 3600 < clock(end)


def duration(cell: Cell, mark: str | None, factor: float) -> float:
    """Seconds, from a number of `factor` seconds, or from such as "15 min" and "0:15"."""
    text = tidy(cell)
    if parts := re.fullmatch(r"(\d+)\s*h(?:rs?|ours?)?\s*([0-5]?\d)\s*(?:m|mins?)?", text):
        return 3600.0 * int(parts[1]) + 60 * int(parts[2])
    if isinstance(cell, float | date) or (isinstance(cell, str) and ":" not in text):
        return quantity(cell, mark, factor, SECONDS | {"m": 60.0})
    seconds = clock(cell)
    if seconds >= 5 * 3600 and text.count(":") == 1 and factor != 3600:
        raise CellError("could be hours and minutes, or minutes and seconds. Write it in minutes")
    return seconds
