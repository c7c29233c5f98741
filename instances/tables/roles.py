"""Tells which rows of a table are depots, and which are candidates."""

from collections.abc import Iterator
from dataclasses import replace

from instances.model import Stop
from instances.tables.columns import is_candidate_word, is_depot_word
from instances.tables.fields import Fields, cell_in, name_in
from instances.tables.sheets import Row, shown
from instances.tables.table import Table
from instances.text import Warn
from instances.wording import listed, quoted

Stops = dict[int, Stop]
"""By their rows' numbers."""


def depots_in(
    table: Table, fields: Fields, rows: list[Row], stops: Stops, warn: Warn
) -> tuple[Stops, list[str]]:
    """The depots and candidates among `stops`, and the marks that cannot be read."""
    priced = [row for row in rows if stops[row.number].opening_cost is not None]
    if "depot" not in table.columns:
        return _unmarked(table, rows, priced, stops, warn), []
    heading = quoted(table.headings[table.columns["depot"].position])
    marks = [fields.marks_depot(row) for row in rows]
    marked = [row for row, mark in zip(rows, marks, strict=True) if mark]
    problems = [
        f"{table.place(row.number)}: {quoted(shown(cell_in(table, row, 'depot')))} in column "
        f"{heading} is neither yes nor no. Mark a depot with yes, a possible one with candidate, "
        "and leave the others empty."
        for row, mark in zip(rows, marks, strict=True)
        if mark is None
    ]
    if not marked:
        if not problems and not priced:
            warn(f"{table.source}: column {heading} marks no row, so the first one is the depot.")
        return _unmarked(table, rows, priced, stops, warn), problems
    depots = {row.number: stops[row.number] for row in marked}
    named = [row for row in marked if is_candidate_word(cell_in(table, row, "depot"))]
    for doubt in _doubts(fields, marked, named, stops):
        warn(f"{table.source}: {doubt}")
    for row in named:
        stop = stops[row.number]
        depots[row.number] = replace(stop, opening_cost=stop.opening_cost or 0.0)
    return depots, problems


def _doubts(fields: Fields, marked: list[Row], named: list[Row], stops: Stops) -> Iterator[str]:
    if free := [row.number for row in named if fields.is_blank(row, "cost")]:
        yield f"these rows are candidates with no opening cost, so they open free: {listed(free)}."
    priced = [row.number for row in marked if row not in named and stops[row.number].opening_cost]
    if named and priced:
        yield (
            f"these rows have an opening cost, so they too are candidates, and may stay closed: "
            f"{listed(priced)}. Clear the cost of a depot that is open in any case."
        )


def _unmarked(table: Table, rows: list[Row], priced: list[Row], stops: Stops, warn: Warn) -> Stops:
    """The rows with an opening cost, and the first row unless it is plainly their customer."""
    first, chosen = stops[rows[0].number], priced
    if not priced or (rows[0] not in priced and not (first.demand_kg or first.service_s)):
        chosen = [rows[0], *priced]
        if priced:
            warn(
                f"{table.place(rows[0].number)}: this first row was read as a depot that is open "
                "in any case. If it is not, mark the depots in a column headed depot."
            )
    depots = {row.number: stops[row.number] for row in chosen}
    named = [row for row in rows if is_depot_word(name_in(table, row))]
    if named and named[0].number not in depots:
        warn(
            f"{table.place(named[0].number)}: this is named like a depot, but the depot is "
            "the first row. Move it there, or mark it in a column headed depot."
        )
    return depots
