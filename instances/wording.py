"""Times, amounts and the user's own text, as messages and pages write them."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from instances.model import Instance, Prices, VehicleType

if TYPE_CHECKING:
    from instances.kinds import AnyInstance

MOST_PROBLEMS = 200


def moment(seconds: float, clock_times: bool) -> str:
    """A time of day such as 08:30, or else a time since the start such as 5,400 s."""
    if not clock_times or not 0 <= seconds < math.inf:
        return f"{amount(seconds)} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 48 * 60:
        return f"{moment(seconds % 86_400, True)} on day {int(seconds // 86_400) + 1}"
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


def amount(value: float) -> str:
    if abs(value) > sys.float_info.max:  # a whole number can be too large for a float
        return "-inf" if value < 0 else "inf"
    return f"{value:,.3f}".rstrip("0").rstrip(".") if abs(value) < 1e15 else f"{value:g}"


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 40 else text[:40] + "…")


def listed(items: Sequence[object], most: int = 12) -> str:
    """`4, 7, 9`, or `4, 7 and 20 more` past `most`."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest


def capped(problems: Sequence[str]) -> list[str]:
    """`problems`, cut short when there are more than anybody would read."""
    extra = len(problems) - MOST_PROBLEMS
    return [*problems[:MOST_PROBLEMS], *([f"… and {extra:,} more."] if extra > 0 else [])]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def fleet_words(vehicles: Sequence[VehicleType]) -> str:
    """`3 vehicles` of one type, or `a fleet of 2 light, 1 heavy and unlimited medium`."""
    if len(vehicles) == 1 and vehicles[0].count:
        return counted(vehicles[0].count, "vehicle")
    *others, last = (f"{kind.count or 'unlimited'} {kind.name}" for kind in vehicles)
    return f"a fleet of {', '.join(others)}{' and ' if others else ''}{last}"


def vehicles_used(instance: Instance, names: Iterable[str]) -> str:
    """`2 × light, 1 × heavy`, in the fleet's order, from the type of each route."""
    counts = Counter(dict.fromkeys((vehicle.name for vehicle in instance.vehicles), 0))
    counts.update(names)
    return ", ".join(f"{count:,} × {name}" for name, count in counts.items() if count)


def route_name(position: int, vehicle: str = "") -> str:
    """`Route 3`, or `Route 3 (heavy)`."""
    return f"Route {position + 1}" + (f" ({vehicle})" if vehicle else "")


def money(amount: float, currency: str, decimals: int | None = 2) -> str:
    """`£1,200.50`, or `SEK 1,200.50` for a currency that is written in letters.

    With no `decimals`, a price such as 1.459 keeps the digits that it has.
    """
    if decimals is None:
        decimals = max(len(f"{amount:.4f}".rstrip("0").partition(".")[2]), 2)
    sign = "-" if round(amount, decimals) < 0 else ""
    gap = " " if currency[-1:].isalpha() else ""
    return f"{sign}{currency}{gap}{abs(amount):,.{decimals}f}"


def duration(hours: float) -> str:
    """`2 h 05 min`, `45 min` or `20 s`."""
    if (seconds := round(hours * 3600)) < 60:
        return f"{seconds} s"
    whole, minutes = divmod(round(hours * 60), 60)
    return f"{whole:,} h {minutes:02d} min" if whole else f"{minutes} min"


def clock(seconds: float, clock_times: bool = True) -> str:
    """`09:05`, or `01:30 +1d` on the next day. Without `clock_times`, hours from the start."""
    hours, minutes = divmod(round(seconds / 60), 60)
    if not clock_times:
        return f"{hours}:{minutes:02d}"
    days, hours = divmod(hours, 24)
    return f"{hours:02d}:{minutes:02d}" + (f" {days:+d}d" if days else "")


def mass(kg: float) -> str:
    """`84.2 kg` or `1.25 t`."""
    return f"{kg:,.1f} kg" if abs(kg) < 1000 else f"{kg / 1000:,.2f} t"


def distance_label(instance: "AnyInstance") -> str:
    return "distance (km, estimated)" if instance.estimated else "distance (km)"


def distance_note(instance: "AnyInstance") -> str:
    return instance.distance_note or ("Distances are estimates." if instance.estimated else "")


def price_list(prices: Prices) -> str:
    fuel, wage, carbon = (
        money(price, prices.currency, None)
        for price in (prices.fuel_per_l, prices.wage_per_h, prices.carbon_per_t)
    )
    return f"{fuel} a litre, {wage} an hour and {carbon} a tonne of CO₂"
