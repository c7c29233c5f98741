"""Reads an instance from a file of any supported format, which is told from its content."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Literal

from instances import examples, fee_zone, json_format
from instances.echelons import json_format as network_format
from instances.echelons.model import Network
from instances.errors import InputError, InputWarning
from instances.formats import prplib, solomon, vrplib
from instances.formats.lines import is_number
from instances.kinds import AnyInstance
from instances.limits import file_bytes, require_small_file
from instances.model import Instance
from instances.options import Options
from instances.parsed import Parsed
from instances.roads.estimate import Estimate
from instances.roads.matrices import Matrices
from instances.roads.osrm import Osrm
from instances.soundness import LARGEST, require_sound
from instances.tables import assembly
from instances.tables.sheets import is_workbook
from instances.tables.table import find_table
from instances.text import Warn, decode
from instances.units import Units
from instances.validation import validate

Format = Literal["table", "JSON", "PRPLIB", "Solomon", "VRPLIB"]


def read(path: str | Path, options: Options | None = None, *, warn: Warn | None = None) -> Instance:
    """The instance in a file, or the bundled example of that name if there is no such file."""
    return read_bytes(str(path), _bytes_at(path), options, warn=warn)


def read_any(
    path: str | Path, options: Options | None = None, *, warn: Warn | None = None
) -> AnyInstance:
    """As `read`, but the file may also hold a two-echelon network."""
    options, warn = options or Options(), warn or python_warning
    content = content_of(str(path), _bytes_at(path), options, warn)
    if holds_network(content):
        return network_in(content, str(path), options)
    return _instance_in(content, str(path), options, warn)


def _bytes_at(path: str | Path) -> bytes:
    if str(path) in examples.names() and not Path(path).is_file():
        return examples.content(str(path))
    return file_bytes(Path(path))


def read_bytes(
    file_name: str, data: bytes, options: Options | None = None, *, warn: Warn | None = None
) -> Instance:
    """The instance in `data`, which is sound and not plainly impossible.

    Raises `InputError` with all the problems found. Doubts go to `warn`, or else to Python's
    warnings.
    """
    options, warn = options or Options(), warn or python_warning
    content = content_of(file_name, data, options, warn)
    del data  # a large file is then in memory once, not twice
    return _instance_in(content, file_name, options, warn)


def _instance_in(content: str | bytes, source: str, options: Options, warn: Warn) -> Instance:
    parsed = parse(content, source, options, warn)
    instance = complete(parsed, options, warn)
    require_usable(instance, source, parsed.places)
    return instance


def holds_network(content: str | bytes) -> bool:
    is_json = format_of(content) == "JSON"
    return is_json and isinstance(content, str) and network_format.is_network(content)


def network_in(content: str | bytes, source: str, options: Options) -> Network:
    """The network in a file's content, which is sound and not plainly impossible."""
    from instances.echelons import validation

    network = network_format.loads(content, source, PureWindowsPath(source).stem)
    if options != Options(encoding=options.encoding):
        raise InputError(
            f"{source}: a two-echelon network takes its vehicles, prices and roads from its file "
            "alone. Leave out the settings, and edit the file."
        )
    validation.validate(network, source)
    return network


def content_of(file_name: str, data: bytes, options: Options, warn: Warn) -> str | bytes:
    """The file's text, or its bytes if it is a workbook."""
    require_small_file(len(data), file_name)
    return data if is_workbook(data) else decode(data, file_name, warn, options.encoding)


def format_of(content: str | bytes) -> Format:
    if isinstance(content, bytes):
        return "table"
    head = content[:20_000].lstrip()
    if re.match(r"\{|\[\s*[\[{\]\d\"]", head) or re.search(r'^\s*"(format|stops)"\s*:', head, re.M):
        return "JSON"
    if re.search(r"^\s*(DIMENSION(\s*:\s*\S+|\s+\d+)|[A-Z_]+_SECTION\s*:?)\s*$", head, re.M | re.I):
        return "VRPLIB"
    if re.search(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s*$", head, re.M | re.I):
        return "Solomon"
    lines = [words for line in head.splitlines() if (words := line.partition("#")[0].split())]
    if lines and len(lines[0]) == 1 and all(is_number(words[0]) for words in lines[:2]):
        return "PRPLIB"
    return "table"


def complete(parsed: Parsed, options: Options, warn: Warn) -> Instance:
    """What was read, on the roads and with the settings that `options` give."""
    instance, places, order = parsed
    match options.roads:
        case Estimate():
            instance = options.roads.apply(instance)
        case Matrices():
            order = order or range(len(instance.stops))
            instance = options.roads.apply(instance, options.units, order, warn)
        case Osrm():
            instance = options.roads.apply(instance, places, warn)
    instance = options.settings.apply(instance)
    if (
        options.settings.zone
        and not any(fee_zone.faults(instance))
        and fee_zone.is_astray(instance)
    ):
        warn("The zone lies apart from all the stops. Its latitude and longitude may be swapped.")
    return _without_huge_limits(instance)


def _without_huge_limits(instance: Instance) -> Instance:
    """Programs that cannot write infinity mean it by a huge number."""
    stops = (
        replace(s, due_s=math.inf) if LARGEST < s.due_s < math.inf else s for s in instance.stops
    )
    shift = math.inf if instance.longest_shift_s > LARGEST else instance.longest_shift_s
    return replace(instance, stops=tuple(stops), longest_shift_s=shift)


def require_usable(instance: Instance, source: str, places: Sequence[str]) -> None:
    require_sound(instance, source, places)
    validate(instance, places, source)


def parse(content: str | bytes, source: str, options: Options, warn: Warn) -> Parsed:
    kind, name = format_of(content), PureWindowsPath(source).stem
    if options.units != Units() and kind != "VRPLIB" and not isinstance(options.roads, Matrices):
        warn(f"{source}: the stated units were not used. They are for VRPLIB and matrix files.")
    if kind == "table" or isinstance(content, bytes):
        table = find_table(content, source, options.columns, options.sheet, warn)
        return assembly.parse(table, name, options, warn)
    if options.columns or options.sheet:
        warn(f"{source}: this is a {kind} file, so it has no columns or sheets to choose.")
    match kind:
        case "JSON":
            parsed = json_format.parse(content, source, name)
            # Somebody else's file must not make this machine call a server of their choice.
            parsed = parsed._replace(instance=replace(parsed.instance, road_server=""))
        case "VRPLIB":
            parsed = vrplib.parse(content, source, name, options.units)
        case "Solomon":
            parsed = solomon.parse(content, source, name)
        case "PRPLIB":
            parsed = prplib.parse(content, source, name, warn)
    require_sound(parsed.instance, source, parsed.places)
    return parsed


def python_warning(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
