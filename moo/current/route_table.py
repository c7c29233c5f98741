"""Reads a table that says which route serves which stop, in which order, and on what."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from instances.errors import InputError
from instances.fleet import find, unknown
from instances.model import MAX_STOPS, Instance, VehicleType
from instances.tables import columns, values
from instances.tables.sheets import Cell, Row, Sheet, shown, text_sheet, workbook_sheets
from instances.wording import capped, quoted
from moo.current.stop_names import StopNames

_HEADINGS = {
    "route": "route routename routeid routeno routenumber tour trip round run"
    " vehicle vehicleid truck lorry van driver",
    "sequence": "sequence seq seqno stopsequence stoporder visitorder droporder leg reihenfolge",
    "order": "order stopno stopnumber drop dropno visit position no nr stop",
    "speed": "speedkmh speedkph speed kmh speedmph mph",
    "plan": "plan",
    "type": "vehicletype vehicleclass trucktype lorrytype",
    "vehicle": "vehicle truck lorry van type",
    "index": "tostop",
    "depot": "depot homedepot depotname base warehouse hub",
    "origin": "from",
}
"""Each role's headings, the surest first. An `order` may be a sequence, or an order number.

A `vehicle` may be a type, or a registration. A `depot` may be a name, or a stop table's mark.
"""
_STOP_HEADING = re.compile(r"to|destination|(orderof)?stops|(stop|drop|visit)\d+")
_TITLE_ROWS = 50
_MOST_ROWS = 4 * MAX_STOPS
_KM_PER_MILE = 1.609344


class Visit(NamedTuple):
    row: int
    stop: int
    """The position in the instance. It may be a depot's."""
    order: float | None
    speed_kmh: float | None
    """On the way to the stop."""
    vehicle: str | None
    """The name of the route's type, if this row states it."""
    depot: int | None = None
    """The position of the route's depot, likewise."""
    origin: int | None = None
    """The depot that the way to the stop starts from, likewise."""


def read_visits(instance: Instance, content: str | bytes, source: str) -> dict[str, list[Visit]]:
    """Each route's visits in order, from delimited text or the bytes of a workbook."""
    if isinstance(content, str):
        sheets = [text_sheet(content, source, lambda cells: len(_roles(cells)))]
    else:
        sheets = workbook_sheets(content, source)
    names = StopNames(instance)
    tables = [table for sheet in sheets if (table := _table(sheet, names, source))]
    if not tables:
        raise InputError(
            f"{source}: no header with the columns route and stop was found. Give a row for "
            "each visit, in order, with the route's name and the stop's name."
        )
    return max(tables, key=lambda table: (table.matches, len(table.roles))).routes(
        instance.vehicles
    )


class _Table:
    def __init__(self, source: str, header: Row, body: list[Row], names: StopNames) -> None:
        self.source, self.header, self.body, self.names = source, header, body, names
        candidates = _stop_columns(header.cells)
        numbered = [i for i in candidates if _key(header.cells[i])[-1].isdigit()]
        # Of "stop", "name" and "town", the column that counts is the one that holds our names.
        best = max(candidates, key=lambda i: self._matches([i]))
        self.stop_columns = numbered if len(numbered) > 1 else [best]
        self.matches = self._matches(self.stop_columns)
        others = ["" if i in self.stop_columns else cell for i, cell in enumerate(header.cells)]
        self.roles = _roles(others)
        self.problems: list[str] = []

    def routes(self, fleet: Sequence[VehicleType]) -> dict[str, list[Visit]]:
        if len({self._text(row, "plan") for row in self.body} - {""}) > 1:
            raise InputError(f"{self.source}: it holds several plans. Keep the rows of one.")
        routes: dict[str, list[Visit]] = {}
        known = self._types(fleet), self._depots()
        rows = [(row, visits) for row in self.body if (visits := list(self._visits(row, *known)))]
        labels = [label for row, _ in rows if (label := self._text(row, "route").casefold())]
        merged_cells, label = len(set(labels)) == len(labels), ""
        for row, visits in rows:
            label = self._text(row, "route").casefold() or (label if merged_cells else "")
            if label:
                routes.setdefault(label, []).extend(visits)
            elif visits[0].stop not in self.names.depots:
                self._complain(row.number, "the stop has no route. Fill in the route column.")
        ordered = {label: self._in_order(visits) for label, visits in routes.items()}
        for visits in routes.values():
            stated = [visit for visit in visits if visit.vehicle]
            if other := next((v for v in stated if v.vehicle != stated[0].vehicle), None):
                was, now = quoted(stated[0].vehicle), quoted(other.vehicle)
                self._complain(other.row, f"the route's vehicle changes from {was} to {now}.")
        if self.problems:
            raise InputError(*capped(self.problems))
        return ordered

    def _types(self, fleet: Sequence[VehicleType]) -> dict[int, str]:
        """The vehicle type that each row states, where the fleet leaves a choice."""
        role = "type" if "type" in self.roles else "vehicle"
        rows = (row for row in self.body if len(fleet) > 1 and not values.says_total(row.first))
        stated = {row.number: text for row in rows if (text := self._cell(row, role))}
        found = {number: kind.name for number in stated if (kind := find(stated[number], fleet))}
        labels = self.roles.get(role) == self.roles.get("route")
        if role == "type" or (found and not labels):
            for number in sorted(stated.keys() - found.keys()):
                self._complain(number, f"the fleet has {unknown(stated[number], fleet)}")
        return found

    def _depots(self) -> dict[int, int]:
        """The depot that each row states, where there is a choice."""
        names = self.names
        rows = (r for r in self.body if len(names.depots) > 1 and not values.says_total(r.first))
        stated = {row.number: text for row in rows if (text := self._cell(row, "depot"))}
        found = {n: depot for n in stated if (depot := names.depot(stated[n])) is not None}
        for number in sorted(stated.keys() - found.keys()) if found else ():
            self._complain(number, f"there is no one depot called {quoted(stated[number])}.")
        return found

    def _visits(self, row: Row, types: dict[int, str], depots: dict[int, int]) -> Iterator[Visit]:
        for name in self._names_in(row, self.stop_columns):
            found = self.names.positions(name)
            if len(found) > 1:
                found = [i for i in found if str(i) == self._text(row, "index")] or found
            if len(found) == 1:
                order, speed = self._order(row), self._speed(row)
                stated = types.get(row.number), depots.get(row.number)
                origin = self.names.depot(self._cell(row, "origin"))
                yield Visit(row.number, found[0], order, speed, *stated, origin)
            elif found:
                self._complain(row.number, self.names.ambiguous(name))
            elif not values.says_total(row.first):
                self._complain(row.number, self.names.unknown(name, len(self.problems) < 20))

    def _order(self, row: Row) -> float | None:
        text = self._text(row, "sequence" if "sequence" in self.roles else "order")
        return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None

    def _speed(self, row: Row) -> float | None:
        if not (text := self._text(row, "speed")):
            return None
        match = re.fullmatch(
            r"(\d{1,3}(?:[.,]\d+)?(?:e\+?0?[012])?) ?(km/?h|kph|mph)?", text.lower()
        )
        if match and (speed := float(match[1].replace(",", "."))):
            unit = match[2] or _key(self.header.cells[self.roles["speed"]])
            return speed * _KM_PER_MILE if "mph" in unit else speed
        self._complain(row.number, f"{quoted(text)} is no speed. Leave it empty for the limit.")
        return None

    def _in_order(self, visits: list[Visit]) -> list[Visit]:
        calls = [visit for visit in visits if visit.stop in self.names.customers]
        by_row = {visit.row: visit.order for visit in calls}
        numbers = [number for number in by_row.values() if number is not None]
        if numbers == sorted(numbers):
            return visits
        sure = "sequence" in self.roles or max(numbers) <= len(by_row) + 1
        heading = quoted(self.header.cells[self.roles.get("sequence", self.roles.get("order", 0))])
        if not sure:
            cause = f"is {heading} the order of the visits? Call it sequence if so, or remove it."
            self._complain(self.header.number, cause)
        elif len(set(numbers)) < len(by_row):
            self._complain(calls[0].row, f"each stop of this route needs its own {heading}.")
        return sorted(visits, key=lambda visit: visit.order or 0.0)

    def _matches(self, positions: list[int]) -> int:
        names = {name for row in self.body for name in self._names_in(row, positions)}
        return sum(bool(self.names.positions(name)) for name in names)

    def _names_in(self, row: Row, positions: list[int]) -> list[str]:
        cells = (shown(row.cells[i]) for i in positions if i < len(row.cells))
        return [name for cell in cells for name in self.names.split(cell)]

    def _text(self, row: Row, role: str) -> str:
        return values.tidy(self._cell(row, role))

    def _cell(self, row: Row, role: str) -> str:
        position = self.roles.get(role, len(row.cells))
        return shown(row.cells[position]) if position < len(row.cells) else ""

    def _complain(self, row: int, cause: str) -> None:
        if (problem := f"{self.source}, row {row}: {cause}") not in self.problems[-1:]:
            self.problems.append(problem)


def _table(sheet: Sheet, names: StopNames, source: str) -> _Table | None:
    rows = sheet.rows()
    for header in islice(rows, _TITLE_ROWS):
        if "route" in _roles(header.cells) and _stop_columns(header.cells):
            body = list(islice(rows, _MOST_ROWS + 1))
            if len(body) > _MOST_ROWS:
                raise InputError(
                    f"{source}: it has over {_MOST_ROWS:,} rows. Give one day's routes."
                )
            return _Table(source, header, [row for row in body if row.cells != header.cells], names)
    return None


def _roles(cells: list[Cell]) -> dict[str, int]:
    keys = [_key(cell) for cell in cells[:200]]
    found = {
        role: [keys.index(heading) for heading in headings.split() if heading in keys]
        for role, headings in _HEADINGS.items()
    }
    return {role: positions[0] for role, positions in found.items() if positions}


def _stop_columns(cells: list[Cell]) -> list[int]:
    return [
        i
        for i, cell in enumerate(cells[:200])
        if _STOP_HEADING.fullmatch(_key(cell))
        or ((meaning := columns.meaning(shown(cell))) and meaning.field == "name")
    ]


def _key(heading: Cell) -> str:
    return columns.words(shown(heading)).replace(" ", "")
