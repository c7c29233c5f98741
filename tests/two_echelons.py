"""A network and its best plan, small enough to work by hand.

On one road from the terminal lie the point Mill at 60 km, a delivery at 90 and a pickup at 105.
The point Quay is off to the side. The lorry drives a kilometre a minute, and the van half that.
"""

import json

from instances.echelons import json_format
from moo.echelons.result import NetworkResult, totalled
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Trip, Visit

DOCUMENT = {
    "format": 1,
    "kind": "two-echelon",
    "name": "valley",
    "primary": {
        "vehicle": {"name": "lorry", "payload_kg": 3000, "daily_cost": 100},
        "speed_kmh": 60,
        "cost_per_km": 1,
    },
    "secondary": {
        "vehicle": {"name": "van", "payload_kg": 800, "curb_kg": 2000, "daily_cost": 50},
        "speed_kmh": 30,
        "cost_per_km": 0.5,
    },
    "stops": [
        {"name": "Hub", "role": "terminal", "due_s": 21600, "opening_cost": 10, "xy": [0, 0]},
        {"name": "Mill", "role": "point", "service_s": 600, "opening_cost": 20, "xy": [60e3, 0]},
        {"name": "Quay", "role": "point", "opening_cost": 5, "xy": [0, 60e3]},
        {"name": "=Farm", "role": "delivery", "demand_kg": 500, "xy": [90e3, 0]}
        | {"ready_s": 9000, "due_s": 10800, "service_s": 300},
        {"name": "<i>Dairy", "role": "pickup", "demand_kg": 700, "xy": [105e3, 0]},
    ],
}
NETWORK = json_format.loads(json.dumps(DOCUMENT))

CALLS = (Visit(1, "delivery", 3600, 3600, 4200), Visit(1, "pickup", 4200, 16500, 17100))
VISITS = (Visit(3, "delivery", 7800, 9000, 9300), Visit(4, "pickup", 11100, 11100, 11100))
PLAN = EchelonPlan(
    Echelon((Trip(0, 0, 0, CALLS, 20700),), 120, 10, 100, 120),
    Echelon((Trip(0, 1, 4200, VISITS, 16500),), 90, 20, 50, 45),
    (
        HandOver(1, "delivery", 0, 0, 0, (3,), 4200, 4200),
        HandOver(1, "pickup", 0, 1, 0, (4,), 16500, 16500),
    ),
)
RESULT = NetworkResult("valley", "exact", 0.5, (totalled(NETWORK, PLAN),), NETWORK.fingerprint)


def edited(document, path, value):
    """A copy with `value` at `path`, such as "stops.3.due_s"."""
    copy = inner = json.loads(json.dumps(document))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        inner = inner[step]
    inner[last] = value
    return copy
