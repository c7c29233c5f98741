"""VRPLIB, the format of CVRPLIB. Its numbers have no units, so the user states them.

The vrplib package is not used here: it ignores node numbers, and its errors name no line.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from instances.errors import InputError, MissingUnitsError
from instances.formats.lines import Lines, is_number
from instances.formats.numbers import plain_numbers
from instances.limits import require_few_places, require_few_stops
from instances.model import MAX_DEPOTS, Instance, Matrix, Stop, VehicleType
from instances.parsed import Parsed
from instances.roads.straight import Rounding, plane_distances
from instances.units import Units
from instances.wording import quoted

_ROUNDINGS: dict[str, Rounding] = {"EUC_2D": "nearest", "CEIL_2D": "up", "FLOOR_2D": "down"}
_TRIANGLES = ("LOWER_ROW", "LOWER_DIAG_ROW", "UPPER_ROW", "UPPER_DIAG_ROW")
_CHOICES = {
    "TYPE": ("CVRP", "ACVRP", "VRPTW", "CVRPTW", "VRP", "MDVRP", "MDVRPTW"),
    "EDGE_WEIGHT_TYPE": ("EXPLICIT", *_ROUNDINGS),
    "EDGE_WEIGHT_FORMAT": ("FULL_MATRIX", "FUNCTION", *_TRIANGLES),
    "NODE_COORD_TYPE": ("TWOD_COORDS", "NO_COORDS"),
}
_NUMBERS = ("DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME")
_REMARKS = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE")
_WIDTHS = {"NODE_COORD": 2, "DISPLAY_DATA": 2, "DEMAND": 1, "TIME_WINDOW": 2, "SERVICE_TIME": 1}


@dataclass
class _Content:
    choices: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)
    sections: dict[str, Matrix] = field(default_factory=dict)
    size: int = 0


def parse(text: str, source: str, name: str, units: Units) -> Parsed:
    content = _content(Lines(text, source))
    numbers, sections, size = content.numbers, content.sections, content.size
    kind = content.choices.get("EDGE_WEIGHT_TYPE")
    required = {
        "CAPACITY": "CAPACITY" in numbers,
        "EDGE_WEIGHT_TYPE": kind is not None,
        "EDGE_WEIGHT_SECTION": kind != "EXPLICIT" or "EDGE_WEIGHT" in sections,
        "NODE_COORD_SECTION": kind not in _ROUNDINGS or "NODE_COORD" in sections,
        "DEMAND_SECTION": "DEMAND" in sections,
        "TIME_WINDOW_SECTION": "TIME_WINDOW" in sections
        or not content.choices.get("TYPE", "").endswith("TW"),
        "DEPOT_SECTION": "DEPOT" in sections,
    }
    if missing := [part for part, present in required.items() if not present]:
        raise InputError(f"{source}: it has no {', '.join(missing)}. It may have been cut short.")
    timed = bool({"TIME_WINDOW", "SERVICE_TIME"} & {*numbers, *sections})
    if units.metres is None or units.kilograms is None or (timed and units.seconds is None):
        raise MissingUnitsError(
            f"{source}: a VRPLIB file does not say what its numbers measure. State the units of "
            + ("distance, demand and time, as in" if timed else "distance and demand, as in")
            + f" --units km,kg{',min' if timed else ''}."
        )

    depots = [int(node) - 1 for node in sections["DEPOT"]]
    service = np.full((size, 1), numbers.get("SERVICE_TIME", 0.0))
    service[depots] = 0.0
    windows = sections.get("TIME_WINDOW", np.tile([0.0, math.inf], (size, 1)))
    times = np.hstack([windows, sections.get("SERVICE_TIME", service)]) * (units.seconds or 1)
    points = sections.get("NODE_COORD", sections.get("DISPLAY_DATA"))
    names = {node: f"Depot {node + 1}" if len(depots) > 1 else "Depot" for node in depots}
    stops = tuple(
        Stop(
            names.get(node, f"Node {node + 1}"),
            sections["DEMAND"].item(node) * units.kilograms,
            ready,
            due,
            seconds,
            xy=None if points is None else (points.item(node, 0), points.item(node, 1)),
        )
        for node, (ready, due, seconds) in enumerate(times.tolist())
    )
    metres, how = _distances(content)
    metres *= units.metres
    count = int(numbers["VEHICLES"]) if "VEHICLES" in numbers else None
    instance = Instance(
        name,
        stops,
        metres.round(6, out=metres),
        depots=tuple(depots),
        vehicles=(VehicleType(payload_kg=numbers["CAPACITY"] * units.kilograms, count=count),),
        distance_note=f"Distances are {how}, in units of {units.metres:g} m.",
    )
    return Parsed(instance, [f"{source}, node {node + 1}" for node in range(size)])


def _distances(content: _Content) -> tuple[Matrix, str]:
    if "EDGE_WEIGHT" in content.sections:
        return content.sections["EDGE_WEIGHT"], "those of the VRPLIB file"
    rounding = _ROUNDINGS[content.choices["EDGE_WEIGHT_TYPE"]]
    how = "rounded to whole numbers"
    if rounding == "nearest" and "TIME_WINDOW" in content.sections:
        # CVRPLIB's solutions with windows follow Solomon's convention, whatever the type says.
        rounding, how = "truncate", "truncated to one decimal"
    return plane_distances(content.sections["NODE_COORD"], rounding), f"straight lines, {how}"


def _content(lines: Lines) -> _Content:
    content, seen = _Content(), set()
    for words in lines:
        if is_number(words[0]):
            raise lines.error("there are more rows here than DIMENSION allows.")
        key, value = [*re.split(r"\s*:\s*|\s+", " ".join(words).upper(), maxsplit=1), ""][:2]
        section = key.removesuffix("_SECTION")
        if key == "EOF":
            for _ in lines:
                raise lines.error("the file goes on after EOF. Keep one instance in a file.")
        elif key in seen and key not in _REMARKS:
            raise lines.error(f"{key} is given twice.")
        elif key in _NUMBERS:
            content.numbers[key] = number = lines.numbers([value], key).item()
            if key in ("DIMENSION", "VEHICLES") and (number < 1 or number % 1):
                raise lines.error(f"{key} must be a whole number above 0, not {value}.")
            if key == "DIMENSION":
                content.size = int(number)
                require_few_stops(content.size - MAX_DEPOTS, lines.place)
        elif key in _CHOICES:
            if value not in _CHOICES[key]:
                known = ", ".join(_CHOICES[key])
                raise lines.error(f"{key} {quoted(value)} is not supported. These are: {known}.")
            content.choices[key] = value
        elif key != section and section in (*_WIDTHS, "EDGE_WEIGHT", "DEPOT"):
            if not content.size:
                raise lines.error(f"DIMENSION must come before {key}.")
            content.sections[section] = _section(lines, section, content)
        elif key not in _REMARKS:
            raise lines.error(
                f"{quoted(key)} is a feature that greenfront does not model. "
                "Remove it to solve the problem without it."
            )
        seen.add(key)
    return content


def _section(lines: Lines, section: str, content: _Content) -> Matrix:
    what, size = f"{section}_SECTION", content.size
    if section == "EDGE_WEIGHT":
        return _weights(lines, content.choices.get("EDGE_WEIGHT_FORMAT", ""), size)
    if section == "DEPOT":
        depots: list[float] = []
        while -1 not in depots:
            words = lines.take(f"the -1 that ends {what}")
            if words[0].upper() == "EOF":
                break
            depots += lines.numbers(words, what).tolist()
        depots = [depot for depot in depots if depot != -1]
        if not depots or any(depot % 1 or not 1 <= depot <= size for depot in depots):
            raise lines.error(f"{what} must name a node from 1 to {size}.")
        if len(set(depots)) < len(depots):
            raise lines.error(f"{what} names a node twice.")
        require_few_places(size, len(depots), lines.place)
        return np.array(depots)
    rows = np.full((size, _WIDTHS[section]), np.nan)
    for done in range(size):
        words = lines.take(f"the end of {what}")
        if not is_number(words[0]):
            raise lines.error(f"{what} has {done} rows, but DIMENSION is {size}.")
        node, *values = lines.numbers(words, what).tolist()
        if len(values) != _WIDTHS[section]:
            raise lines.error(f"a row of {what} is a node and {_WIDTHS[section]} more number(s).")
        if node % 1 or not 1 <= node <= size or not np.isnan(rows[int(node) - 1, 0]):
            raise lines.error(f"{what} must list each node from 1 to {size} once, not {words[0]}.")
        rows[int(node) - 1] = values
    return rows


def _weights(lines: Lines, form: str, size: int) -> Matrix:
    if form not in ("FULL_MATRIX", *_TRIANGLES):
        raise lines.error("EDGE_WEIGHT_FORMAT must come before EDGE_WEIGHT_SECTION.")
    weights, spare = np.zeros((size, size)), np.empty(0)
    for row, columns in _spans(form, size):
        while len(spare) < (count := columns.stop - columns.start):
            line = lines.take_line("the end of EDGE_WEIGHT_SECTION")
            if (numbers := plain_numbers(line)) is None:
                if (words := line.split())[0].upper().endswith("_SECTION"):
                    raise lines.error(f"EDGE_WEIGHT_SECTION has too few numbers for {size} nodes.")
                numbers = lines.numbers(words, "EDGE_WEIGHT_SECTION")
            spare = np.append(spare, numbers)
        weights[row, columns] = spare[:count]
        if form != "FULL_MATRIX":
            weights[columns, row] = spare[:count]
        spare = spare[count:]
    if len(spare):
        raise lines.error(f"EDGE_WEIGHT_SECTION has too many numbers for {size} nodes.")
    np.fill_diagonal(weights, 0.0)  # some files forbid staying put with a huge number
    return weights


def _spans(form: str, size: int) -> Iterator[tuple[int, slice]]:
    diagonal = int("DIAG" in form)
    for row in range(size):
        start = row + 1 - diagonal if form.startswith("UPPER") else 0
        yield row, slice(start, row + diagonal if form.startswith("LOWER") else size)
