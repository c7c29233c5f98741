"""A planner's own fee zone: a circle on the globe, or the polygons of a GeoJSON file."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from instances.errors import InputError
from instances.fee_zone import zone_faults
from instances.limits import file_bytes, is_number, require_small_file
from instances.text import Warn, decode
from instances.wording import amount, counted, quoted
from instances.zones import FeeZone, Point

Polygon = tuple[tuple[Point, ...], ...]

_MEMBERS = {"featurecollection": "features", "geometrycollection": "geometries"}
_NO_AREA = ("point", "multipoint", "linestring", "multilinestring")
_LONGEST_NAME = 40
_EXPORT = "Export it as GeoJSON in WGS 84 (EPSG:4326)."


def circle_zone(lat: float, lon: float, radius_km: float) -> FeeZone:
    """All within `radius_km` of a point, for `Settings(zone=...)`."""
    for what, value, most in (("latitude", lat, 90), ("longitude", lon, 180)):
        if not (_is_finite(value) and abs(value) <= most):
            raise InputError(
                f"The zone's {what} must be from -{most} to {most}, not {quoted(value)}."
            )
    if not _is_finite(radius_km):
        raise InputError(f"The zone's radius must be a number of km, not {quoted(radius_km)}.")
    zone = FeeZone(centre=(float(lon), float(lat)), radius_m=1000.0 * radius_km)
    for cause in zone_faults(zone, globe=True):
        raise InputError(cause[0].upper() + cause[1:])
    return zone


def read_zone(path: str | Path, warn: Warn) -> FeeZone:
    return zone_from_bytes(str(path), file_bytes(Path(path)), warn)


def zone_from_bytes(source: str, data: bytes, warn: Warn) -> FeeZone:
    """All the polygons of a geometry, a feature or a collection, as one zone with no fee."""
    require_small_file(len(data), source)
    if data.startswith(b"PK"):
        raise InputError(f"{source}: this is a zip archive, such as a shapefile or KMZ. {_EXPORT}")
    polygons: list[Polygon] = []
    names, skipped = set(), 0
    try:
        document = _parsed(decode(data, source, warn), source)
        for place, kind, geometry, name in _geometries(document, source, ""):
            if kind in _NO_AREA:
                skipped += 1
                continue
            parts = geometry.get("coordinates")
            parts = _listed(parts, place) if kind == "multipolygon" else [parts]
            polygons += [_polygon(part, place) for part in parts]
            names.add(name)
    except RecursionError:
        raise InputError(f"{source}: the JSON is nested too deeply.") from None
    if not polygons:
        advice = "Turn its lines or points into an area." if skipped else "Draw the zone as one."
        raise InputError(f"{source}: it holds no polygon. {advice}")
    if skipped:
        warn(f"{source}: only its polygons were read, and not {counted(skipped, 'other shape')}.")
    name = names.pop() if len(names) == 1 else ""
    zone = FeeZone(name=name or FeeZone.name, polygons=tuple(polygons))
    for cause in zone_faults(zone, globe=True):
        raise InputError(f"{source}: {cause}")
    return zone


def _parsed(text: str, source: str) -> object:
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(f"{source}: this is no GeoJSON, which starts with a brace. {_EXPORT}")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except ValueError:
        raise InputError(f"{source}: the JSON holds a huge number.") from None


def _geometries(node: object, place: str, name: str) -> Iterator[tuple[str, str, Any, str]]:
    """Where each is, its type, itself, and the name of its feature."""
    if not isinstance(node, dict) or not isinstance(node.get("type"), str):
        raise InputError(f'{place}: this is no GeoJSON object, which has a "type". {_EXPORT}')
    kind = node["type"].lower()
    if kind in _MEMBERS:
        noun = "feature" if kind == "featurecollection" else "geometry"
        if not isinstance(members := node.get(_MEMBERS[kind]), list):
            raise InputError(f'{place}: the collection has no list of "{_MEMBERS[kind]}".')
        for number, member in enumerate(members, 1):
            yield from _geometries(member, f"{place}, {noun} {number}", name)
    elif kind == "feature":
        if node.get("geometry") is not None:
            yield from _geometries(node["geometry"], place, _name(node.get("properties")))
    elif kind in ("polygon", "multipolygon", *_NO_AREA):
        yield place, kind, node, name
    else:
        raise InputError(f"{place}: GeoJSON has no type {quoted(node['type'])}. {_EXPORT}")


def _name(properties: object) -> str:
    for key, value in properties.items() if isinstance(properties, dict) else ():
        if key.lower() == "name" and isinstance(value, str):
            name = " ".join(value.split())[:_LONGEST_NAME]
            return name if name.isprintable() else ""
    return ""


def _polygon(rings: object, place: str) -> Polygon:
    return tuple(
        tuple(_point(corner, place) for corner in _listed(ring, place))
        for ring in _listed(rings, place)
    )


def _listed(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: a polygon's coordinates are a list of rings of corners.")
    return value


def _point(corner: object, place: str) -> Point:
    if not (isinstance(corner, list) and len(corner) >= 2 and all(map(_is_finite, corner[:2]))):
        raise InputError(f"{place}: the corner {quoted(corner)} is no [longitude, latitude].")
    lon, lat = map(float, corner[:2])
    if abs(lon) > 180 or abs(lat) > 90:
        swapped = abs(lon) <= 90 and abs(lat) <= 180
        advice = "GeoJSON puts the longitude first." if swapped else _EXPORT
        raise InputError(
            f"{place}: the corner [{amount(lon)}, {amount(lat)}] is no longitude and latitude in "
            f"degrees. {advice}"
        )
    return lon, lat


def _is_finite(value: Any) -> bool:
    return bool(is_number(value) and -1e300 < value < 1e300)
