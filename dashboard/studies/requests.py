"""Turns what a visitor asks for into a study's setup, within the server's limits."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

from dashboard import limits, services, shell
from dashboard.amounts import number
from instances.errors import InputError
from instances.fleet import VEHICLES
from instances.model import Instance, VehicleType
from instances.wording import quoted
from moo.request import Request
from moo.studies import study_named
from moo.studies.setup import Setup, shared_settings, usual_fleet, with_fleet
from moo.studies.study import Study

MOST_CUSTOMERS = 2000
"""Each variation is stored as an instance of its own, with its distances."""


class Asked(NamedTuple):
    """The form's values, as the browser sent them."""

    instance: Any
    study: Any
    fleet: Any
    budget: Any
    unit: Any
    seed: Any
    options: Any = None
    """The text in each option's field, by its name. It may hold another study's too."""

    @property
    def stated(self) -> dict[str, str]:
        """The options of the chosen study that are filled in."""
        given = self.options if isinstance(self.options, dict) else {}
        names = (option.name for option in study_named(str(self.study)).options)
        return {name: text for name in names if (text := str(given.get(name, "")).strip())}

    def setup(self) -> Setup:
        """Raises `InputError` for a field that is wrong."""
        budget, timed = _amount(self.budget, "budget"), self.unit != "iterations"
        seconds, iterations = (budget, None) if timed else (None, budget)
        settings = shared_settings(seconds, iterations, _amount(self.seed, "seed"))
        limits.require_within_limits(settings)
        if not (isinstance(self.fleet, list) and self.fleet):
            raise InputError("Choose at least one vehicle type for the fleet.")
        keys = tuple(map(str, self.fleet))
        instance, options = services.instance(str(self.instance)), tuple(self.stated.items())
        return _setup(instance, str(self.study), options, keys, settings)

    def address(self) -> str:
        """Of a form whose `setup` is sound."""
        budget = {"iterations" if self.unit == "iterations" else "seconds": self.budget}
        chosen = {"instance": self.instance, "study": self.study, "fleet": ",".join(self.fleet)}
        options = json.dumps(self.stated, separators=(",", ":")) if self.stated else ""
        return shell.url("/studies", **chosen, **budget, seed=self.seed, options=options)


def options_in(text: str) -> dict[str, str]:
    """From an address."""
    try:
        return {name: str(value) for name, value in dict(json.loads(text)).items()}
    except (RecursionError, TypeError, ValueError):
        return {}


def usual_keys(instance: Instance, study: Study) -> list[str]:
    usual = {kind.name for kind in usual_fleet(instance, study)}
    return [key for key, kind in on_offer(instance).items() if kind.name in usual]


def on_offer(instance: Instance) -> dict[str, VehicleType]:
    """The instance's vehicle types, and then the catalogue's others, by a key fit for a URL."""
    own = {
        kind.name if kind.name in VEHICLES else f"own-{i}": kind
        for i, kind in enumerate(instance.vehicles, 1)
    }
    return own | {name: kind for name, kind in VEHICLES.items() if name not in own}


def picked(instance: Instance, keys: tuple[str, ...]) -> list[VehicleType]:
    """In the order of `on_offer`, so that the order of picking makes no other instance."""
    offered = on_offer(instance)
    if unknown := [key for key in keys if key not in offered]:
        raise InputError(f"There is no vehicle {quoted(unknown[0])}. Choose from the list.")
    return [kind for key, kind in offered.items() if key in keys]


@lru_cache(maxsize=4)
def _setup(
    instance: Instance,
    study: str,
    options: tuple[tuple[str, str], ...],
    fleet: tuple[str, ...],
    settings: Request,
) -> Setup:
    if (customers := len(instance.customers)) > MOST_CUSTOMERS:
        raise InputError(
            f"This server allows a study at most {MOST_CUSTOMERS:,} customers, not {customers:,}.",
            "The command line has no such limits.",
        )
    chosen = study_named(study).with_options(dict(options))
    return Setup(chosen, with_fleet(instance, picked(instance, fleet)), settings)


def _amount(given: object, what: str) -> Any:
    if (value := number(given)) is None:
        raise InputError(f"Give a number for the {what}.")
    return int(value) if value.is_integer() else value
