from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from benchmarks.fine_grid import least_values, per_metre
from instances.city.generator import VEHICLES, ZONES, generate_city
from instances.city.paths import path_table, path_turns
from instances.city.plane import taxicab_metres
from instances.city.streets import zone_metres, zone_of
from instances.model import Instance, Stop, VehicleType
from instances.zones import PATH_RULES, SpeedZone


def city_of(places, zones=ZONES, vehicles=VEHICLES, rule="exact"):
    stops = tuple(Stop(str(i), xy=(float(x), float(y))) for i, (x, y) in enumerate(places))
    metres = taxicab_metres(stops)
    return Instance("city", stops, metres, vehicles=vehicles, speed_zones=zones, path_rule=rule)


def random_city(seed, rule="exact"):
    """So small that stops fall on edges and corners, and zones share edges. Speeds are any."""
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 6)
    lows = np.sort(2 * rng.integers(-8, 0, (count, 2)), axis=0)[::-1]
    highs = np.sort(2 * rng.integers(1, 9, (count, 2)), axis=0)
    speeds = rng.choice([5, 15, 25, 32, 40, 60, 90, 120], count).tolist()
    speeds = sorted(speeds) if seed % 2 else speeds
    boxes = np.hstack([lows, highs]).astype(float).tolist()
    zones = tuple(SpeedZone(f"z{i}", speeds[i], *box) for i, box in enumerate(boxes))
    places = [*rng.integers(lows[-1], highs[-1] + 1, (8, 2)), lows[0], highs[-1], lows[0]]
    vehicles = tuple(
        VehicleType(f"v{i}", *rng.uniform((500, 500, 5, 1, 0.15), (9000, 20_000, 60, 8, 0.4)))
        for i in range(rng.integers(1, 4))
    )
    return city_of(places, zones, vehicles, rule)


def random_values(city, seed):
    rng = np.random.default_rng(seed)
    for vehicle in city.vehicles:
        yield per_metre(city, vehicle, 0, 0)
        for _ in range(3):
            yield per_metre(city, vehicle, 10 ** rng.uniform(2, 5), 10 ** rng.uniform(-5, -1))
    yield 1 / np.array([zone.speed_kmh for zone in city.speed_zones])


@pytest.mark.parametrize("seed", range(40))
def test_exact_paths_cost_what_dijkstra_finds_on_a_fine_grid(seed):
    city = random_city(seed)
    for values in random_values(city, seed):
        ours = (path_table(city) @ values).min(axis=2)
        assert ours == pytest.approx(least_values(city, values, 1), rel=1e-6)


@pytest.mark.parametrize(("seed", "rule"), list(product(range(6), PATH_RULES)))
def test_the_turns_of_every_path_give_its_metres_and_the_first_is_a_shortest(seed, rule):
    city = random_city(seed, rule)
    table = path_table(city)
    assert np.array_equal(table, table.swapaxes(0, 1))
    assert table[:, :, 0].sum(axis=2) == pytest.approx(city.metres)
    for i, j, k in np.ndindex(table.shape[:3]):
        points = [city.stops[i].xy, *path_turns(city, i, j, k), city.stops[j].xy]
        assert zone_metres(city.speed_zones, points) == table[i, j, k].tolist()


def l_shapes(start, end):
    return [[start, (end[0], start[1]), end], [start, (start[0], end[1]), end]]


def three_paths(zones, start, end):
    """The paper's rule, walking each border a metre at a time."""
    yield from l_shapes(start, end)
    for zone in zones[:-1]:
        xs, ys = np.arange(zone.west, zone.east), np.arange(zone.south, zone.north)
        ring = [(x, zone.south) for x in xs] + [(zone.east, y) for y in ys]
        ring += [(x + 1, zone.north) for x in xs[::-1]] + [(zone.west, y + 1) for y in ys[::-1]]
        on, off = (np.abs(np.subtract(ring, stop)).sum(axis=1).argmin() for stop in (start, end))
        ring, steps = ring[on:] + ring[:on], (off - on) % len(ring)
        border = min(ring[: steps + 1], [ring[0], *ring[steps:][::-1]], key=len)
        for there, onward in product(l_shapes(start, border[0]), l_shapes(border[-1], end)):
            yield there + border + onward


def test_the_three_path_rule_is_the_best_of_the_papers_paths():
    zones = (
        SpeedZone("a", 10, 17, 14, 30, 29),
        SpeedZone("b", 25, 8, 5, 41, 36),
        SpeedZone("c", 40, 0, 0, 50, 44),
    )
    places = [(2, 20), (48, 23), (19, 21), (24, 42), (26, 2), (12, 19), (34, 22), (1, 1), (17, 29)]
    city = city_of(places, zones, rule="three")
    for values in random_values(city, 0):
        ours = (path_table(city) @ values).min(axis=2)
        for i, j in zip(*np.triu_indices(len(places), 1), strict=True):
            paths = three_paths(zones, places[i], places[j])
            assert ours[i, j] == pytest.approx(min(zone_metres(zones, p) @ values for p in paths))


def test_each_rule_is_cheaper_than_the_next_on_some_legs_and_dearer_on_none():
    city = generate_city(25)
    values = per_metre(city, VEHICLES[0], 2000, 0)
    litres = [(path_table(replace(city, path_rule=r)) @ values).min(axis=2) for r in PATH_RULES]
    for better, worse in pairwise(litres):
        assert (better <= worse + 1e-9).all()
        assert (better < worse - 1e-3).any()


def test_an_empty_lorry_takes_a_detour_that_a_full_one_does_not():
    # Straight on is 6 km at 32 km/h. Along the southern edge it is 6.24 km at 40 km/h.
    city = city_of([(2000, 2120), (8000, 2120)])
    assert path_table(city)[0, 1].tolist() == [[0, 6000, 0], [0, 0, 6240]]
    assert path_turns(city, 0, 1, 1) == ((2000, 2000), (8000, 2000))
    city = city_of([(2000, 2090), (8000, 2090)])
    empty, full = (
        path_table(city)[0, 1] @ per_metre(city, VEHICLES[2], kg, 0) for kg in (0, 12500)
    )
    assert (empty.argmin(), full.argmin()) == (1, 0)


def test_of_equal_paths_the_one_with_fewest_turns_is_taken():
    city = city_of([(100.1, 100.7), (9000.3, 1500.9), (9000.3, 9900.2)])
    assert path_table(city).shape[2] == 1
    assert [len(path_turns(city, i, j, 0)) for i, j in ((0, 1), (0, 2), (1, 2))] == [1, 1, 0]


def test_a_vehicle_of_flat_consumption_gets_the_shortest_path_and_the_fastest():
    city = city_of([(2000, 2500), (8000, 2500)], vehicles=(VehicleType(kwh_per_km=0.3),))
    assert path_table(city)[0, 1].tolist() == [[0, 6000, 0], [0, 0, 7000]]


def test_a_street_along_an_edge_has_the_faster_speed():
    assert zone_metres(ZONES, [(0, 3500), (10_000, 3500)]) == [0, 6000, 4000]
    assert zone_metres(ZONES, [(5000, 10_000), (5000, 5000), (5000, 5000)]) == [1500, 1500, 2000]
    fast_core = (replace(ZONES[0], speed_kmh=50), *ZONES[1:])
    assert zone_metres(fast_core, [(0, 3500), (10_000, 3500)]) == [3000, 3000, 4000]


def test_a_point_on_an_edge_lies_in_the_inner_zone():
    assert [zone_of(ZONES, (x, 5000)) for x in (0, 2000, 3499, 3500)] == [2, 1, 1, 0]


@pytest.mark.parametrize(("end", "cause"), [((5, 5), "diagonal"), ((0, -1), "outside the city")])
def test_a_street_that_does_not_exist_is_refused(end, cause):
    with pytest.raises(ValueError, match=cause):
        zone_metres(ZONES, [(0, 0), end])
