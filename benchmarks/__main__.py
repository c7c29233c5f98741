"""Runs the benchmarks, and writes each one's table to benchmarks/results/."""

import argparse
import importlib
import sys

from benchmarks.inputs import RESULTS, data
from benchmarks.report import table

QUICK = ("refereed", "costs", "fronts", "speed")
SERVICE = ("kills", "throughput", "polling", "history", "experiment")
SEARCH = ("library", "peer", "methods", "thesis", "large", "fleet", "glrp", "city", "policy")
ALL = (*QUICK, *SEARCH, "echelons", "dashboard", "loading", "positions", *SERVICE)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(ALL)}")
    parser.add_argument("--quick", action="store_true", help="fewer instances, no slow benchmark")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(ALL):
        parser.error(f"there is no benchmark {unknown.pop()!r}")
    data()
    RESULTS.mkdir(exist_ok=True)
    missed = False
    for name in arguments.names or (QUICK if arguments.quick else ALL):
        rows = importlib.import_module(f"benchmarks.{name}").run(arguments.quick)
        (RESULTS / f"{name}.md").write_text(table(rows) + "\n", encoding="utf-8")
        print(f"\n{name}\n{table(rows)}", flush=True)
        missed |= any(row.met is not None and not row.met for row in rows)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
