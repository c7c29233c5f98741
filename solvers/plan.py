"""Plans as users hold them: immutable, and in everyday units."""

from dataclasses import dataclass

from instances.model import Prices
from instances.zones import Point


@dataclass(frozen=True)
class Route:
    """One vehicle's day. `stops` leaves out the depot; `speeds_kmh` includes the return."""

    stops: tuple[int, ...]
    speeds_kmh: tuple[float, ...]
    depot: int = 0
    vehicle: str = "standard"
    departure_s: float | None = None
    """When it leaves; None for when the depot opens."""
    turns: tuple[tuple[Point, ...], ...] | None = None
    """In a city, the corners of each leg's path. A leg's speed is then its mean."""


@dataclass(frozen=True)
class Plan:
    """Routes that serve every customer, with their totals."""

    fuel_l: float
    time_h: float
    distance_km: float
    cost: float
    """Energy, carbon, wages and `fixed_cost` together."""
    routes: tuple[Route, ...]
    vehicle_cost: float = 0.0
    """The daily costs of its vehicles."""
    open_depots: tuple[int, ...] = ()
    """The candidates that it opens. One may have no route, and only serve itself."""
    depot_cost: float = 0.0
    zone_cost: float = 0.0
    """The fees of the routes that enter the fee zone."""
    electricity_kwh: float = 0.0

    @property
    def fixed_cost(self) -> float:
        """The part of the cost that no price changes."""
        return self.vehicle_cost + self.depot_cost + self.zone_cost

    def cost_at(self, prices: Prices) -> float:
        return prices.cost(self.fuel_l, self.time_h, self.electricity_kwh) + self.fixed_cost

    @property
    def route_set(self) -> frozenset[tuple[int, str, tuple[int, ...]]]:
        """Equal for two plans that differ only in their speeds, paths and departures."""
        routes = frozenset((route.depot, route.vehicle, route.stops) for route in self.routes)
        return routes.union((depot, "", ()) for depot in self.open_depots)
