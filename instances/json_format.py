"""The project's own instance format. It is versioned, and loses nothing."""

from dataclasses import asdict, fields
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from instances.city.plane import speed_limits, taxicab_metres
from instances.errors import InputError
from instances.formats.packing import pack, unpack
from instances.json_text import (
    FORMAT,
    fields_in,
    laid_out,
    require_no_network,
    stated,
    strict_adapter,
    validated,
)
from instances.limits import require_few_places
from instances.model import Instance, Stop
from instances.parsed import Parsed
from instances.roads.straight import DEFAULT_DETOUR, estimate_note, estimated_metres, on_globe
from instances.saving import save
from instances.soundness import require_sound, stop_faults, unplaced
from instances.wording import capped

if TYPE_CHECKING:
    from pydantic import TypeAdapter

_MATRICES = ("metres", "least_seconds")
_DEFAULTED = [each for each in fields(Instance) if each.name not in ("name", "stops", *_MATRICES)]


def dumps(instance: Instance) -> str:
    """`instance` as JSON, with one stop, vehicle or row of a matrix on each line."""
    document: dict[str, Any] = {"format": FORMAT, "name": instance.name}
    document |= {each.name: getattr(instance, each.name) for each in _DEFAULTED}
    document["prices"] = asdict(instance.prices)
    document["vehicles"] = [stated(asdict(vehicle)) for vehicle in instance.vehicles]
    document["speed_zones"] = [asdict(zone) for zone in instance.speed_zones] or None
    document["path_rule"] = instance.path_rule if instance.speed_zones else None
    if instance.speed_zones:
        for limit, speed in speed_limits(instance.speed_zones).items():
            document[limit] = None if document[limit] == speed else document[limit]
    document["fee_zone"] = instance.fee_zone and stated(asdict(instance.fee_zone))
    document["stops"] = [stated(vars(stop)) for stop in instance.stops]
    if not _follows_from_coordinates(instance):
        document["metres"] = pack(instance.metres)
    if instance.least_seconds is not None:
        document["least_seconds"] = pack(instance.least_seconds)
    return laid_out(document)


def write(instance: Instance, path: str | Path) -> None:
    save(path, dumps(instance).encode())


def loads(text: str | bytes, source: str = "instance") -> Instance:
    """The inverse of `dumps`. Files from users go through `instances.reading` instead."""
    instance, places, _ = parse(text, source, source)
    require_sound(instance, source, places)
    return instance


def parse(text: str | bytes, source: str, name: str) -> Parsed:
    raw = fields_in(text, source)
    require_no_network(raw, source)
    metres, seconds = (raw.pop(matrix, None) for matrix in _MATRICES)
    if isinstance(raw.get("stops"), list):
        depots = len(raw["depots"]) if isinstance(raw.get("depots"), list) else 1
        require_few_places(len(raw["stops"]), depots, source)
    document = validated(_adapter(), raw, source)
    values: dict[str, Any] = vars(document) | {"name": raw.get("name") or name}
    stops = values["stops"]
    places = [f"{source}, stops[{index}]" for index in range(len(stops))]
    if zones := values["speed_zones"]:
        values |= {key: speed for key, speed in speed_limits(zones).items() if key not in raw}
    if metres is not None:
        values["metres"] = unpack(metres, len(stops), f"{source}, metres")
    elif zones:
        values["metres"] = taxicab_metres(stops)
    elif on_globe(stops):
        detour = DEFAULT_DETOUR if values["detour"] is None else values["detour"]
        values |= {"metres": estimated_metres(stops, detour), "detour": detour}
        if not values["estimated"]:
            values |= {"estimated": True, "distance_note": estimate_note(detour)}
    else:
        cause = f"{source}: give either `metres`, or `lat` and `lon` for every stop."
        faults = stop_faults(stops, places, values["depots"])
        raise InputError(cause, *capped(faults or unplaced(stops, places)))
    if seconds is not None:
        values["least_seconds"] = unpack(seconds, len(stops), f"{source}, least_seconds")
    return Parsed(Instance(**values), places)


def _follows_from_coordinates(instance: Instance) -> bool:
    if instance.speed_zones:
        return np.array_equal(instance.metres, taxicab_metres(instance.stops))
    if instance.detour is None or not instance.estimated or not on_globe(instance.stops):
        return False
    return np.array_equal(instance.metres, estimated_metres(instance.stops, instance.detour))


@cache
def _adapter() -> "TypeAdapter[object]":
    """Checks all that a file holds beside its version and its matrices."""
    parts: list[Any] = [("stops", tuple[Stop, ...]), ("name", str, "")]
    parts += [(each.name, each.type, each.default) for each in _DEFAULTED]
    return strict_adapter(parts)
