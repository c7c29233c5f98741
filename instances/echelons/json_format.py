"""The JSON format of a network. It has one list of stops, and each stop states its role."""

import re
from dataclasses import dataclass, fields
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from instances import json_text
from instances.echelons.model import Fleet, Network, Site
from instances.echelons.soundness import STOP_FIELDS, VEHICLE_FIELDS, require_sound
from instances.errors import InputError
from instances.formats.packing import pack, unpack
from instances.json_text import FORMAT, TWO_ECHELON, stated
from instances.limits import require_few_stops
from instances.model import Matrix, Prices, Stop
from instances.roads import straight
from instances.soundness import stop_faults, unplaced
from instances.wording import capped

if TYPE_CHECKING:
    from pydantic import TypeAdapter

_KIND = re.compile(rf'"kind"\s*:\s*"{TWO_ECHELON}"')
_RULES = ("calls", "clock_times", "estimated", "distance_note")
_PRICES = ("currency", "co2_kg_per_l")


@dataclass(frozen=True, kw_only=True)
class _Entry(Stop):
    role: Literal["terminal", "point", "delivery", "pickup"]


def is_network(text: str) -> bool:
    return _KIND.search(text) is not None


def dumps(network: Network) -> str:
    """`network` as JSON, with one stop or row of the matrix on each line."""
    entries = [_entry(stop) for stop in network.stops]
    for role, sites in (("terminal", network.terminals), ("point", network.points)):
        for site in sites:
            entries[site.stop] |= {"role": role, "opening_cost": site.opening_cost}
    for role, customers in (("delivery", network.deliveries), ("pickup", network.pickups)):
        for customer in customers:
            entries[customer]["role"] = role
    document: dict[str, Any] = {"format": FORMAT, "kind": TWO_ECHELON, "name": network.name}
    document |= {name: getattr(network, name) for name in _RULES}
    document["prices"] = {name: getattr(network.prices, name) for name in _PRICES}
    document |= {"primary": _fleet(network.primary), "secondary": _fleet(network.secondary)}
    document["stops"] = entries
    implied, estimated = _from_positions(network.stops)
    if implied is None or estimated > network.estimated or (implied != network.metres).any():
        document["metres"] = pack(network.metres)
    return json_text.laid_out(document)


def loads(text: str | bytes, source: str = "network", name: str = "") -> Network:
    """The sound network in `text`. It is called `name`, or else `source`, if it states none."""
    raw = json_text.fields_in(text, source)
    matrix = raw.pop("metres", None)
    if isinstance(raw.get("stops"), list):
        require_few_stops(len(raw["stops"]) - 1, source)
    document = json_text.validated(_adapter(), raw, source)
    if unused := [price for price in raw.get("prices", ()) if price not in _PRICES]:
        raise InputError(
            f"{source}, prices: `{unused[0]}` has no meaning in a two-echelon network, where each "
            "fleet's `cost_per_km` covers fuel and wages. Leave it out."
        )
    entries: tuple[_Entry, ...] = document.stops
    stops = tuple(_stop(entry) for entry in entries)
    places = [f"{source}, stops[{index}]" for index in range(len(stops))]
    rules = {rule: getattr(document, rule) for rule in _RULES}
    if matrix is not None:
        metres = unpack(matrix, len(stops), f"{source}, metres")
    else:
        metres, estimated = _implied(stops, source, places)
        if estimated and not document.estimated:
            note = straight.estimate_note(straight.DEFAULT_DETOUR)
            rules |= {"estimated": True, "distance_note": note}

    def having(role: str) -> tuple[int, ...]:
        return tuple(i for i, entry in enumerate(entries) if entry.role == role)

    network = Network(
        name=document.name or name or source,
        stops=stops,
        metres=metres,
        terminals=tuple(Site(i, entries[i].opening_cost or 0.0) for i in having("terminal")),
        points=tuple(Site(i, entries[i].opening_cost or 0.0) for i in having("point")),
        deliveries=having("delivery"),
        pickups=having("pickup"),
        primary=document.primary,
        secondary=document.secondary,
        prices=document.prices,
        **rules,
    )
    require_sound(network, source, places)
    return network


def _entry(stop: Stop) -> dict[str, Any]:
    unusual = {key: value for key in STOP_FIELDS if (value := getattr(stop, key)) != 0}
    return {"name": stop.name, "role": None} | stated(unusual | {"lat": stop.lat, "lon": stop.lon})


def _stop(entry: _Entry) -> Stop:
    """A site's opening cost goes to its `Site`. Anybody else's stays, to be refused."""
    values = {each.name: getattr(entry, each.name) for each in fields(Stop)}
    if entry.role in ("terminal", "point"):
        del values["opening_cost"]
    return Stop(**values)


def _fleet(fleet: Fleet) -> dict[str, Any]:
    return vars(fleet) | {"vehicle": {key: getattr(fleet.vehicle, key) for key in VEHICLE_FIELDS}}


def _implied(stops: tuple[Stop, ...], source: str, places: list[str]) -> tuple[Matrix, bool]:
    positions = [Stop(stop.name, lat=stop.lat, lon=stop.lon, xy=stop.xy) for stop in stops]
    if problems := stop_faults(positions, places, depots=()):
        raise InputError(*capped(problems))
    metres, estimated = _from_positions(stops)
    if metres is None:
        cause = f"{source}: give `metres`, or for every stop `xy`, or `lat` and `lon`."
        raise InputError(cause, *capped(unplaced(stops, places)))
    return metres, estimated


def _from_positions(stops: tuple[Stop, ...]) -> tuple[Matrix | None, bool]:
    """The distances that the positions imply, if any, and whether they are estimates."""
    if straight.on_globe(stops):
        return straight.estimated_metres(stops, straight.DEFAULT_DETOUR), True
    if all(stop.xy is not None for stop in stops):
        return straight.plane_distances(np.array([s.xy for s in stops], float), "exact"), False
    return None, False


@cache
def _adapter() -> "TypeAdapter[Any]":
    parts: list[Any] = [("kind", Literal["two-echelon"]), ("stops", tuple[_Entry, ...])]
    parts += [("primary", Fleet), ("secondary", Fleet), ("name", str, "")]
    parts += [("prices", Prices, Prices())]
    parts += [(f.name, f.type, f.default) for f in fields(Network) if f.name in _RULES]
    return json_text.strict_adapter(parts)
