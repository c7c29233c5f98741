"""The instances that ship with the package. scripts/make_examples.py writes them."""

from importlib.resources import files

from instances.limits import require_choice
from instances.model import Instance

SHOWS = {
    "oxford-15": "A small day of deliveries",
    "sheffield-50": "Fuel against time, with time windows",
    "birmingham-100": "A day of deliveries to 100 towns",
    "leicester-200": "A day of deliveries to 200 towns",
    "depots-40": "Which of five sites to open as depots",
    "city-50": "A city with speed zones, depots and three vehicles",
    "electric-40": "Electric or diesel vans, around a zone with a fee",
}


def names() -> list[str]:
    """The examples. Each name ends in its number of customers."""
    return list(SHOWS)


def content(name: str) -> bytes:
    require_choice("example", name, SHOWS)
    return (files("instances") / "data" / f"{name}.json").read_bytes()


def load(name: str) -> Instance:
    from instances.json_format import loads

    return loads(content(name), name)
