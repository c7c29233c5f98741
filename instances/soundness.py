"""Finds values that make no sense, whichever file they came from."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from instances import fee_zone
from instances.city import soundness as city
from instances.errors import InputError
from instances.limits import require_few_places
from instances.model import MAX_VEHICLE_TYPES, Instance, Matrix, Stop, VehicleType
from instances.wording import amount, capped, moment

LARGEST = 1e12
"""No real figure comes near this, and sums of such figures stay finite and exact enough."""
_SMALLEST = 1e-12
"""The least above 0 of a figure by which the solver divides."""


def require_sound(instance: Instance, source: str, places: Sequence[str]) -> None:
    require_few_places(len(instance.stops), len(set(instance.depots)), source)
    size, depots = len(instance.stops), instance.depots
    if size and not (depots and len(set(depots) & set(range(size))) == len(depots)):
        # Alone, since every stop's role would seem wrong too.
        raise InputError(
            f"{source}: the depots must be distinct positions among the {size} stops, counted "
            "from 0."
        )
    problems = [f"{source}: {cause}" for cause in _rule_faults(instance)]
    problems += [f"{source}: {cause}" for cause in city.faults(instance)]
    problems += [f"{source}: {cause}" for cause in fee_zone.faults(instance)]
    problems += stop_faults(instance.stops, places, instance.depots, instance.clock_times)
    problems += _matrix_faults(instance, places)
    if problems:
        raise InputError(*capped(problems))


def stop_faults(
    stops: Sequence[Stop],
    places: Sequence[str],
    depots: Sequence[int] = (0,),
    clock_times: bool = False,
) -> list[str]:
    return [
        f"{places[index]} ({stop.name}): {cause}"
        for index, stop in enumerate(stops)
        for cause in causes(stop, index in depots, clock_times)
    ]


def unplaced(stops: Sequence[Stop], places: Sequence[str]) -> list[str]:
    """The stops that lack the kind of position which others have."""
    on_globe = any(stop.lat is not None for stop in stops)
    lacking = [i for i, stop in enumerate(stops) if (stop.lat if on_globe else stop.xy) is None]
    words = "`lat` and `lon`" if on_globe else "`xy`"
    problems = [f"{places[i]} ({stops[i].name}): it has no {words}." for i in lacking]
    return problems if len(lacking) < len(stops) else []


def causes(stop: Stop, is_depot: bool, clock_times: bool) -> Iterator[str]:
    """What is wrong with one stop."""
    for what, value, unit in (
        ("demand", stop.demand_kg, "kg"),
        ("service time", stop.service_s, "s"),
        ("opening time", stop.ready_s, "s"),
    ):
        if not 0 <= value <= LARGEST:
            cause = "negative. It must be 0 or more" if value < 0 else "too large to be real"
            yield f"its {what} of {amount(value)} {unit} is {cause}."
    if not stop.ready_s <= stop.due_s:
        opens, closes = (moment(time, clock_times) for time in (stop.ready_s, stop.due_s))
        hint = " For the next day, count on from 24:00, as in 26:30." if clock_times else ""
        yield f"its window closes at {closes}, before it opens at {opens}.{hint}"
    yield from _role_faults(stop, is_depot)
    if (stop.lat is None) != (stop.lon is None):
        yield "it has only one of latitude and longitude."
    if stop.lat is not None and not abs(stop.lat) <= 90:
        swappable = stop.lon is not None and abs(stop.lon) <= 90 and abs(stop.lat) <= 180
        hint = "Latitude and longitude may be swapped." if swappable else "Give decimal degrees."
        yield f"its latitude of {amount(stop.lat)} is not between -90 and 90. {hint}"
    if stop.lon is not None and not abs(stop.lon) <= 180:
        yield f"its longitude of {amount(stop.lon)} is not between -180 and 180."
    if stop.xy is not None and not max(map(abs, stop.xy)) <= LARGEST:
        yield "its position is too far out to be real."


def _role_faults(stop: Stop, is_depot: bool) -> Iterator[str]:
    cost, limited = stop.opening_cost, stop.capacity_kg != math.inf
    if not is_depot:
        for what, given in (("an opening cost", cost is not None), ("a capacity", limited)):
            if given:
                yield f"it has {what}, but is no depot. Clear that, or mark it as a depot."
        return
    if cost is None and (stop.demand_kg > 0 or stop.service_s > 0):
        yield (
            "this is the depot, which can have no demand or service time. Clear them, make "
            "another stop the depot, or give it an opening cost if it is a candidate."
        )
    yield from figure_faults(
        {"capacity": stop.capacity_kg} if limited else {}, {"opening cost": cost or 0.0}
    )


def fleet_faults(vehicles: Sequence[VehicleType]) -> Iterator[str]:
    if len(vehicles) > MAX_VEHICLE_TYPES:
        yield f"there are more than {MAX_VEHICLE_TYPES} vehicle types. Merge those that are alike."
    for name, count in Counter(vehicle.name for vehicle in vehicles).items():
        if count > 1:
            yield f"{count} vehicle types are called {name!r}. Give each a name of its own."
    for vehicle in vehicles:
        nameless = len(vehicles) == 1 and vehicle.name == VehicleType.name
        yield from vehicle_faults(vehicle, "" if nameless else f" of vehicle {vehicle.name!r}")


def vehicle_faults(vehicle: VehicleType, of: str = "") -> Iterator[str]:
    """What is wrong with one type. `of` follows each figure's name, to say whose it is."""
    count = 1 if vehicle.count is None else vehicle.count
    number = f"count{of}" if of else "number of vehicles"
    positive = {
        f"payload{of}": vehicle.payload_kg,
        f"engine friction{of}": vehicle.friction_kw,
        f"drag area{of}": vehicle.drag_area_m2,
        f"efficiency{of}": vehicle.efficiency,
        number: count,
    }
    not_negative = {
        f"curb weight{of}": vehicle.curb_kg,
        f"rolling resistance{of}": vehicle.rolling_resistance,
        f"daily cost{of}": vehicle.daily_cost,
        f"subsidy{of}": vehicle.subsidy,
        f"tax{of}": vehicle.tax,
    }
    optional = {
        f"fuel per km{of}": vehicle.litres_per_km,
        f"electricity per km{of}": vehicle.kwh_per_km,
        f"range{of}": None if vehicle.range_km == math.inf else vehicle.range_km,
    }
    positive |= {what: value for what, value in optional.items() if value is not None}
    if vehicle.electric and vehicle.litres_per_km is not None:
        yield f"the consumption{of} is given both in litres and in kWh. Keep one."
    if vehicle.subsidy > (charges := vehicle.daily_cost + vehicle.tax) + _SMALLEST and charges >= 0:
        yield (
            f"the subsidy{of}, {amount(vehicle.subsidy)}, is more than its daily cost and tax, "
            f"{amount(charges)}, so sending out more vehicles would earn money. Lower it."
        )
    if vehicle.efficiency > 1:
        yield f"the efficiency{of} is a share, and cannot be above 1."
    if count % 1:
        yield f"the {number} must be a whole number, not {amount(count)}."
    yield from figure_faults(positive, not_negative)


def figure_faults(
    positive: Mapping[str, float], not_negative: Mapping[str, float]
) -> Iterator[str]:
    for what, value in {**positive, **not_negative}.items():
        if value > LARGEST:
            yield f"the {what} is too large to be real."
        elif not (value > 0 if what in positive else value >= 0):
            least = "above 0" if what in positive else "0 or more"
            yield f"the {what} must be {least}, not {amount(value)}."
        elif what in positive and value < _SMALLEST:
            yield f"the {what} is too small to be real."


def _rule_faults(instance: Instance) -> Iterator[str]:
    if (size := len(instance.stops)) == 0:
        yield "there are no stops."
    elif not instance.customers:
        yield f"there {'is a depot' if size == 1 else 'are depots'}, but no stop to deliver to."
    if (instance.open_count or 0) < 0:
        yield f"the number of depots to open must be 0 or more, not {instance.open_count}."
    if not instance.vehicles:
        yield "there is no vehicle type."
    yield from fleet_faults(instance.vehicles)
    prices = instance.prices
    if not instance.speed_zones:  # a city's limits follow from its zones, which are checked
        yield from _speed_faults(instance.min_speed_kmh, instance.max_speed_kmh)
    not_negative = {
        "fuel price": prices.fuel_per_l,
        "wage": prices.wage_per_h,
        "carbon price": prices.carbon_per_t,
        "electricity price": prices.electricity_per_kwh,
    }
    yield from figure_faults({"CO₂ per litre": prices.co2_kg_per_l}, not_negative)
    if not instance.longest_shift_s > 0:
        yield "the longest shift must be above 0."
    if instance.detour is not None and not 1 <= instance.detour <= 10:
        yield f"the detour factor must be from 1 to 10, not {instance.detour:g}."


def _speed_faults(lowest: float, highest: float) -> Iterator[str]:
    yield from figure_faults({"highest speed": highest}, {"lowest speed": lowest})
    if lowest > highest:
        yield f"the lowest speed, {lowest:g} km/h, is above the highest, {highest:g} km/h."


def _matrix_faults(instance: Instance, places: Sequence[str]) -> list[str]:
    problems, stops = [], instance.stops
    for what, matrix in (("distance", instance.metres), ("duration", instance.least_seconds)):
        if matrix is None:
            continue
        for row in _doubtful_rows(matrix):
            wrong = ~(matrix[row] >= 0) | ((matrix[row] > LARGEST) & (matrix[row] < np.inf))
            if wrong[column := int(wrong.argmax())]:
                problems.append(
                    f"{places[row]} ({stops[row].name}): its {what} to {stops[column].name} is "
                    f"{amount(matrix[row, column])}. It must be from 0 to {LARGEST:g}."
                )
    if instance.least_seconds is not None:
        problems += [
            f"{places[row]} ({stops[row].name}): a distance from it is too small to have a "
            "duration. Write 0."
            for row, metres in enumerate(instance.metres)
            if ((metres > 0) & (metres < _SMALLEST) & (instance.least_seconds[row] > 0)).any()
        ]
    return problems


def _doubtful_rows(matrix: Matrix) -> list[int]:
    """One pass clears the rest: by their bits, negative numbers and NaN rank above all others."""
    bits = np.asarray(matrix, np.float64).view(np.uint64).max(axis=1, initial=0)
    return np.flatnonzero(bits > np.float64(LARGEST).view(np.uint64)).tolist()
