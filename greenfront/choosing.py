"""What `choose`, `export` and `reprice` share: the flags that pick a plan from a result."""

import argparse
import math
from pathlib import Path
from typing import NamedTuple

from greenfront import best_plan, reading_flags
from greenfront.outputs import reading_inputs
from greenfront.terminal import ProgressLine, announce_compiling
from instances.errors import InputError
from instances.model import Instance
from instances.wording import money, price_list
from moo import choice, current
from moo.audit import adopted
from moo.result import Result
from moo.result_file import read_result
from solvers.plan import Plan


class Chosen(NamedTuple):
    instance: Instance
    result: Result
    plan: Plan
    label: str
    savings: current.Savings | None


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the file that was searched")
    parser.add_argument("result", metavar="RESULT.json", type=Path, help="what a search saved")
    group = parser.add_argument_group("which plan (default: the cheapest)")
    add = group.add_mutually_exclusive_group().add_argument
    add("--pick", choices=tuple(choice.MARKS), help="a marked plan")
    add("--plan", type=int, metavar="N", help="the Nth plan in the file, counted from 1")
    add("--max-hours", type=amount, metavar="H", help="least fuel in H hours, all routes together")
    add("--max-litres", type=amount, metavar="L", help="least time, or cost, on L litres")
    add("--max-cost", type=amount, metavar="C", help="least fuel for a total cost of C")
    parser.add_argument(
        "--today", type=Path, metavar="ROUTES", help="today's routes, to show the saving on them"
    )


def amount(text: str) -> float:
    if not 0 <= (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


def inputs(arguments: argparse.Namespace) -> list[Path]:
    """The files that must not be overwritten."""
    return [*reading_inputs(arguments), arguments.result, *filter(None, [arguments.today])]


def chosen(arguments: argparse.Namespace, instance: Instance | None = None) -> Chosen:
    """`instance` is that of FILE, if it has been read already."""
    instance = instance or reading_flags.instance_from(arguments.file, arguments)
    found = read_result(arguments.result)
    result = adopted(instance, found, str(arguments.result))
    if not math.isclose(found.plans[0].cost, result.plans[0].cost, abs_tol=0.01):
        reading_flags.print_warning(
            f"{arguments.result} was found at other prices. Costs here are at "
            f"{price_list(instance.prices)}."
        )
    today = None
    if arguments.today:
        today = current.read_today(instance, arguments.today, reading_flags.print_warning)
    line = ProgressLine()
    if today or {arguments.max_hours, arguments.max_litres, arguments.max_cost} != {None}:
        announce_compiling(line)
    try:
        plan, label = _plan(instance, result, arguments)
        savings = current.savings(instance, today, result) if today else None
    finally:
        line.clear()
    return Chosen(instance, result, plan, label, savings)


def _plan(instance: Instance, result: Result, arguments: argparse.Namespace) -> tuple[Plan, str]:
    if (hours := arguments.max_hours) is not None:
        return best_plan(instance, result, max_hours=hours), f"within {hours:g} h"
    if (litres := arguments.max_litres) is not None:
        return best_plan(instance, result, max_litres=litres), f"within {litres:g} L"
    if (cost := arguments.max_cost) is not None:
        label = f"within {money(cost, instance.prices.currency)}"
        return best_plan(instance, result, max_cost=cost), label
    if (number := arguments.plan) is not None:
        if not 1 <= number <= len(result.plans):
            raise InputError(
                f"{arguments.result}: there is no plan {number}, only 1 to {len(result.plans)}."
            )
        return result.plans[number - 1], f"plan {number}"
    pick = arguments.pick or "cheapest"
    return result.plans[choice.marks(result.plans, instance.prices, result.plane)[pick]], pick
