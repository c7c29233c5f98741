"""Small tables of stops, of stops with depots, and of vehicle types, for users to start from."""

from datetime import time

from instances.tables.writing import Rows, to_csv, to_xlsx

_STOPS: Rows = (
    ("name", "lat", "lon", "demand_kg", "ready", "due", "service_min"),
    ("Leeds depot", 53.7965, -1.5478, 0, time(7), time(18), 0),
    ("York", 53.9576, -1.0827, 900, time(8), time(12), 20),
    ("Harrogate", 53.9908, -1.5373, 650, time(8), time(16), 15),
    ("Skipton", 53.9614, -2.0168, 400, time(9), time(13), 10),
    ("Halifax", 53.7167, -1.85, 1200, time(8), time(15), 25),
    ("Huddersfield", 53.649, -1.7842, 750, time(10), time(16), 15),
    ("Barnsley", 53.55, -1.4833, 500, time(8), time(17), 15),
    ("Doncaster", 53.5228, -1.1312, 1100, time(8), time(14), 20),
    ("Selby", 53.7836, -1.0674, 350, time(9), time(17), 10),
)
_DEPOTS: Rows = (
    (*_STOPS[0], "depot", "opening_cost", "depot_capacity_kg"),
    (*_STOPS[1], "yes", "", 3500),
    ("Thorne site", 53.6111, -0.9631, 0, time(7), time(18), 0, "candidate", 25, 3000),
    ("Brighouse site", 53.7032, -1.7843, 0, time(7), time(18), 0, "candidate", 20, 3000),
    ("Wetherby site", 53.9284, -1.3867, 0, time(7), time(18), 0, "candidate", 30, 4000),
    *((*row, "", "", "") for row in _STOPS[2:]),
)
_VEHICLES: Rows = (
    (
        *("name", "based_on", "count", "payload_kg", "curb_kg", "daily_cost"),
        *("friction_kw", "drag_area_m2", "efficiency", "kwh_per_km", "range_km"),
    ),
    ("van", "", 2, 1400, 2100, 35, 16, 1.9, 0.3, "", ""),
    ("box truck", "light", 3, 2800, "", 48.5, "", "", "", "", ""),
    ("hired", "medium", "", "", "", 110, "", "", "", "", ""),
    ("e-van", "electric-van", 2, 900, "", 42, "", "", "", 0.24, 220),
)
TABLES = {"stops": _STOPS, "depots": _DEPOTS, "vehicles": _VEHICLES}


def as_csv(kind: str = "stops") -> bytes:
    return to_csv(TABLES[kind])


def as_xlsx(kind: str = "stops") -> bytes:
    return to_xlsx(TABLES[kind], kind.capitalize())
