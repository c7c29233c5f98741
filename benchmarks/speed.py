"""How quick the engine is: its iterations, its use of cores, and its first compile."""

import os
import subprocess
import sys
import tempfile
import time

from benchmarks.inputs import search
from benchmarks.report import Row
from instances.towns import generate_towns
from moo.request import Request
from moo.run import run as run_search

_THESIS_METHODS = ("wm", "wmn", "ecm", "hm")


def run(quick: bool) -> list[Row]:
    rows = [_classic("default"), _classic("thesis"), _growth()]
    rows += [_two_cores(method, 3 if quick else 10) for method in ("alns", "envelope")]
    return rows if quick else [*rows, *_compile()]


def _classic(preset: str) -> Row:
    requests = [Request(method, iterations=110_000, preset=preset) for method in _THESIS_METHODS]
    times = {request.method: search(("UK100_01", request)).seconds for request in requests}
    measured = ", ".join(f"`{method}` {seconds:.1f} s" for method, seconds in times.items())
    what = f"110,000 iterations on 100 customers, `{preset}` preset"
    return Row(what, "at most 10 s each", measured, max(times.values()) <= 10)


def _growth() -> Row:
    request = Request("alns", "cost", iterations=500_000)
    # Recombination is left in, but the one-off start is not.
    runs = [run_search(generate_towns(size, 1), request) for size in (200, 2000)]
    small, large = (1e6 * (r.seconds - r.history[0].seconds) / 500_000 for r in runs)
    measured = f"{large:.1f} µs against {small:.1f} µs: {large / small:.1f}×"
    what = "An iteration at 2,000 customers against 200"
    return Row(what, "at most 3×", measured, large <= 3 * small)


def _two_cores(method: str, seconds: float) -> Row:
    objective = "cost" if method == "alns" else None
    requests = [Request(method, objective, seconds, workers=workers) for workers in (1, 2)]
    one, two = (search(("UK200_01", request)).iterations or 0 for request in requests)
    measured = f"{two / one:.2f}× ({two / seconds:,.0f} a second)"
    what = f"Iterations on two cores against one, `{method}`, 200 customers"
    return Row(what, "at least 1.8×", measured, two >= 1.8 * one)


def _compile() -> list[Row]:
    def seconds(*arguments: str) -> float:
        started, environment = time.monotonic(), os.environ | {"NUMBA_CACHE_DIR": empty}
        line = [sys.executable, *arguments]
        subprocess.run(line, env=environment, stdout=subprocess.DEVNULL, check=True)
        return time.monotonic() - started

    with tempfile.TemporaryDirectory() as empty:
        first = seconds("-m", "greenfront", "front", "oxford-15", "--iterations", "100")
        rest = seconds("-c", "import moo.run as r; r.warm_up()")
    return [
        Row("A first `front`, with its compile", "45 s", f"{first:.0f} s", first <= 45),
        Row("Compiling every other method after that", "", f"{rest:.0f} s", None),
    ]
