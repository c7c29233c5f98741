"""Write the bundled examples to instances/data/. Their demands, rents and fees are made up."""

from dataclasses import replace
from pathlib import Path

from instances import examples, gazetteer, json_format
from instances.city.generator import generate_city
from instances.fleet import VEHICLES
from instances.model import Instance, Stop
from instances.roads.straight import DEFAULT_DETOUR, estimated_metres
from instances.towns import generate_towns
from instances.zones import FeeZone

FOLDER = Path(__file__).parents[1] / "instances" / "data"
_RENTS = {"Derby": 45, "Grantham": 25, "Mansfield": 30, "Leicester": 55, "Chesterfield": 35}


def _depots(customers: int) -> Instance:
    """One depot that is too small for the day, and sites to rent."""
    towns = generate_towns(customers, seed=1, depot="Nottingham")
    home, *stops = towns.stops
    sites = [replace(home, capacity_kg=12_000)]
    sites += [
        replace(_moved(home, town), opening_cost=rent, capacity_kg=8000)
        for town, rent in _RENTS.items()
    ]
    return replace(
        towns,
        stops=(*sites, *stops),
        metres=estimated_metres([*sites, *stops], DEFAULT_DETOUR),
        depots=tuple(range(len(sites))),
    )


def _moved(depot: Stop, name: str) -> Stop:
    town = gazetteer.named(name)[0]
    return replace(depot, name=f"{name} site", lat=town.lat, lon=town.lon)


def _electric(customers: int) -> Instance:
    """Electric vans cost more than diesel ones here, so that each one is a decision."""
    towns = generate_towns(customers, seed=1, depot="Warrington", stops_per_route=6, fill=0.25)
    centre = gazetteer.named("Manchester")[0]
    return replace(
        towns,
        vehicles=(VEHICLES["diesel-van"], replace(VEHICLES["electric-van"], daily_cost=15.0)),
        fee_zone=FeeZone(7.5, "Clean air zone", (centre.lon, centre.lat), 14_000.0),
    )


def _example(kind: str, customers: int) -> Instance:
    if kind == "depots":
        return _depots(customers)
    if kind == "city":
        return generate_city(customers, seed=1)
    if kind == "electric":
        return _electric(customers)
    return generate_towns(customers, seed=1, depot=kind)


def main() -> None:
    for name in examples.names():
        kind, customers = name.split("-")
        instance = replace(_example(kind, int(customers)), name=name)
        json_format.write(instance, FOLDER / f"{name}.json")


if __name__ == "__main__":
    main()
