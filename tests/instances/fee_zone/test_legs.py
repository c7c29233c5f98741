"""The zone's geometry, against points sampled along each leg."""

import math
from itertools import product

import numpy as np
import pytest
from matplotlib.path import Path

from instances import fee_zone
from instances.model import Instance, Stop
from instances.roads.straight import EARTH_RADIUS_M
from instances.zones import FeeZone

STEPS = np.linspace(0, 1, 2001)[:, None]
SQUARE = ((0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0))


def zoned(points, zone, globe=False):
    stops = (Stop("", lon=x, lat=y) if globe else Stop("", xy=(x, y)) for x, y in points)
    return Instance("zoned", tuple(stops), np.zeros((len(points),) * 2), fee_zone=zone)


def star(random, centre, least, most):
    angles = math.tau * (np.arange(9) + random.random(9)) / 9
    corners = centre + random.uniform(least, most, (9, 1)) * np.c_[np.cos(angles), np.sin(angles)]
    return tuple(map(tuple, corners.tolist()))


def agrees(instance, points, holds, tolerance=0.005):
    entering, shares = fee_zone.entering(instance), []
    assert (fee_zone.holds(instance) == holds(points)).all()
    for i, j in product(range(len(points)), repeat=2):
        sampled = holds(points[i] + STEPS * (points[j] - points[i])).mean()
        assert fee_zone.inside_share(instance, i, j) == pytest.approx(sampled, abs=tolerance)
        assert entering[i, j] == fee_zone.enters(instance, i, j) == (sampled > 0)
        shares.append(sampled)
    assert min(shares) == 0 < np.sort(shares)[-len(points)]


@pytest.mark.parametrize("seed", range(3))
def test_a_circle_on_a_plane(seed):
    points = np.random.default_rng(seed).uniform(0, 100, (14, 2))
    instance = zoned(points.tolist(), FeeZone(centre=(40, 55), radius_m=25))
    agrees(instance, points, lambda at: np.hypot(*(at - (40, 55)).T) <= 25)


@pytest.mark.parametrize("seed", range(4))
def test_concave_polygons_that_overlap_and_have_a_hole(seed):
    random = np.random.default_rng(seed)
    outer, hole = star(random, (40, 50), 18, 35), star(random, (40, 50), 5, 12)
    other, points = star(random, (65, 55), 5, 25)[::-1], random.uniform(0, 100, (14, 2))

    def holds(at):
        a, b, c = (Path(ring).contains_points(at) for ring in (outer, hole, other))
        return (a & ~b) | c

    agrees(zoned(points.tolist(), FeeZone(polygons=((outer, hole), (other,)))), points, holds)


def test_a_circle_on_the_globe_is_as_wide_as_it_is_tall():
    centre, random = (10.75, 59.9), np.random.default_rng(0)
    points = centre + random.uniform(-1, 1, (14, 2)) * (0.2, 0.1)

    def metres(at):
        (lon, lat), (lon0, lat0) = np.radians(at).T, np.radians(centre)
        half = np.sin((lat - lat0) / 2) ** 2
        half += np.cos(lat) * np.cos(lat0) * np.sin((lon - lon0) / 2) ** 2
        return 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(half))

    instance = zoned(points.tolist(), FeeZone(centre=centre, radius_m=6000), globe=True)
    agrees(instance, points, lambda at: metres(at) <= 6000, tolerance=0.02)
    assert metres(np.array(fee_zone.outline(instance)[0])) == pytest.approx(6000)


@pytest.mark.parametrize(
    ("start", "end", "enters", "share"),
    [
        ((-2, 0), (6, 0), True, 0.5),  # along an edge
        ((-1, 1), (1, -1), True, 0),  # by a corner
        ((-2, -2), (6, 6), True, 0.5),  # through two corners
        ((-3, 0), (-1, 0), False, 0),  # in line with an edge
        ((4, 2), (9, 2), True, 0),
        ((1, 1), (1, 1), True, 1),
    ],
)
def test_the_edge_belongs_to_the_zone(start, end, enters, share):
    instance = zoned([start, end], FeeZone(polygons=((SQUARE,),)))
    assert fee_zone.entering(instance)[0, 1] == fee_zone.enters(instance, 1, 0) == enters
    assert fee_zone.inside_share(instance, 0, 1) == pytest.approx(share)
