"""Turns what a visitor asks for into a design, within the server's limits."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dashboard import catalog, limits, services
from dashboard.amounts import number
from instances.errors import InputError
from instances.limits import require_between
from instances.model import Instance
from instances.thesis_sets import SETS, generate_thesis
from moo.experiments.design import Design, first_seeds, require_size, subjects_of, tidy_name
from moo.request import DEFAULT_SECONDS, Request

MOST_RUNS = 20_000
MOST_SECONDS = 1_000_000
MOST_ITERATIONS = 10**11
"""These two are for all of an experiment's runs together."""
MOST_IN_A_SET, MOST_CUSTOMERS = 30, 200
"""Of the instances that the form generates."""
MOST_IMPORTED_POINTS = 200_000

_MOST_LEGS = 60_000_000
"""Of all instances together, since they are in memory at once. It is two of the largest."""

Fields = dict[str, Any]


def new_design(fields: Fields) -> tuple[Design, list[Instance]]:
    """Raises `InputError` for a field that is wrong."""
    timed, budget = fields["unit"] == "seconds", _amount(fields, "budget", "the budget")
    settings = Request(
        seconds=budget if timed else None,
        iterations=None if timed else budget,
        preset=fields["preset"],
        loops=_amount(fields, "loops", "the weights or bounds"),
        bound_step_s=number(fields["step"]),
        against=fields.get("against") or Request.against,
    )
    methods, seeds = _texts(fields["methods"]), first_seeds(_amount(fields, "seeds", "the seeds"))
    instances = _instances(fields)
    name = tidy_name(str(fields["name"] or "The thesis's sets" * (fields["source"] == "thesis")))
    design = Design(subjects_of(instances), methods, seeds, settings, name)
    require_within_limits(design)
    return design, instances


def additions(fields: Fields) -> tuple[list[Instance], tuple[str, ...], int]:
    """The instances, the methods and the number of seeds by which to widen an experiment."""
    more = _whole(fields, "seeds", "further seeds", 0, MOST_RUNS)
    return _instances(fields), _texts(fields["methods"]), more


def widened(
    design: Design, instances: Sequence[Instance], methods: Sequence[str], more_seeds: int
) -> Design:
    known, start = {subject.id for subject in design.subjects}, max(design.seeds) + 1
    wider = replace(
        design,
        subjects=subjects_of((i for i in instances if i.fingerprint not in known), design.subjects),
        methods=tuple(dict.fromkeys([*design.methods, *methods])),
        seeds=(*design.seeds, *range(start, start + more_seeds)),
    )
    if wider == design:
        raise InputError("That adds nothing. Choose further instances, methods or seeds.")
    require_within_limits(wider)
    return wider


def require_within_limits(design: Design) -> None:
    """Raise `InputError` for an experiment that is too much for a shared server."""
    for method in design.methods:
        limits.require_within_limits(replace(design.settings, method=method))
    require_size(design.size, MOST_RUNS)
    _require_room([subject.customers for subject in design.subjects])
    require_few_imports(design)
    iterations, seconds = design.settings.iterations, design.settings.seconds or DEFAULT_SECONDS
    asked = design.size * (iterations or seconds)
    most, unit = (MOST_ITERATIONS, "iterations") if iterations else (MOST_SECONDS, "seconds")
    if asked > most:
        raise InputError(
            f"This server allows an experiment at most {most:,} {unit} in all, not {asked:,.0f}.",
            "The command line has no such limits.",
        )


def require_few_imports(design: Design) -> None:
    if sum(len(front.points) for front in design.imports) > MOST_IMPORTED_POINTS:
        raise InputError(
            f"This server allows an experiment at most {MOST_IMPORTED_POINTS:,} imported points."
        )


def planned_instances(fields: Fields) -> int:
    """How many instances the form asks for, without loading any."""
    if fields["source"] != "thesis":
        return len(_texts(fields["instances"]))
    return len(_sets(fields)) * _whole(fields, "count", "instances in a set", 1, MOST_IN_A_SET)


def _instances(fields: Fields) -> list[Instance]:
    if fields["source"] == "thesis":
        count = planned_instances(fields) // len(_sets(fields))
        customers = _whole(fields, "customers", "customers", 1, MOST_CUSTOMERS)
        return [
            generate_thesis(each, seed, customers=customers)
            for each in _sets(fields)
            for seed in range(1, count + 1)
        ]
    store, ids = services.store(), []
    for key in _texts(fields["instances"]):
        opened = catalog.open_entry(store, services.settings().instances, key)
        if opened.instance_id is None:
            raise InputError(
                f"{key.partition(':')[2]}: its columns or units need confirming. Open it on the "
                "Instances page first."
            )
        ids.append(opened.instance_id)
    _require_room([store.instance_record(instance_id).customers for instance_id in ids])
    return [store.instance(instance_id) for instance_id in ids]


def _require_room(customers: Sequence[int]) -> None:
    if sum(count**2 for count in customers) > _MOST_LEGS:
        raise InputError(
            "These instances are too large for one experiment on this server. Take fewer, or use "
            "the command line."
        )


def _sets(fields: Fields) -> list[int]:
    return [each for each in SETS if str(each) in _texts(fields["sets"])] or list(SETS)


def _texts(value: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(str, value))) if isinstance(value, list) else ()


def _amount(fields: Fields, name: str, what: str) -> Any:
    if (value := number(fields[name])) is None:
        raise InputError(f"Give a number for {what}.")
    return int(value) if value.is_integer() else value


def _whole(fields: Fields, name: str, what: str, least: int, most: int) -> int:
    value = int(_amount(fields, name, f"the {what}"))
    require_between(f"number of {what}", value, least, most)
    return value
