"""Distances, durations and road shapes from an OSRM server, by its HTTP API v1.

This is the only module that uses the network, and only towards the address that it is given.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from instances.errors import InputError
from instances.model import Instance, Matrix, Stop
from instances.roads.estimate import require_coordinates
from instances.roads.measured import with_roads
from instances.soundness import LARGEST
from instances.text import Warn
from instances.wording import quoted

_BLOCK = 100
"""osrm-routed's default --max-table-size. A server with a lower one says TooBig."""
_OFF_ROAD_M = 1000
_MOST_REPLY_BYTES = 50_000_000


class _TooBigError(InputError):
    """The request was over the server's limit on size."""


@dataclass(frozen=True)
class Osrm:
    """A server's address, such as http://localhost:5000. `timeout_s` holds for each request."""

    url: str
    timeout_s: float = 30.0

    def __post_init__(self) -> None:
        try:
            parts = urlsplit(self.url)
            sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            sound = False
        if not sound or not self.url.isascii() or set(self.url) & set("?#@ \t\r\n"):
            raise InputError(
                "The OSRM server's address must look like http://localhost:5000, "
                "with no password or query."
            )

    def apply(self, instance: Instance, places: Sequence[str], warn: Warn) -> Instance:
        require_coordinates(instance, "an OSRM server")
        size, block = len(instance.stops), _BLOCK
        metres, seconds, off_road = np.empty((size, size)), np.empty((size, size)), np.zeros(size)
        while True:
            spans = [slice(start, min(start + block, size)) for start in range(0, size, block)]
            try:
                for rows, columns in ((rows, columns) for rows in spans for columns in spans):
                    part = self._table(instance.stops, rows, columns)
                    metres[rows, columns], seconds[rows, columns], off_road[rows] = part
                break
            except _TooBigError:
                if block == 1:
                    raise
                block = (min(block, size) + 1) // 2
        for index in np.flatnonzero(off_road > _OFF_ROAD_M).tolist():
            warn(
                f"{places[index]} ({instance.stops[index].name}): the nearest road that the "
                f"server knows is {off_road[index] / 1000:,.1f} km away. Check its position."
            )
        note = f"Distances and durations are from the OSRM server at {urlsplit(self.url).netloc}."
        return replace(with_roads(instance, metres, seconds, note), road_server=self.url)

    def shape(self, stops: Sequence[Stop]) -> list[tuple[float, float]]:
        """The road through `stops`, as points of longitude and latitude."""
        points: list[tuple[float, float]] = []
        query = "overview=full&geometries=geojson&continue_straight=false"
        for start in range(0, len(stops) - 1, _BLOCK - 1):
            reply = self._ask("route", stops[start : start + _BLOCK], query)
            try:
                line = reply["routes"][0]["geometry"]["coordinates"]
                points += [(float(lon), float(lat)) for lon, lat in line]
            except (LookupError, OverflowError, TypeError, ValueError):
                raise self._error("its answer holds no route") from None
        if not all(abs(lon) <= 180 and abs(lat) <= 90 for lon, lat in points):
            raise self._error("its answer holds a point that is not on the globe")
        return points

    def _table(self, stops: Sequence[Stop], rows: slice, columns: slice) -> tuple[Matrix, ...]:
        origins, destinations = stops[rows], stops[columns]
        asked, query = origins, "annotations=distance,duration"
        if rows != columns or len(origins) == 1:
            asked = [*origins, *destinations]
            numbers = [str(number) for number in range(len(asked))]
            query += f"&sources={';'.join(numbers[: len(origins)])}"
            query += f"&destinations={';'.join(numbers[len(origins) :])}"
        reply = self._ask("table", asked, query)
        try:
            tables = np.array([reply["distances"], reply["durations"]], dtype=np.float64)
            waypoints = reply.get("sources") or [{}] * len(origins)
            off_road = np.array([float(point.get("distance", 0)) for point in waypoints])
            if (*tables.shape, len(off_road)) != (2, len(origins), len(destinations), len(origins)):
                raise ValueError("the tables have the wrong size")
        except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
            raise self._error("its answer lacks a full table of distances and durations") from None
        if (tables > LARGEST).any() or (tables < -_OFF_ROAD_M).any():
            raise self._error("its answer holds a distance or a duration that cannot be real")
        # A pair with no route is null. Points on one road can come out slightly below zero.
        metres, seconds = np.where(np.isnan(tables), np.inf, np.maximum(tables, 0.0))
        return metres, seconds, off_road

    def _ask(self, service: str, stops: Sequence[Stop], query: str) -> dict[str, Any]:
        coordinates = ";".join(f"{stop.lon:.6f},{stop.lat:.6f}" for stop in stops)
        status, body = self._get(f"/{service}/v1/driving/{coordinates}?{query}")
        try:
            reply = json.loads(body)
            code, message = reply["code"], str(reply.get("message", ""))
        except (LookupError, RecursionError, TypeError, ValueError):
            code, message = None, ""
        if code == "Ok":
            return reply
        if code == "TooBig" or status in (413, 414):
            raise _TooBigError(*self._error("it refuses even the smallest request").problems)
        if status == 429:
            raise self._error("it is limiting requests. Try again later, or run your own server")
        if code is None:
            raise self._error(f"it answered with HTTP {status}, and not as OSRM does")
        last = message.rpartition(" ")[2]
        if code == "NoSegment" and last.isdecimal() and len(last) < 6 and int(last) < len(stops):
            raise self._error(f"it knows no road near {stops[int(last)].name}. Check its position")
        raise self._error(f"it answered {quoted(code)}: {message[:200]!r}")

    def _get(self, path: str) -> tuple[int, bytes]:
        # http.client follows no redirect and uses no proxy, so no third party sees the stops.
        from http.client import HTTPConnection, HTTPException, HTTPSConnection

        parts = urlsplit(self.url)
        connect = HTTPSConnection if parts.scheme == "https" else HTTPConnection
        connection = connect(parts.netloc, timeout=self.timeout_s)
        try:
            connection.request(
                "GET", parts.path.rstrip("/") + path, None, {"User-Agent": "greenfront"}
            )
            response = connection.getresponse()
            return response.status, response.read(_MOST_REPLY_BYTES)
        except TimeoutError:
            raise self._error(f"it did not answer within {self.timeout_s:g} s") from None
        except (HTTPException, OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or "the connection broke"
            raise self._error(f"it cannot be reached ({cause}). Check the address") from None
        finally:
            connection.close()

    def _error(self, cause: str) -> InputError:
        return InputError(f"OSRM server {self.url}: {cause}.")


def road_shape(instance: Instance, visits: Sequence[int]) -> list[tuple[float, float]] | None:
    """Longitudes and latitudes along the roads through `visits`, for drawing a route.

    None when the instance names no server. Raises `InputError` when the server fails.
    """
    if not instance.road_server:
        return None
    return _shape(instance.road_server, tuple(instance.stops[visit] for visit in visits))


@lru_cache(maxsize=512)
def _shape(url: str, stops: tuple[Stop, ...]) -> list[tuple[float, float]]:
    return Osrm(url, timeout_s=5.0).shape(stops)
