"""Instances in and out."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from instances.echelons.model import Network
from instances.errors import InputError
from instances.model import Instance, VehicleType
from instances.saving import save
from instances.settings import Settings
from instances.soundness import require_sound
from instances.zones import FeeZone
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.result import Result


def read(
    path: str | Path,
    settings: Settings | None = None,
    *,
    detour: float | None = None,
    distances: str | Path | None = None,
    durations: str | Path | None = None,
    osrm: str | None = None,
    units: str = "",
    columns: Mapping[str, str | int] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Instance | Any:
    """The instance in a file of any supported format, or the bundled example of that name.

    A two-echelon file gives a `Network`, and takes none of the options but `encoding`. The type
    says `Any` for it, so that callers who know their file need no cast.

    `settings` change its vehicles, limits and prices. Its roads come from one of `detour`
    (a factor on the great circle), `distances` and `durations` (matrix files) and `osrm`
    (a server's address). `units`, such as "km,kg,min", are for VRPLIB and matrix files.
    `columns`, such as `{"lat": "Y"}`, and `sheet` say where a table's stops are.

    Raises `InputError` with every problem found. Doubts are `InputWarning`s.
    """
    from instances import reading
    from instances.options import Options, roads_from
    from instances.units import Units

    options = Options(
        settings=settings or Settings(),
        roads=roads_from(detour, distances, durations, osrm),
        units=Units.parse(units),
        columns=dict(columns or {}),
        sheet=sheet,
        encoding=encoding,
    )
    return reading.read_any(path, options)


def read_vehicles(path: str | Path) -> tuple[VehicleType, ...]:
    """The vehicle types in a CSV or xlsx table with a row for each, for `Settings(fleet=...)`.

    Raises `InputError` with every problem found. Doubts are `InputWarning`s.
    """
    from instances.reading import python_warning
    from instances.tables import vehicles

    return vehicles.read_vehicles(path, python_warning)


def read_zone(path: str | Path) -> FeeZone:
    """The polygons of a GeoJSON file as one zone, for `Settings(zone=..., zone_fee=...)`."""
    from instances.fee_zone import files
    from instances.reading import python_warning

    return files.read_zone(path, python_warning)


def write_instance(instance: Instance | Network, path: str | Path) -> None:
    """Save `instance`, with its roads and settings, in the JSON format that `read` takes."""
    from instances import kinds

    checked = sound_network(instance) if isinstance(instance, Network) else sound(instance)
    save(path, kinds.dumps(checked).encode())


def read_result(path: str | Path) -> Result | Any:
    """The `Result` in a file, or the `NetworkResult`. `InputError` has the place and the cause."""
    from moo import kinds

    return kinds.read_result(path)


def write_result(result: Result | NetworkResult, path: str | Path) -> None:
    """Write `result` as JSON. A failure leaves any earlier file at `path` as it was."""
    from moo import kinds

    kinds.write_result(result, path)


def sound_network(network: Network) -> Network:
    """`network`, held to its reader's rules, since a caller may have built it in code."""
    from instances.echelons import soundness

    places = [f"{network.name}, stop {i}" for i in range(len(network.stops))]
    soundness.require_sound(network, network.name, places)
    return network


def require_one_echelon(*given: object) -> None:
    """For the arguments of a function that knows only ordinary instances, results and plans."""
    for each in given:
        if isinstance(each, Network):
            raise InputError(
                f"{each.name} is a two-echelon network, which has one plan of least cost and no "
                "front. Use `solve`, `check` or `export`."
            )
        if isinstance(each, NetworkResult | NetworkPlan):
            raise InputError(
                "This is the plan of a two-echelon network, which is no front. `check` and "
                "`export` take it, with its network."
            )


def sound(instance: Instance | Network) -> Instance:
    """`instance`, held to the readers' rules, since a caller may have built it in code."""
    require_one_echelon(instance)
    if not isinstance(instance, Instance):
        raise TypeError(f"Expected an Instance, not {instance!r}. greenfront.read gives one.")
    size = len(instance.stops)
    caps = [] if instance.least_seconds is None else [instance.least_seconds]
    for matrix in (instance.metres, *caps):
        if not (isinstance(matrix, np.ndarray) and matrix.shape == (size, size)):
            raise InputError(f"{instance.name}: each matrix must be a {size} × {size} numpy array.")
    require_sound(instance, instance.name, [f"{instance.name}, stop {i}" for i in range(size)])
    return instance
