"""The registry of studies. A study solves named variations of one instance, and compares them."""

from instances.errors import InputError
from instances.wording import quoted
from moo.studies import cities, depots, fleets, policy
from moo.studies.study import Study

GROUPS = {
    "Fleets": (fleets.FLEET, fleets.CAPACITY, fleets.SPEEDS, fleets.COMPONENTS),
    "Depots and windows": (depots.NUMBER, depots.COSTS, depots.WINDOWS, depots.LOCATION),
    "Cities": (cities.DEPOT_ZONES, cities.CUSTOMER_ZONES, cities.PATHS),
    "Electric vans": (policy.POLICY, policy.CASES),
}
STUDIES = {study.name: study for group in GROUPS.values() for study in group}


def study_named(name: str) -> Study:
    if not isinstance(name, str) or name not in STUDIES:
        raise InputError(f"There is no study {quoted(name)}. Choose from {', '.join(STUDIES)}.")
    return STUDIES[name]
