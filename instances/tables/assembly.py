"""Builds an instance from a table of stops, or lists all that is wrong with it."""

import math
import re
from collections.abc import Sequence

import numpy as np

from instances.errors import InfeasibleError, InputError
from instances.model import Instance
from instances.options import Options
from instances.outliers import outliers
from instances.parsed import Parsed
from instances.roads.estimate import Estimate
from instances.roads.matrices import Matrices
from instances.tables.stops import Entry, read_stops
from instances.tables.table import Table
from instances.text import Warn
from instances.validation import validate
from instances.wording import capped


def parse(table: Table, name: str, options: Options, warn: Warn) -> Parsed:
    """The table's stops. Their distances are estimated, unless `options` bring other roads."""
    return assemble(table, *stops_in(table, options, warn), name, options, warn)


def stops_in(table: Table, options: Options, warn: Warn) -> tuple[list[Entry], list[str]]:
    need_positions = not isinstance(options.roads, Matrices)
    return read_stops(table, warn, options.swapped_rows, need_positions)


def assemble(
    table: Table, entries: list[Entry], problems: list[str], name: str, options: Options, warn: Warn
) -> Parsed:
    """The second half of `parse`, for a caller that shows the stops even when they are at fault."""
    sound = [entry for entry in entries if not entry.problems]
    for position, _, cause in outliers([entry.stop for entry in sound]):
        warn(f"{table.place(sound[position].row)} ({sound[position].stop.name}): {cause}")
    if problems or len(sound) < len(entries):
        depots = sum(entry.is_depot for entry in entries)
        if not problems and len(sound) > depots and sound[:depots] == entries[:depots]:
            problems += _impossible(table, sound, options)
        problems += [problem for entry in entries for problem in entry.problems]
        raise InputError(*capped(sorted(problems, key=lambda p: row_of(p, table.source) or 0)))
    parsed = _parsed(table, name, entries)
    if not options.settings.free_departure:
        _warn_of_midnight(parsed, warn)
    return parsed if options.roads else parsed._replace(instance=Estimate().apply(parsed.instance))


def row_of(message: str, source: str) -> int | None:
    """The row of the table `source` that a problem or a warning is about."""
    match = re.match(rf"{re.escape(source)}, row (\d+)", message)
    return int(match[1]) if match else None


def _warn_of_midnight(parsed: Parsed, warn: Warn) -> None:
    instance, stops = parsed.instance, parsed.instance.stops
    early = [i for i in instance.depots if stops[i].as_depot.ready_s == 0]
    if early and min((stops[i].ready_s for i in instance.customers), default=0) > 0:
        depot = stops[early[0]]
        cause = "the depot has no opening time, so hours count from midnight. Give it one, or set"
        if depot.also_a_customer:
            cause = "its window is a customer's, so as a depot its hours count from midnight. Set"
        warn(f"{parsed.places[early[0]]} ({depot.name}): {cause} free departure.")


def _parsed(table: Table, name: str, entries: Sequence[Entry]) -> Parsed:
    stops = tuple(entry.stop for entry in entries)
    timed = any(stop.ready_s > 0 or stop.due_s < math.inf for stop in stops)
    depots = tuple(index for index, entry in enumerate(entries) if entry.is_depot)
    no_roads = np.broadcast_to(0.0, (len(stops), len(stops)))
    return Parsed(
        Instance(name, stops, no_roads, depots, clock_times=timed),
        [table.place(entry.row) for entry in entries],
        sorted(range(len(entries)), key=lambda position: entries[position].row),
    )


def _impossible(table: Table, sound: list[Entry], options: Options) -> Sequence[str]:
    """Why the rows that could be read cannot be served, so that one round of edits is enough."""
    instance, places, _ = _parsed(table, table.source, sound)
    if isinstance(roads := options.roads or Estimate(), Estimate):
        instance = roads.apply(instance)
    try:
        validate(options.settings.apply(instance), places)
    except InfeasibleError as error:
        return error.problems
    return ()
