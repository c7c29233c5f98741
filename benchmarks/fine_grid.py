"""Dijkstra's algorithm on a city with a street every few metres, to check its paths against."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from instances.model import Instance, Matrix, VehicleType
from solvers.itinerary import burn


def per_metre(city: Instance, vehicle: VehicleType, load_kg: float, time_price: float) -> Matrix:
    """Litres + `time_price` × seconds for a metre in each zone."""
    rates, kmh = burn(vehicle), np.array([zone.speed_kmh for zone in city.speed_zones])
    rolling = rates.per_kg_metre * (vehicle.curb_kg + load_kg)
    return (rates.per_second + time_price) * 3.6 / kmh + rates.per_metre_at_1_kmh * kmh**2 + rolling


def least_values(city: Instance, values: Matrix, step: float) -> Matrix:
    """Between all stops, at `values` for a metre in each zone. Stops and edges lie on the grid."""
    zones, whole = city.speed_zones, city.speed_zones[-1]
    xs = np.arange(whole.west, whole.east + step / 2, step)
    ys = np.arange(whole.south, whole.north + step / 2, step)
    x, y = np.meshgrid(xs, ys, indexing="ij")
    nodes = np.arange(x.size).reshape(x.shape)
    value_at = dict(zip((zone.speed_kmh for zone in zones), values, strict=True))

    def kmh(east: float, north: float) -> Matrix:
        """In the block beside each node, and 0 outside the city."""
        px, py = x + east * step / 2, y + north * step / 2
        within = [(z.west < px) & (px < z.east) & (z.south < py) & (py < z.north) for z in zones]
        return np.select(within, [zone.speed_kmh for zone in zones])

    eastward = np.maximum(kmh(1, 1), kmh(1, -1))[:-1]
    northward = np.maximum(kmh(1, 1), kmh(-1, 1))[:, :-1]
    weights = [step * value_at[speed] for speed in np.append(eastward, northward)]
    ends = np.append(nodes[:-1], nodes[:, :-1]), np.append(nodes[1:], nodes[:, 1:])
    streets = coo_array((weights, ends), shape=(x.size, x.size)).tocsr()
    places = np.array([stop.xy for stop in city.stops]) - (whole.west, whole.south)
    stops = nodes[tuple(np.rint(places / step).astype(int).T)]
    return np.array([dijkstra(streets, directed=False, indices=stop)[stops] for stop in stops])
