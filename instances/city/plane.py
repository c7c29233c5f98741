"""What follows from a city's zones and its stops' positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from instances.model import Matrix, Stop
from instances.zones import SpeedZone


def taxicab_metres(stops: Sequence[Stop]) -> Matrix:
    """A stop without a position counts as at the origin, and is refused later, by name."""
    x, y = np.array([stop.xy or (0, 0) for stop in stops], float).reshape(-1, 2).T
    with np.errstate(over="ignore", invalid="ignore"):
        return np.asarray(np.abs(x[:, None] - x) + np.abs(y[:, None] - y))


def speed_limits(zones: Sequence[SpeedZone]) -> dict[str, Any]:
    """The two limits of an `Instance`, by their names."""
    speeds = [zone.speed_kmh for zone in zones]
    return {"min_speed_kmh": min(speeds), "max_speed_kmh": max(speeds)}
