"""A plan as GeoJSON (RFC 7946): a line for each route, a point for each stop, and any zones."""

import json
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from dashboard import theme
from dashboard.exports.dossier import Dossier
from dashboard.exports.shares import depots_table, zones_table
from dashboard.exports.tables import Table, legs_table, routes_table, timestamp
from instances.errors import InputError
from instances.model import Instance
from instances.positions import layout
from instances.roads.straight import EARTH_RADIUS_M, on_globe
from solvers.breakdown import open_depots
from solvers.plan import Route

Position = tuple[float, float]

_OF_A_VISIT = (
    *("route", "vehicle", "arrive", "start", "finish"),
    *("ready", "due", "delivered_kg", "speed_kmh"),
)
_DEGREES_PER_M = 180 / (math.pi * EARTH_RADIUS_M)
_AT_NO_PLACE = "The plan lies on a plane. It is drawn to scale about longitude 0 and latitude 0."


def geojson(dossier: Dossier) -> bytes:
    """Routes without a shape are straight lines. Raises `InputError` if there is no map."""
    instance, plan = dossier.instance, dossier.plan
    places = layout(instance)
    flat = _zoned_plane(instance)
    if places.kind == "schematic" and not flat:
        raise InputError(
            f"{instance.name} has no positions on the globe, so it has no GeoJSON. "
            "Give its stops a lat and a lon."
        )
    at: list[Position] = list(zip(places.x.tolist(), places.y.tolist(), strict=True))
    if flat:
        at = _degrees([stop.xy for stop in instance.stops if stop.xy])
    features = _zones(dossier, flat)
    for i, facts in enumerate(_records(routes_table(instance, plan))):
        route = plan.routes[i]
        road = _streets(route, at) if instance.speed_zones else dossier.shapes.get(i)
        path = road or [at[stop] for stop in (route.depot, *route.stops, route.depot)]
        facts |= {
            "speeds_kmh": [round(kmh, 1) for kmh in route.speeds_kmh],
            "distance_estimated": instance.estimated,
            "follows_roads": bool(road),
            "stroke": theme.route_colour(i),
        }
        features.append(_feature(_line(path), {"kind": "route", **facts}))
    visits = {leg["to_stop"]: leg for leg in _records(legs_table(instance, plan))}
    depots = _depots(dossier)
    for i, stop in enumerate(instance.stops):
        facts = {"kind": "depot", "name": stop.name, "stop": i}
        if i in depots:
            facts |= depots[i]
        elif i not in visits:
            facts["kind"] = "closed depot"
        else:
            facts |= {"kind": "stop", "sequence": visits[i]["leg"]}
            facts |= {key: visits[i][key] for key in _OF_A_VISIT}
        facts["position_estimated"] = flat or places.kind == "estimated"
        features.append(_feature({"type": "Point", "coordinates": _rounded(at[i])}, facts))
    collection = {
        "type": "FeatureCollection",
        "name": instance.name,
        "description": f"{_AT_NO_PLACE if flat else places.note} {instance.distance_note}".strip(),
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode(errors="replace")


def _zoned_plane(instance: Instance) -> bool:
    """Whether the stops are on a plane with zones, which is in metres and so can be scaled."""
    return bool(instance.speed_zones or (instance.fee_zone and not on_globe(instance.stops)))


def _depots(dossier: Dossier) -> dict[int, dict[str, Any]]:
    """The open depots, each with its totals if there was a choice."""
    instance, plan = dossier.instance, dossier.plan
    if len(instance.depots) == 1:
        return {depot: {} for depot in open_depots(instance, plan)}
    totals = _records(depots_table(instance, plan))
    return dict(zip(open_depots(instance, plan), totals, strict=True))


def _zones(dossier: Dossier, flat: bool) -> list[dict[str, Any]]:
    """The outermost comes first, so that viewers draw the others over it."""
    instance, features = dossier.instance, []
    totals = _records(zones_table(instance, dossier.plan))
    for zone, facts in zip(instance.speed_zones, totals, strict=False):
        west, south, east, north = zone.west, zone.south, zone.east, zone.north
        area = _area([[[(west, south), (east, south), (east, north), (west, north)]]], flat)
        features.append(_feature(area, {"kind": "zone", **facts, "speed_kmh": zone.speed_kmh}))
    if charged := instance.fee_zone:
        from instances.fee_zone import outline

        facts = {"kind": "zone", **totals[0], "name": charged.name, "fee": charged.fee}
        features.append(_feature(_area(charged.polygons or [outline(instance)], flat), facts))
    return features[::-1]


def _area(polygons: Sequence[Sequence[Sequence[Position]]], flat: bool) -> dict[str, Any]:
    def closed(ring: Sequence[Position]) -> list[list[float]]:
        points = [_rounded(point) for point in (_degrees(ring) if flat else ring)]
        return points + points[:1] * (points[0] != points[-1])

    coordinates = [[closed(ring) for ring in polygon] for polygon in polygons]
    return {"type": "MultiPolygon", "coordinates": coordinates}


def _streets(route: Route, at: Sequence[Position]) -> list[Position]:
    path = [at[route.depot]]
    for turns, stop in zip(route.turns or (), (*route.stops, route.depot), strict=True):
        path += [*_degrees(turns), at[stop]]
    return path


def _degrees(points: Sequence[Position]) -> list[Position]:
    return [(x * _DEGREES_PER_M, y * _DEGREES_PER_M) for x, y in points]


def _records(table: Table) -> list[dict[str, Any]]:
    records: list[dict[str, Any]] = [{} for _ in table.rows]
    for record, row in zip(records, table.rows, strict=True):
        for column, cell in zip(table.columns, row, strict=True):
            if cell is None or isinstance(cell, str):
                record[column.key] = cell
            else:
                record[column.key] = timestamp(cell) if column.kind == "clock" else round(cell, 4)
    return records


def _feature(geometry: dict[str, Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _line(path: Sequence[Position]) -> dict[str, Any]:
    """Cut at the 180th meridian, or viewers would draw it the long way round the globe."""
    parts = [[_rounded(path[0])]]
    for (lon, lat), (next_lon, next_lat) in pairwise(path):
        if abs(next_lon - lon) > 180:
            edge = math.copysign(180, lon)
            share = (edge - lon) / ((next_lon + 2 * edge - lon) or 1)
            crossing = lat + share * (next_lat - lat)
            parts[-1].append(_rounded((edge, crossing)))
            parts.append([_rounded((-edge, crossing))])
        parts[-1].append(_rounded((next_lon, next_lat)))
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def _rounded(position: Position) -> list[float]:
    return [round(degrees, 6) for degrees in position]
