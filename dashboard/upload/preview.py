"""What a draft looks like: its problems, its map and its stops as they were understood."""

import math
import re
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.table import column, grid
from dashboard.figures.base import Figure, blank
from dashboard.figures.map import points_map, stops_map
from dashboard.upload.controls import TITLES
from dashboard.upload.draft import Draft
from dashboard.upload.form import Form
from instances import fee_zone, positions
from instances.model import Prices, Stop
from instances.outliers import outliers
from instances.roads.straight import lat_lon
from instances.tables.assembly import row_of
from instances.tables.fields import cell_in
from instances.tables.sheets import shown
from instances.tables.table import Table
from instances.wording import amount, counted, listed, mass, moment


def summary(made: Draft, form: Form) -> list[Any]:
    stops = made.stops
    kinds = {"table": "Stop table", "stored": "Stored instance"}
    facts = [kinds.get(made.kind, made.kind or "File")]
    if stops:
        depots = sum(not stops[index].also_a_customer for index in made.depots)
        load = mass(sum(max(stop.demand_kg, 0) for stop in stops))
        facts += [counted(len(stops) - depots, "customer"), load, *_depot_facts(made)]
    badge = None
    if made.instance and form.get("roads") not in ("osrm", "matrices"):
        badge = basics.estimate_badge(made.instance)
    count = counted(len(made.problems), "problem")
    return [
        html.Span(" · ".join(facts)),
        badge,
        dmc.Badge(count, color="red") if made.problems else None,
    ]


def findings(made: Draft, form: Form) -> list[Component]:
    parts = []
    if made.problems:
        title = f"{counted(len(made.problems), 'problem')} to mend"
        parts.append(_alert(made, title, made.problems, "red", "alert-triangle"))
    if made.wanted:
        parts.append(_alert(made, "One more thing is needed", made.wanted, "blue", "info-circle"))
    if swap := _swap_offer(made, form):
        parts.append(swap)
    if made.warnings:
        parts.append(_alert(made, "Worth a look", made.warnings, "yellow", "eye"))
    if made.ready and not made.warnings:
        words = "Every stop was understood. Check the map and the settings, then save."
        if made.instance and made.instance.fee_zone:
            words += f" The zone holds {counted(int(fee_zone.holds(made.instance).sum()), 'stop')}."
        parts.insert(0, dmc.Alert(words, color="teal", icon=basics.icon("check"), py="xs"))
    return parts


def stop_map(made: Draft) -> Figure:
    placed = [
        entry
        for entry in made.entries
        if entry.stop.lat is not None and entry.stop.lon is not None
        if abs(entry.stop.lat) <= 90 and abs(entry.stop.lon) <= 180
    ]
    if placed:
        lat, lon = lat_lon([entry.stop for entry in placed]).T
        doubtful = _notes(made)
        return points_map(
            positions.Layout(lon, lat, "given", ""),
            [entry.stop.name for entry in placed],
            [index for index, entry in enumerate(placed) if entry.is_depot],
            notes=[f"Row {entry.row}" for entry in placed],
            flagged=[index for index, entry in enumerate(placed) if entry.row in doubtful],
            fee_zone=made.zone,
            currency=(made.instance.prices if made.instance else Prices).currency,
        )
    if made.instance:
        return stops_map(made.instance, positions.layout(made.instance))
    return blank("The stops appear here once their positions can be read.")


def stop_grid(made: Draft) -> Component | None:
    if made.table and not made.entries:
        return basics.card("The file as it stands", _raw_grid(made.table), class_name="upload-raw")
    stops, depots = made.stops, made.depots
    if not stops:
        return None
    clock_times = made.instance.clock_times if made.instance and not made.table else True
    rows = [_row(index, stop, index in depots, clock_times) for index, stop in enumerate(stops)]
    notes = _notes(made)
    if made.table:
        cells = {row.number: row for row in made.table.body}
        for row, entry in zip(rows, made.entries, strict=True):
            row |= {"row": entry.row, "note": notes.get(entry.row, "")}
            for field in (
                made.table.columns.keys() & row.keys() - {"name"} if entry.problems else ()
            ):
                row[field] = shown(cell_in(made.table, cells[entry.row], field))
    titles = TITLES | {"demand": "Demand (kg)", "service": "Service (min)"}
    titles["capacity"] = "Capacity (kg)"
    figures = ("lat", "lon") * any(stop.lat is not None for stop in stops)
    figures += ("demand", "ready", "due", "service")
    figures += tuple(f for f in ("cost", "capacity") if any(row[f] for row in rows))
    widths = {"lon": 86, "ready": 70, "due": 70, "service": 72}
    marked: dict[str, Any] = {
        "cellClassRules": {"upload-doubtful": "params.data.note"},
        "tooltipField": "note",
    }
    columns = [
        column("row", "Row" if made.table else "Stop", minWidth=56, maxWidth=60, **marked),
        column("name", "Name", flex=2, minWidth=140, **marked),
        *(
            column(
                f,
                titles[f],
                type="rightAligned",
                sortable=False,
                minWidth=widths.get(f, 78),
                **marked,
            )
            for f in figures
        ),
    ]
    return basics.card("The stops as understood", grid("upload-stops", columns, rows, 440))


def plain(made: Draft, message: str) -> str:
    """`message` without the file's name, which heads the page, or advice on flags."""
    message = re.sub(rf"^{re.escape(made.source)}[,:] (.)", lambda m: m[1].upper(), message)
    return re.sub(r", as in --\S+ \S+\.$", ".", message)


def _alert(made: Draft, title: str, messages: Sequence[str], colour: str, name: str) -> Component:
    items = html.Ul([html.Li(plain(made, message)) for message in messages], className="problems")
    return dmc.Alert(items, title=title, color=colour, icon=basics.icon(name))


def _depot_facts(made: Draft) -> list[str]:
    candidates = len(made.candidates)
    if len(made.depots) == 1 and not candidates:
        return [f"from {made.stops[made.depots[0]].name}"]
    counts = {"depot": len(made.depots) - candidates, "candidate depot": candidates}
    return [counted(count, noun) for noun, count in counts.items() if count]


def _notes(made: Draft) -> dict[int, str]:
    """The first problem or warning about each row."""
    messages = reversed(made.problems + made.warnings)
    return {row: plain(made, m) for m in messages if (row := row_of(m, made.source))}


def _swap_offer(made: Draft, form: Form) -> Component | None:
    done = set(form.get("swapped", ()))
    found = outliers([entry.stop for entry in made.entries])
    rows = {made.entries[outlier.position].row for outlier in found if outlier.swap_mends}
    if not rows and not done:
        return None
    where = f"row{'s' * (len(rows or done) > 1)} {listed(sorted(rows or done))}"
    words = f"Latitude and longitude {'look swapped' if rows else 'were swapped back'} in {where}."
    sent = basics.sends("upload-swapped", sorted(done ^ rows) if rows else [])
    variant: Any = "filled" if rows else "default"
    button = dmc.Button("Swap them" if rows else "Undo", size="xs", variant=variant, **sent)
    content = html.Div([html.Span(words), button], className="upload-offer")
    return dmc.Alert(content, color="yellow" if rows else "gray", py="xs")


def _row(index: int, stop: Stop, is_depot: bool, clock_times: bool) -> dict[str, Any]:
    unbounded = stop.due_s == math.inf
    unmarked = is_depot and stop.opening_cost is None and "depot" not in stop.name.lower()
    return {
        "row": index,
        "name": stop.name + " (depot)" * unmarked,
        "lat": "" if stop.lat is None else f"{stop.lat:.4f}",
        "lon": "" if stop.lon is None else f"{stop.lon:.4f}",
        "demand": amount(stop.demand_kg),
        "ready": "" if unbounded and not stop.ready_s else moment(stop.ready_s, clock_times),
        "due": "" if unbounded else moment(stop.due_s, clock_times),
        "service": amount(round(stop.service_s / 60, 1)),
        "cost": "" if stop.opening_cost is None else f"{stop.opening_cost:,.2f}",
        "capacity": "" if stop.capacity_kg == math.inf else amount(stop.capacity_kg),
    }


def _raw_grid(table: Table) -> Component:
    headings = table.headings[:40]
    columns = [column(f"c{n}", heading, minWidth=110) for n, heading in enumerate(headings)]
    rows = [
        {"row": row.number} | {f"c{n}": shown(cell) for n, cell in enumerate(row.cells[:40])}
        for row in table.body[:200]
    ]
    return grid("upload-stops", [column("row", "Row", maxWidth=72), *columns], rows, 440)
