"""The registry of studies. A study solves named variations of one instance, and compares them."""

from instances.errors import InputError
from instances.wording import quoted
from moo.studies import cities, depots, fleets
from moo.studies.study import Study

STUDIES = {
    study.name: study
    for study in (
        *(fleets.FLEET, fleets.CAPACITY, fleets.SPEEDS, fleets.COMPONENTS),
        *(depots.NUMBER, depots.COSTS, depots.WINDOWS, depots.LOCATION),
        *(cities.DEPOT_ZONES, cities.CUSTOMER_ZONES, cities.PATHS),
    )
}


def study_named(name: str) -> Study:
    if not isinstance(name, str) or name not in STUDIES:
        raise InputError(f"There is no study {quoted(name)}. Choose from {', '.join(STUDIES)}.")
    return STUDIES[name]
