"""The catalogue of vehicle types, and fleets as people write them: `light:3,heavy`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from instances.errors import InputError
from instances.model import VehicleType
from instances.soundness import fleet_faults
from instances.wording import capped, listed, quoted

Fleet = str | Sequence[str | VehicleType]
"""Names, each with a count if it is limited, in one text or a list. A list may hold own types."""

# Light, medium and heavy are from Koç, Bektaş, Jabali and Laporte (2014). The vans are from
# Mirhedayatian's Table 7.2, at the daily costs that its Table 7.4 implies. It gives no empty
# weights: these are round figures, which a flat consumption does not use.
VEHICLES = {
    vehicle.name: vehicle
    for vehicle in (
        VehicleType(),
        VehicleType("light", 4672.0, 2585.0, 27.0075, 5.4, 0.18, daily_cost=41.68),
        VehicleType("medium", 6328.0, 5080.0, 33.0, 5.4, 0.2025, daily_cost=59.90),
        VehicleType("heavy", 13154.0, 17236.0, 30.1698, 6.86, 0.225, daily_cost=93.92),
        VehicleType("diesel-van", 1700.0, 1040.0, daily_cost=13.39, litres_per_km=0.064),
        VehicleType(
            "electric-van", 1550.0, 650.0, daily_cost=11.79, kwh_per_km=0.15, range_km=258.0
        ),
    )
}


def fleet_of(fleet: Fleet, own: Sequence[VehicleType] = ()) -> tuple[VehicleType, ...]:
    """The types that `fleet` names. Those in `own` come before the catalogue's of the same name."""
    items = [fleet] if isinstance(fleet, str) or not isinstance(fleet, Sequence) else fleet
    known = [*own, *VEHICLES.values()]
    vehicles: list[VehicleType] = []
    problems: list[str] = []
    for item in items:
        if isinstance(item, VehicleType):
            vehicles.append(item)
            continue
        for entry in filter(str.strip, str(item).split(",")):
            try:
                vehicles.append(_counted(entry, known))
            except InputError as error:
                problems += error.problems
    if not vehicles and not problems:
        problems.append("The fleet is empty. Name its types, as in light:3,heavy.")
    problems += [f"In the fleet, {cause}" for cause in fleet_faults(vehicles)]
    if problems:
        raise InputError(*capped(problems))
    return tuple(vehicles)


def find(name: str, vehicles: Iterable[VehicleType]) -> VehicleType | None:
    """The first type of that name, whatever its case and spacing."""
    wanted = name.casefold().split()
    return next((kind for kind in vehicles if kind.name.casefold().split() == wanted), None)


def unknown(name: object, vehicles: Iterable[VehicleType]) -> str:
    """The words that follow "there is" for a name that is none of `vehicles`."""
    names = list(dict.fromkeys(kind.name for kind in vehicles))
    return f"no vehicle {quoted(name)}. Choose from {listed(names, 40)}."


def _counted(entry: str, known: Sequence[VehicleType]) -> VehicleType:
    if whole := find(entry, known):
        return whole
    name, _, count = map(str.strip, entry.rpartition(":") if ":" in entry else (entry, "", ""))
    if not (kind := find(name, known)):
        hint = " A count follows a colon, as in light:3." * (not count and name[-1:].isdigit())
        raise InputError(f"There is {unknown(name, known)}{hint}")
    if count.lower() == "unlimited":
        return replace(kind, count=None)
    if not re.fullmatch(r"0?[1-9][0-9]{0,8}", count):
        raise InputError(
            f"The number of {quoted(kind.name)} vehicles must be a whole number from 1, or "
            f"unlimited, not {quoted(count)}. Leave out a type of which there are none."
        )
    return replace(kind, count=int(count))
