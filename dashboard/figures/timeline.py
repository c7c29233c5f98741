"""A plan's day: driving, waiting and service."""

import math
from collections.abc import Sequence

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, figure, plain
from dashboard.figures.plan import Routes, route_labels
from instances.model import Instance, Stop
from instances.wording import clock
from solvers.itinerary import Leg

PHASES = (
    ("Driving", "depart_s", "arrive_s", "#0078bb"),
    ("Waiting", "arrive_s", "start_s", "#bf8400"),
    ("Service", "start_s", "finish_s", "#ca73a3"),
)
_TICK_HOURS = (1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 3, 6, 12, 24)


def day_of_plan(instance: Instance, routes: Routes, vehicles: Sequence[str] = ()) -> Figure:
    """A row for each route. `vehicles` are their types, to be named."""
    placed = [(row, leg) for row, legs in enumerate(routes) for leg in legs]
    return timeline(
        instance.clock_times, _phases(instance, placed, 0.6), route_labels(routes, vehicles)
    )


def day_of_route(instance: Instance, legs: Sequence[Leg]) -> Figure:
    """A row for each stop, against the window in which its service must start."""
    stops = [instance.stops[leg.destination] for leg in legs]
    stops[-1] = stops[-1].as_depot
    # A window that never closes is drawn to the end of the route.
    spans = [
        (row, stop.ready_s, stop.due_s if stop.due_s < math.inf else legs[-1].finish_s, stop.name)
        for row, stop in enumerate(stops)
    ]
    windows = bars(instance.clock_times, "Window", theme.GRID, spans, 0.82)
    windows["hovertext"] = [
        words if stop.due_s < math.inf else f"<b>{plain(stop.name)}</b><br>Never closes"
        for words, stop in zip(windows["hovertext"], stops, strict=True)
    ]
    traces = [windows] * any(map(has_window, stops))
    traces += _phases(instance, list(enumerate(legs)), 0.42)
    return timeline(instance.clock_times, traces, [plain(stop.name[:22]) for stop in stops])


def has_window(stop: Stop) -> bool:
    return stop.ready_s > 0 or stop.due_s < math.inf


def _phases(instance: Instance, placed: Sequence[tuple[int, Leg]], width: float) -> list[Trace]:
    traces = []
    for name, start, end, colour in PHASES:
        spans = [
            (row, getattr(leg, start), getattr(leg, end), instance.stops[leg.destination].name)
            for row, leg in placed
            if getattr(leg, end) - getattr(leg, start) > 0.5
        ]
        traces.append(bars(instance.clock_times, name, colour, spans, width))
    return traces


def bars(
    timed: bool,
    name: str,
    colour: str,
    spans: Sequence[tuple[int, float, float, str]],
    width: float,
) -> Trace:
    """Each span is a row, a start, an end and a name. `timed` is for times of day."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row for row, *_ in spans],
        "base": [start / 3600 for _, start, _, _ in spans],
        "x": [(end - start) / 3600 for _, start, end, _ in spans],
        "width": width,
        "marker": {"color": colour, "line": {"width": 0}},
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{plain(stop)}</b><br>{name}, {clock(start, timed)} to {clock(end, timed)}"
            for _, start, end, stop in spans
        ],
    }


def timeline(timed: bool, traces: list[Trace], rows: list[str]) -> Figure:
    spans = [(a, a + b) for trace in traces for a, b in zip(trace["base"], trace["x"], strict=True)]
    first, last = min((a for a, _ in spans), default=0), max((b for _, b in spans), default=1)
    least = (last - first) / 7
    step = next((hours for hours in _TICK_HOURS if hours >= least), 24 * math.ceil(least / 24))
    ticks = [step * i for i in range(math.floor(first / step), math.ceil(last / step) + 1)]
    words = [clock(3600 * hours, timed) for hours in ticks]
    title = "Time of day (h:min)" if timed else "Time from the start (h:min)"
    named = list(range(0, len(rows), 1 + len(rows) // 45))
    return figure(
        traces,
        barmode="overlay",
        xaxis=axis(title, tickvals=ticks, ticktext=words, range=[first, last]),
        yaxis=axis(
            tickvals=named,
            ticktext=[rows[i] for i in named],
            range=[len(rows) - 0.5, -0.5],
            showgrid=False,
            ticklabelstandoff=6,
        ),
    )
