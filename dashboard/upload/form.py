"""The page's form as a flat dictionary, and the reading options that it stands for."""

import json
import math
from contextlib import suppress
from dataclasses import fields
from typing import Any

from dashboard import services
from dashboard.upload import fleet_form
from instances.errors import InputError
from instances.fee_zone.files import circle_zone, zone_from_bytes
from instances.options import Options, Roads
from instances.roads.estimate import Estimate
from instances.roads.matrices import Matrices
from instances.roads.matrix_file import MatrixFile
from instances.roads.osrm import Osrm
from instances.settings import OF_ONE_TYPE, Settings
from instances.tables.vehicles import FIGURES
from instances.text import Warn
from instances.units import Units
from instances.zones import FeeZone

Form = dict[str, Any]
"""Each control's value by its key. A control that is empty is left out."""

COLUMNS = ("name", "lat", "lon", "demand", "ready", "due", "service", "depot", "cost", "capacity")
JOINTS = {"position": ("lat", "lon"), "window": ("ready", "due")}
STORED = ("swapped", "distances", "durations", "zone")
UNUSED = "0"
AS_MANY_AS_PAY = "any"
_LIFTED_BY_ZERO = ("vehicle_count", "longest_shift_h")
SETTINGS = tuple(field.name for field in fields(Settings) if field.name not in ("fleet", "zone"))
_CIRCLE = ("zone_lat", "zone_lon", "zone_radius_km")
ZONE = ("zone_shape", "zone", *_CIRCLE)
_NUMBERS = {"detour", *_CIRCLE, *SETTINGS} - {"vehicle", "currency", "open_depots"}


class UnfinishedError(InputError):
    """Something is yet to be filled in, which is no fault."""


def cleaned(values: dict[str, Any]) -> Form:
    """`values` without those that are empty, or of a type that their control never gives."""
    form: Form = {}
    for key, value in values.items():
        is_number = key in _NUMBERS or fleet_form.field_of(key) in FIGURES
        if key == "swapped" and isinstance(value, list):
            value = [row for row in value if isinstance(row, int)]
        elif is_number and isinstance(value, str):
            with suppress(ValueError):
                value = float(value)  # a number input gives text for such as "1.50"
        elif not isinstance(value, (int, float) if is_number else str):
            continue
        if value not in ("", []):
            form[key] = value
    return form


def from_address(text: str) -> Form:
    try:
        return cleaned(dict(json.loads(text)))
    except (RecursionError, TypeError, ValueError):
        return {}


def to_address(form: Form) -> str:
    return json.dumps(form, separators=(",", ":")) if form else ""


def options(form: Form, warn: Warn = lambda _: None) -> Options:
    """All of the form but its roads and its zone."""
    fleet = fleet_form.fleet_in(form, warn)
    hidden = ("vehicle", *OF_ONE_TYPE) if fleet else ()
    stated = {key: form[key] for key in SETTINGS if key in form and key not in hidden}
    stated |= {key: math.inf for key in _LIFTED_BY_ZERO if stated.get(key) == 0}
    if isinstance(count := stated.get("open_depots"), str):
        figure = int(count) if count.isdecimal() and len(count) < 6 else count
        stated["open_depots"] = math.inf if count == AS_MANY_AS_PAY else figure
    units = (form.get(f"{kind}_unit", "") for kind in ("distance", "demand", "time"))
    return Options(
        settings=Settings(fleet=fleet, **stated),
        units=Units.parse(",".join(units)),
        columns=_choices(form),
        sheet=form.get("sheet"),
        encoding=form.get("encoding"),
        swapped_rows=frozenset(form.get("swapped", ())),
    )


def roads(form: Form) -> Roads | None:
    match form.get("roads"):
        case "estimate":
            return Estimate(form.get("detour", Estimate.detour))
        case "matrices" if "distances" in form:
            durations = _matrix(form["durations"]) if "durations" in form else None
            return Matrices(_matrix(form["distances"]), durations)
        case "matrices":
            raise InputError("Add the matrix of distances under Roads.")
        case "osrm" if services.settings().osrm:
            return Osrm(services.settings().osrm)
        case "osrm":
            raise InputError("No OSRM server is set up. Choose another source under Roads.")
    return None


def zone(form: Form, warn: Warn) -> FeeZone | None:
    """Raises `UnfinishedError` while the chosen shape lacks something."""
    match form.get("zone_shape"):
        case "circle" if all(key in form for key in _CIRCLE):
            return circle_zone(*(form[key] for key in _CIRCLE))
        case "circle":
            raise UnfinishedError("Give the centre and the radius of the zone.")
        case "file" if "zone" in form:
            return zone_from_bytes(*services.store().upload(form["zone"]), warn)
        case "file":
            raise UnfinishedError("Add the GeoJSON file of the zone.")
    return None


def _matrix(upload_id: str) -> MatrixFile:
    return MatrixFile(*services.store().upload(upload_id))


def _choices(form: Form) -> dict[str, str | int]:
    chosen = {field: form[f"{field}_column"] for field in COLUMNS if f"{field}_column" in form}
    units = {field: form.get(f"{field}_in") for field in COLUMNS}
    # One column that is picked for both of a pair holds both values in each cell.
    for joint, (first, second) in JOINTS.items():
        if chosen.get(first, UNUSED) == chosen.get(second) != UNUSED:
            chosen[joint], units[joint] = chosen.pop(first), units[first]
            del chosen[second]
        elif first in chosen and second in chosen:
            chosen[joint] = UNUSED
    return {
        f"{field}_{units[field]}" if units.get(field) else field: _column(number)
        for field, number in chosen.items()
    }


def _column(number: str) -> str | int:
    return int(number) if number.isdecimal() and number != UNUSED and len(number) < 6 else ""
