"""Pick a plan from a front, and say what it saves and costs."""

import argparse
from dataclasses import replace
from pathlib import Path

from greenfront import choosing, reading_flags, summary
from greenfront.outputs import require_writable
from greenfront.summary_parts import parts
from greenfront.terminal import Exit, say
from moo.result_file import write_result


def configure(parser: argparse.ArgumentParser) -> None:
    choosing.configure(parser)
    parser.add_argument(
        "--abatement", action="store_true", help="show the cost per tonne of CO2 along the front"
    )
    parser.add_argument("--out", type=Path, metavar="PLAN.json", help="save the plan as a result")
    reading_flags.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        require_writable(arguments.out, choosing.inputs(arguments))
    instance, result, plan, label, savings = choosing.chosen(arguments)
    if arguments.out:
        write_result(replace(result, plans=(plan,), operators=(), history=()), arguments.out)
    say(*summary.chosen(instance, result, plan, label), "", *summary.routes(instance, plan))
    if lines := parts(instance, plan):
        say(*lines)
    if savings:
        say("", *summary.today(instance, savings))
    if arguments.abatement:
        say("", *summary.abatement(instance, result))
    say("", *summary.assumptions(instance))
    return Exit.OK
