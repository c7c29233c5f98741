"""The ground that stops and routes are drawn on: outlines, street tiles or a bare plane."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard import theme
from dashboard.figures import labels
from dashboard.figures.areas import Area, filled, joined
from dashboard.figures.base import Figure, Trace, figure, packed, plain
from dashboard.figures.outlines import mercator, outline
from instances import gazetteer
from instances.model import Matrix
from instances.positions import Layout

_LEAST_DEGREES = 0.02
_LARGE_TOWNS = 300
_TEXT: Trace = {"type": "scatter", "mode": "text", "hoverinfo": "skip"}
_TILE_PIXELS = 512
_LEGEND = {
    **{"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
    **{"font": {"size": 11}, "itemclick": False, "itemdoubleclick": False},
}
_KEY_SYMBOL, _KEY_LETTER, _KEY_LINE, _KEY_RIM = 46, 5.8, 19, 10


class Canvas:
    """Places traces, given in the layout's own coordinates, on a map that fits the layout."""

    def __init__(
        self,
        layout: Layout,
        tiles: bool = False,
        towns: bool = True,
        areas: Sequence[Area] = (),
        credit: str = "",
    ) -> None:
        """`credit` stands in the corner, in place of the layout's own."""
        self.layout, self._names_towns, self._areas, self._words = layout, towns, areas, credit
        self.on_globe = layout.kind != "schematic"
        self.tiles = tiles and self.on_globe
        corners = [ring for area in areas if area.corner for ring in area.rings]
        points = np.array(self._projected(*np.vstack([np.c_[layout.x, layout.y], *corners]).T))
        low, high = points.min(axis=1), points.max(axis=1)
        self._centre = (low + high) / 2
        self._half = np.maximum(high - low, _LEAST_DEGREES) * (0.54 if corners else 0.6)

    def trace(self, x: ArrayLike, y: ArrayLike, **style: Any) -> Trace:
        east, north = self._projected(x, y)
        if self.tiles:
            return {"type": "scattermap", "lon": _listed(east), "lat": _listed(y), **style}
        return {"type": "scatter", "x": _listed(east), "y": _listed(north), **style}

    def marks(self, stops: Sequence[int], marker: dict[str, Any], hover: list[str]) -> Trace:
        x, y = self.layout.x[list(stops)], self.layout.y[list(stops)]
        look = marker | {"opacity": 1}
        return self.trace(x, y, mode="markers", marker=look, hovertext=hover, hoverinfo="text")

    def line(self, pieces: list[Matrix], line: dict[str, Any]) -> Trace:
        return self.trace(*joined(pieces).T, mode="lines", line=line, hoverinfo="skip")

    def key(self, name: str, **style: Any) -> Trace:
        """An entry for the legend alone."""
        return self.trace([np.nan], [np.nan], name=plain(name), hoverinfo="skip", **style)

    def names(self, named: Mapping[int, str]) -> list[Trace]:
        """Labels for stops by their position. Where room is short, the first get it."""
        if self.tiles or not named:  # Street tiles name places themselves.
            return []
        points = np.array(self._projected(self.layout.x[[*named]], self.layout.y[[*named]]))
        texts = [name if len(name) <= 24 else f"{name[:23]}…" for name in named.values()]
        sides = labels.sides(self._pixels(*points), texts)
        clear = np.transpose([labels.SIDES.get(side or "", (0, 0)) for side in sides])
        x, y = points + clear * labels.DOT * self._half.max() / labels.HALF_MAP
        style = {
            "text": [plain(text) if side else "" for text, side in zip(texts, sides, strict=True)],
            "textposition": [side or "top center" for side in sides],
            "textfont": {"size": 10.5, "color": theme.INK},
        }
        return [_TEXT | {"x": _listed(x), "y": _listed(y)} | style]

    def figure(self, traces: Sequence[Trace], revision: str, key: Sequence[Trace] = ()) -> Figure:
        """The user's pan and zoom last for as long as `revision` is the same."""
        key = [*key, *(self._area_key(area) for area in self._areas if not area.corner)]
        ground = [*([] if self.tiles else self._ground()), *self._zones()]
        traces = [*(trace | {"showlegend": False} for trace in (*ground, *traces)), *key]
        # Plotly's own margin for a legend goes astray when the map is resized.
        margin = dict.fromkeys("lrt", 0) | {"b": _key_height(key), "autoexpand": False}
        shared = {"margin": margin, "showlegend": bool(key), "legend": _LEGEND}
        shared["uirevision"] = f"{revision}{self.tiles}"
        if self.tiles:
            return figure(traces, map=self._street_map(), **shared)
        low, high = (self._centre - self._half).tolist(), (self._centre + self._half).tolist()
        return figure(
            traces,
            xaxis={"visible": False, "range": [low[0], high[0]]},
            yaxis={"visible": False, "range": [low[1], high[1]], "scaleanchor": "x"},
            dragmode="pan",
            plot_bgcolor=theme.SEA if self.on_globe else theme.LAND,
            annotations=[self._credit(), *self._zone_labels()],
            **shared,
        )

    def _projected(self, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        east, north = np.asarray(x, float), np.asarray(y, float)
        if not self.on_globe:
            return east, north
        # Stops on both sides of the 180th meridian stay next to each other.
        first = self.layout.x[0]
        return first + (east - first + 180) % 360 - 180, mercator(north)

    def _ground(self) -> list[Trace]:
        if not self.on_globe:
            return []
        reach = max(4 * self._half.max(), 3.0)
        box = (*(self._centre - reach).tolist(), *(self._centre + reach).tolist())
        style = {"mode": "lines", "fill": "toself", "hoverinfo": "skip"}
        line = {"color": theme.COAST, "width": 0.8}
        layers = ((outline("land", *box), theme.LAND), (outline("lakes", *box), theme.SEA))
        return [
            {"type": "scatter", "x": packed(x), "y": packed(y), "fillcolor": fill, "line": line}
            | style
            for (x, y), fill in layers
            if len(x)
        ] + ([self._towns()] if self._names_towns else [])

    def _zones(self) -> list[Trace]:
        traces = []
        for area in self._areas:
            wash = {"fill": "toself", "fillcolor": area.fill}
            traces.append(self.line([filled(area.rings)], {"width": 0}) | wash)
            traces.append(self.line(area.rings, {"color": area.edge, "width": 1}))
        return traces

    def _zone_labels(self) -> list[dict[str, Any]]:
        look = {"showarrow": False, "xanchor": "left", "yanchor": "top", "font": {"size": 9.5}}
        return [
            {"text": plain(area.label), "x": area.corner[0], "y": area.corner[1], **look}
            for area in self._areas
            if area.corner
        ]

    def _area_key(self, area: Area) -> Trace:
        rim = {} if self.tiles else {"line": {"color": area.edge, "width": 1}}
        marker = {"color": area.edge if self.tiles else area.fill, "size": 12, **rim}
        return self.key(area.label, mode="markers", marker=marker)

    def _towns(self) -> Trace:
        """Large towns, to find one's bearings by. The gazetteer has those of the UK."""
        names, points = _large_towns()
        stops = self._pixels(*self._projected(self.layout.x, self.layout.y))
        chosen = labels.landmarks(self._pixels(*points.T), names, stops)
        return {
            **_TEXT,
            **{"x": _listed(points[chosen, 0]), "y": _listed(points[chosen, 1])},
            "text": [plain(names[i].upper()) for i in chosen],
            "textfont": {"size": 9, "color": theme.MUTED},
        }

    def _pixels(self, east: np.ndarray, north: np.ndarray) -> np.ndarray:
        return (np.column_stack([east, north]) - self._centre) * labels.HALF_MAP / self._half.max()

    def _credit(self) -> dict[str, Any]:
        words = {
            "given": "Natural Earth, GeoNames",
            "estimated": "Positions estimated<br>Natural Earth, GeoNames",
            "schematic": "Schematic, not a map",
        }
        corner = {
            "xref": "paper",
            "yref": "paper",
            "x": 1,
            "y": 0,
            "borderpad": 5,
            "align": "right",
        }
        text = self._words or words[self.layout.kind]
        return {"text": text, "showarrow": False, "font": {"size": 10}} | corner

    def _street_map(self) -> dict[str, Any]:
        east, north = self._centre.tolist()
        lat = math.degrees(math.atan(math.sinh(math.radians(north))))
        zoom = math.log2(labels.HALF_MAP / _TILE_PIXELS * 360 / self._half.max())
        return {"style": "open-street-map", "center": {"lon": east, "lat": lat}, "zoom": zoom}


def _key_height(key: Sequence[Trace]) -> int:
    """In pixels, on the narrowest map. Entries that overflow one line go into equal columns."""
    widths, room = [_KEY_SYMBOL + _KEY_LETTER * len(entry["name"]) for entry in key], 350
    if not widths:
        return 0
    across = len(widths) if sum(widths) <= room else max(room // max(widths), 1)
    return _KEY_RIM + _KEY_LINE * min(math.ceil(len(widths) / across), 5)


@cache
def _large_towns() -> tuple[list[str], np.ndarray]:
    towns = gazetteer.towns()[:_LARGE_TOWNS]
    lon, lat = np.array([(town.lon, town.lat) for town in towns]).T
    return [town.name for town in towns], np.column_stack([lon, mercator(lat)])


def _listed(values: ArrayLike) -> list[float | None]:
    """NaN, which breaks a line, becomes None."""
    return [None if math.isnan(v) else v for v in np.asarray(values, float).round(5).tolist()]
