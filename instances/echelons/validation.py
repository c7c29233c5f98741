"""Says which customers, or which limit, make a plan for two echelons impossible.

Every test here is a proof: a network that has a plan always passes. One that passes may still
have none, which only a search can tell.
"""

import math
from collections.abc import Iterator

import numpy as np

from instances.echelons.model import WAVES, Network
from instances.echelons.reach import SLACK, Reach
from instances.errors import InfeasibleError
from instances.wording import amount, capped, counted, moment


def validate(network: Network, source: str = "") -> None:
    """Raise `InfeasibleError` with every cause found. `source` names the file."""
    source, reach = source or network.name, Reach(network)
    if np.isinf(reach.supplied).all():
        raise InfeasibleError(
            f"{source}: no primary vehicle can get to a reloading point and back while its "
            "terminal is open. Keep a terminal open longer, or add a nearer point."
        )
    problems = [
        f"{source}, stop {index} ({network.stops[index].name}): {cause}"
        for index, cause in sorted([*_too_heavy(network), *_out_of_reach(network, reach)])
    ]
    problems = problems or [f"{source}: {cause}" for cause in _too_few_calls(network, reach)]
    if problems:
        raise InfeasibleError(*capped(problems))


def _too_heavy(network: Network) -> Iterator[tuple[int, str]]:
    vehicle = min(network.secondary.vehicle, network.primary.vehicle, key=lambda v: v.payload_kg)
    for index in network.customers:
        if (kg := network.stops[index].demand_kg) > vehicle.payload_kg + SLACK:
            cause = (
                f"its goods weigh {amount(kg)} kg, more than the {vehicle.name}'s payload of "
                f"{amount(vehicle.payload_kg)} kg. Split them over two stops, or raise the payload."
            )
            yield index, cause


def _out_of_reach(network: Network, reach: Reach) -> Iterator[tuple[int, str]]:
    def at(seconds: float, rounded: int = 0) -> str:
        """With `rounded`, to the next whole minute or second up (1) or down (-1)."""
        step = rounded * (60 if network.clock_times else 1)
        whole = step * math.ceil(seconds / step - 1e-9) if step else seconds
        return moment(whole, network.clock_times)

    names = [network.stops[site.stop].name for site in network.points]
    earliest = reach.windows(reach.supplied, reach.collected)[0]
    linked = np.isfinite(reach.supplied[:, None] + reach.vans.outward + reach.vans.homeward)
    for k in np.flatnonzero(~reach.servable(reach.supplied, reach.collected).any(axis=0)).tolist():
        index, points = network.customers[k], np.flatnonzero(linked[:, k])
        timely = points[earliest[points, k] <= reach.due[k] + SLACK]
        if not len(points):
            cause = (
                "no road leads there and back from a reloading point that a primary vehicle can "
                "reach. Check its position, or add a point."
            )
        elif not len(timely):
            point = points[earliest[points, k].argmin()]
            cause = (
                f"no reloading point can serve it in time. Its window closes at "
                f"{at(reach.due[k])}, but the earliest arrival, from {names[point]}, is "
                f"{at(earliest[point, k], 1)}. Widen the window"
                f"{', open a terminal earlier' * bool(reach.delivered[k])} or add a nearer point."
            )
        else:
            back = earliest[:, k] + reach.vans.homeward[:, k]
            point = timely[(back[timely] - reach.collected[timely]).argmin()]
            cause = (
                f"no reloading point can serve it in time. Its goods reach {names[point]} at "
                f"{at(back[point], 1)} at the earliest, but the last call there must start by "
                f"{at(reach.collected[point], -1)}. Open the window earlier, keep a terminal open "
                "longer or add a nearer point."
            )
        yield index, cause


def _too_few_calls(network: Network, reach: Reach) -> Iterator[str]:
    points = int(np.isfinite(reach.supplied).sum())
    room = points * network.call_limit * network.primary.vehicle.payload_kg
    for wave in WAVES:
        if (kg := network.goods_kg(wave)) > room + SLACK * len(network.stops):
            yield (
                f"the {wave} wave weighs {amount(kg)} kg, but {counted(network.call_limit, 'call')}"
                f" at each of {counted(points, 'reloading point')} can take {amount(room)} kg. "
                "Allow more calls, or raise the primary vehicle's payload."
            )
