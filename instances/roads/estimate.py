"""Road distances estimated from coordinates alone."""

from dataclasses import dataclass, replace

from instances.errors import InputError
from instances.model import Instance
from instances.roads.straight import DEFAULT_DETOUR, estimate_note, estimated_metres, on_globe


@dataclass(frozen=True)
class Estimate:
    """Great-circle distance times `detour`."""

    detour: float = DEFAULT_DETOUR

    def __post_init__(self) -> None:
        if not (isinstance(self.detour, int | float) and 1 <= self.detour <= 10):
            raise InputError(f"The detour factor must be from 1 to 10, not {self.detour!r}.")

    def apply(self, instance: Instance) -> Instance:
        require_coordinates(instance, "a detour factor")
        return replace(
            instance,
            metres=estimated_metres(instance.stops, self.detour),
            least_seconds=None,
            estimated=True,
            distance_note=estimate_note(self.detour),
            detour=self.detour,
            road_server="",
        )


def require_coordinates(instance: Instance, what: str) -> None:
    if not on_globe(instance.stops):
        raise InputError(
            f"{instance.name}: {what} needs a latitude and longitude for every stop, "
            "and this instance has none."
        )
