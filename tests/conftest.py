import math
import os
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from instances.model import Instance, Stop, VehicleType
from solvers.curve import Goal, Timer
from solvers.problem import build
from solvers.tour import join

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
for operators_setting in ("PASSWORD", "NO_PASSWORD", "HOSTS", "OSRM", "SCHEDULER"):
    os.environ.pop(f"GREENFRONT_{operators_setting}", None)


@pytest.fixture(autouse=True)
def _private_store(tmp_path, monkeypatch):
    monkeypatch.setenv("GREENFRONT_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def data():
    """The folder that holds prplib/, solomon/, vrplib/ and the reference values."""
    folder = os.environ.get("GREENFRONT_DATA")
    if not folder or not Path(folder, "prplib").is_dir():
        pytest.skip("GREENFRONT_DATA does not name a folder with prplib/ in it")
    return Path(folder)


@pytest.fixture(scope="session")
def app():
    """The one Dash app that a process can have: on loopback, with the password "sésame"."""
    from dashboard.app import create_app
    from dashboard.guard import Access
    from dashboard.services import Settings

    return create_app(Settings(cores=2), Access("sésame"))


@pytest.fixture
def tiny():
    """A depot and four customers on a straight road, small enough to work by hand.

    West2 ---- West1 ---- Depot ---- East1 ---- East2
    -60 km     -30 km       0        30 km      90 km

    Each side fills 3,000 of the lorry's 3,650 kg, so the best plans have one route a side.
    """
    km = np.array([0.0, 30, 90, -30, -60])
    stops = (
        Stop("Depot", due_s=36_000),
        Stop("East1", 2000, 0, 36_000, 600),
        Stop("East2", 1000, 0, 36_000, 600),
        Stop("West1", 2000, 3600, 36_000, 600),
        Stop("West2", 1000, 0, 36_000, 600),
    )
    return Instance("tiny", stops, 1000 * np.abs(km[:, None] - km))


def _mixed_fleet(lorries, trucks):
    return (
        VehicleType("van", 3500, 1800, 24, 2.4, 0.3, daily_cost=12),
        VehicleType("lorry", count=lorries, daily_cost=16),
        VehicleType("truck", 8000, 7000, 30, 3.6, 0.4, count=trucks, daily_cost=35),
    )


@pytest.fixture(scope="session")
def untidy():
    """Makes small random instances with all that real ones have, and more.

    Roads are one-way, break the triangle inequality and can have no length. Each customer can
    be served alone and, with `in_order`, all can be served in the order of their numbers.
    With `mixed`, there are as many vans as are needed, and so many lorries and trucks.
    """

    def make(
        seed,
        size,
        *,
        capped=False,
        free=False,
        shift=False,
        in_order=False,
        vehicles=None,
        mixed=None,
    ):
        random = np.random.default_rng(seed)
        points = random.uniform(0, 60_000, (size + 1, 2))
        metres = np.linalg.norm(points[:, None] - points, axis=2)
        metres *= random.uniform(0.7, 1.5, metres.shape) * (random.random(metres.shape) > 0.05)
        least = metres / random.uniform(4, 35, metres.shape) if capped else None
        quickest = np.maximum(metres / 25, least if capped else 0)
        stops, clock, spans = [], 1000.0, []
        for i in range(1, size + 1):
            drive = quickest[i - 1 if in_order else 0, i]
            start = (clock if in_order else 1000) + drive * random.uniform(1, 1.8)
            start += random.choice([0, 3000] if in_order else [0, 3000, 9000])
            early, late = random.choice([0, 500, 9000], 2) * random.random(2)
            demand = random.uniform(0, 3600 / size if in_order else 1800)
            service = random.choice([0.0, 600.0])
            stops.append(Stop(f"S{i}", demand, max(start - early, 0), start + late, service))
            clock = start + service
            spans.append(quickest[0, i] + service + quickest[i, 0])
        end = clock + quickest[size, 0] * random.uniform(1, 2) if in_order else math.inf
        longest = (end - 1000) * random.uniform(0.85, 1) if in_order else 1.3 * max(spans)
        return Instance(
            f"untidy-{seed}",
            (Stop("Depot", ready_s=1000, due_s=end), *stops),
            metres,
            vehicles=_mixed_fleet(*mixed) if mixed else (VehicleType(count=vehicles),),
            min_speed_kmh=float(random.choice([20, 20, 65])),
            least_seconds=least,
            free_departure=free,
            longest_shift_s=longest if shift else math.inf,
        )

    return make


@pytest.fixture(scope="session")
def every_tour():
    """Lists every feasible plan of a few customers, by trying them all."""

    def route_sets(customers):
        if not customers:
            yield []
            return
        first = customers[0]
        for routes in route_sets(customers[1:]):
            yield [*routes, [first]]
            for r, route in enumerate(routes):
                for i in range(len(route) + 1):
                    yield [*routes[:r], [*route[:i], first, *route[i:]], *routes[r + 1 :]]

    def feasible(instance):
        timer, fleet = Timer(build(instance)), instance.vehicles
        drivable = cache(lambda r: timer.route_values(join([(0, r)]), Goal(0.0))[0] < math.inf)
        for routes in route_sets(instance.customers):
            if not all(drivable(tuple(route)) for route in routes):
                continue
            loads = [sum(instance.stops[i].demand_kg for i in route) for route in routes]
            able = [[k for k, v in enumerate(fleet) if load <= v.payload_kg] for load in loads]
            for kinds in product(*able):
                if all(kinds.count(k) <= (v.count or math.inf) for k, v in enumerate(fleet)):
                    yield join(zip(kinds, routes, strict=True))

    def listed(instance):
        if instance.fingerprint not in known:
            known[instance.fingerprint] = list(feasible(instance))
        return [tour.copy() for tour in known[instance.fingerprint]]

    known = {}
    return listed


@pytest.fixture(
    params=[
        {},
        {"capped": True},
        {"free": True, "shift": True},
        {"vehicles": 3, "capped": True},
        {"mixed": (1, 1)},
    ],
    ids=["plain", "leg caps", "free departure and shift", "three vehicles", "mixed fleet"],
)
def features(request):
    """Options for `untidy` that between them cover the model."""
    return request.param
