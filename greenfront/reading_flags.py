"""The flags that say how to read FILE, shared by every command that takes one."""

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from instances.fleet import VEHICLES, Fleet, fleet_of
from instances.model import Instance
from instances.roads.straight import DEFAULT_DETOUR
from instances.settings import Settings
from instances.zones import FeeZone

if TYPE_CHECKING:
    from instances.kinds import AnyInstance
    from instances.options import Options


def configure(parser: ArgumentParser) -> None:
    """Add the flags. The command adds FILE itself."""
    add = parser.add_argument_group("settings (default: the file's own)").add_argument
    add("--vehicle", choices=VEHICLES, help="standard is PRPLIB's lorry")
    mix = "the file's own types or the catalogue's, with any counts, as in light:3,medium,heavy:1"
    add("--fleet", metavar="LIST", help=mix)
    own = "a table of your own types; they are the fleet, unless --fleet picks among them"
    add("--vehicles", type=_table_of_types, metavar="TABLE", help=own)
    add("--payload-kg", type=float, metavar="KG", help="the most that a vehicle carries")
    add("--curb-kg", type=float, metavar="KG", help="the weight of an empty vehicle")
    add("--vehicle-count", type=limit, metavar="N", help="how many there are, or `unlimited`")
    add("--min-speed-kmh", type=float, metavar="KMH", help="the lowest speed on any leg")
    add("--max-speed-kmh", type=float, metavar="KMH", help="the highest")
    add("--longest-shift-h", type=limit, metavar="H", help="departure to return, or `unlimited`")
    add("--free-departure", action=BooleanOptionalAction, help="leave at each route's best time")
    exactly = "exactly how many candidate depots open, or `unlimited` for as many as pay"
    add("--open-depots", type=limit, metavar="P", help=exactly)
    add("--fuel-per-l", type=float, metavar="PRICE", help="the price of a litre")
    add("--wage-per-h", type=float, metavar="PRICE", help="the cost of a driver's hour")
    add("--carbon-per-t", type=float, metavar="PRICE", help="the price of a tonne of CO2")
    add("--electricity-per-kwh", type=float, metavar="PRICE", help="for electric vehicles")
    add("--currency", metavar="SIGN", help="such as EUR; prices are not converted")

    group = parser.add_argument_group("a zone that charges all but electric vehicles")
    add = group.add_mutually_exclusive_group().add_argument
    add("--zone", type=Path, metavar="GEOJSON", help="a file with its polygons")
    circle = "its centre, in degrees, and its radius"
    add("--zone-circle", type=float, nargs=3, metavar=("LAT", "LON", "KM"), help=circle)
    group.add_argument("--zone-fee", type=float, metavar="PRICE", help="once for each route")

    add = parser.add_argument_group("roads (default for a stop table: an estimate)").add_argument
    estimate = f"estimate roads as the great circle times this (default: {DEFAULT_DETOUR})"
    add("--detour", type=float, metavar="FACTOR", help=estimate)
    add("--distances", type=Path, metavar="MATRIX", help="a square table, CSV or xlsx")
    add("--durations", type=Path, metavar="MATRIX", help="the least time for each leg")
    add("--osrm", metavar="URL", help="send the coordinates to this OSRM server")

    add = parser.add_argument_group("reading").add_argument
    add("--units", metavar="LIST", help="of a VRPLIB or matrix file, such as km,kg,min")
    choice = "say which column holds a field, such as lat=Y or demand_t=Load; repeatable"
    add("--column", type=_column, action="append", metavar="FIELD=HEADING", help=choice)
    add("--sheet", metavar="NAME", help="the workbook's sheet that holds the stops")
    add("--encoding", metavar="NAME", help="such as cp1250, if names come out misspelt")


def instance_from(path: str | Path, arguments: Namespace) -> Instance:
    """Read `path` as the flags say, and print any warnings on standard error."""
    from instances.reading import read

    return read(path, _options(arguments), warn=print_warning)


def any_instance_from(path: str | Path, arguments: Namespace) -> "AnyInstance":
    """The same, for a command that also takes a two-echelon network."""
    from instances.reading import read_any

    return read_any(path, _options(arguments), warn=print_warning)


def _options(arguments: Namespace) -> "Options":
    from instances.options import Options, roads_from
    from instances.units import Units

    stated = {field.name: getattr(arguments, field.name) for field in fields(Settings)}
    stated |= {"fleet": _fleet(arguments), "zone": _zone(arguments)}
    return Options(
        settings=Settings(**stated),
        roads=roads_from(
            arguments.detour, arguments.distances, arguments.durations, arguments.osrm
        ),
        units=Units.parse(arguments.units or ""),
        columns=dict(arguments.column or ()),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
    )


def print_warning(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def limit(text: str) -> float:
    return math.inf if text == "unlimited" else float(text)


def _fleet(arguments: Namespace) -> Fleet | None:
    if arguments.vehicles is None:
        return arguments.fleet
    from instances.tables.vehicles import read_vehicles

    own = read_vehicles(arguments.vehicles, print_warning)
    return own if arguments.fleet is None else fleet_of(arguments.fleet, own)


def _zone(arguments: Namespace) -> FeeZone | None:
    from instances.fee_zone.files import circle_zone, read_zone

    if arguments.zone_circle:
        return circle_zone(*arguments.zone_circle)
    return read_zone(arguments.zone, print_warning) if arguments.zone else None


def _table_of_types(text: str) -> Path:
    if text.isdecimal() and not Path(text).is_file():
        raise ArgumentTypeError(f"it names a table of types. Did you mean --vehicle-count {text}?")
    return Path(text)


def _column(text: str) -> tuple[str, str]:
    field, equals, heading = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"write {text!r} as FIELD=HEADING, such as lat=Y")
    return field, heading
