"""Find one plan, of least cost, fuel, time or distance."""

import argparse

from greenfront import reading_flags, searching
from greenfront.api.search import solve_request
from instances.kinds import AnyInstance
from moo.echelons.request import SCHEMES
from moo.methods import SOLVE_METHODS
from moo.request import OBJECTIVES, Request
from solvers.echelons.plan import METHODS, Options

_SETTINGS = (
    *("objective", "method", "seconds", "iterations", "seed", "workers", "preset"),
    *("schemes", "far", "close"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--objective", choices=OBJECTIVES, default="cost", help="what to minimise (default: cost)"
    )
    parser.add_argument(
        "--method",
        choices=tuple(dict.fromkeys([*SOLVE_METHODS, *METHODS])),
        help="hea is HEA++; exact proves small instances; milp, clrsoa and ils are those of "
        "Dukkanci et al. (default: alns, or decomposition for a two-echelon network)",
    )
    searching.configure(parser)
    add = parser.add_argument_group("reduction schemes (two echelons, --method exact)").add_argument
    schemes = "; ".join(f"{letter}: {words.lower()}" for letter, words in SCHEMES.items())
    add("--schemes", default="", metavar="LETTERS", help=f"any of {schemes}")
    for name, share in (("far", Options.far), ("close", Options.close)):
        words = f"the share of the longest leg that counts as {name} (default: {share})"
        add(f"--{name}", type=float, default=share, metavar="SHARE", help=words)


def run(arguments: argparse.Namespace) -> int:
    def read() -> tuple[AnyInstance, Request]:
        instance = reading_flags.any_instance_from(arguments.file, arguments)
        settings = {name: getattr(arguments, name) for name in _SETTINGS}
        return instance, solve_request(instance, **settings)

    return searching.search_any(read, arguments)
