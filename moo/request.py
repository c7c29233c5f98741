"""What to search for, and for how long."""

import math
from dataclasses import dataclass

from instances.errors import InputError
from instances.limits import LARGEST_SEED, require_choice
from moo.methods import FRONT_METHODS, SOLVE_METHODS
from moo.plane import PLANES, Plane

OBJECTIVES = ("cost", "fuel", "time", "distance")
AGAINST = tuple(PLANES)
PRESET_LABELS = {"default": "Default", "thesis": "Demir's thesis", "p-l-halns": "P-L-HALNS"}
PRESETS = tuple(PRESET_LABELS)
DEFAULT_SECONDS = 10.0
MAX_WORKERS = 256


@dataclass(frozen=True)
class Request:
    """One search: for a front, or, with an `objective`, for a single plan.

    The budget is `seconds` of wall time or `iterations` for each worker; with neither it
    is `DEFAULT_SECONDS`.
    """

    method: str = "envelope"
    objective: str | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int = 1
    preset: str = "default"
    loops: int = 11
    """How many weights or bounds `wm`, `wmn`, `ecm` and `hm` try."""
    bound_step_s: float | None = None
    """How far `ecm` and `hm` raise the bound on time; None spreads it over the front."""
    against: str = "time"
    """What a front trades fuel against: `time`, or the total `cost`."""

    def __post_init__(self) -> None:
        methods = FRONT_METHODS if self.objective is None else SOLVE_METHODS
        require_choice("method", self.method, methods)
        require_choice("preset", self.preset, PRESETS)
        require_choice("second objective", self.against, AGAINST)
        if self.objective is not None:
            require_choice("objective", self.objective, OBJECTIVES)
            if self.against != Request.against:
                raise InputError("A single plan has one objective. Only a front has a second.")
        if self.seconds is not None and self.iterations is not None:
            raise InputError("Give the budget in seconds or in iterations, not both.")
        for name, amount in (("seconds", self.seconds), ("bound step", self.bound_step_s)):
            if amount is not None and not (_is_number(amount) and 0 < amount < math.inf):
                raise InputError(f"The {name} must be a number above 0, not {amount!r}.")
        if self.iterations is not None:
            _require_whole("iterations", self.iterations, 1, 10**15)
        _require_whole("seed", self.seed, 0, LARGEST_SEED)
        _require_whole("workers", self.workers, 1, MAX_WORKERS)
        _require_whole("loops", self.loops, 2, 1000)

    @property
    def plane(self) -> Plane:
        return PLANES[self.against]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _require_whole(name: str, value: int, least: int, most: int) -> None:
    if not (_is_number(value) and isinstance(value, int) and least <= value <= most):
        raise InputError(
            f"The {name} must be a whole number from {least} to {most:,}, not {value!r}."
        )
