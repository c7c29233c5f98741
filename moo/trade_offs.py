"""Which trade an instance has to offer, and why a front may be short."""

from collections.abc import Sequence

from instances.model import Instance
from moo.plane import COST, TIME, Plane
from solvers.plan import Plan


def telling_plane(instance: Instance) -> Plane:
    """Cost, where speed is no choice or time overlooks what depots and electric vans cost."""
    by_cost = instance.candidates or instance.has_electric or _fixed_speeds(instance)
    return COST if by_cost else TIME


def remarks(instance: Instance, plane: Plane, plans: Sequence[Plan]) -> list[str]:
    """What a reader of this front would otherwise wonder about."""
    if not plans:
        return []
    said = []
    if len(plans) == 1:
        said.append(f"Of the plans found, one is both the cleanest and the {plane.baseline}.")
    if plane.priced:
        if said and not (instance.prices.wage_per_h or _fixed_speeds(instance)):
            said.append("With no wage, speed saves no money, so it trades only against time.")
        return said
    if reason := _fixed_speeds(instance):
        said.append(f"{reason}, so there is little or no fuel to trade for time.")
    if unpriced := ["depots"] * bool(instance.candidates) + ["vans"] * instance.has_electric:
        said.append(f"A front against time takes no heed of what {' and '.join(unpriced)} cost.")
    return said


def _fixed_speeds(instance: Instance) -> str:
    """Why slowing down saves nothing; empty if it does."""
    if instance.speed_zones:
        return "The zones fix every speed"
    if all(vehicle.flat for vehicle in instance.vehicles):
        return "These vehicles use the same energy at any speed"
    return ""
