"""HiGHS in a process of its own, which can be ended at any moment.

On a large program HiGHS can go for many seconds without a look at its clock or its callbacks.
The child prints each better solution and bound as a line of JSON, so ending it loses nothing.
"""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import numpy as np

from solvers.highs.program import IntegerProgram, load, ones

_START = "import sys; sys.path.append(sys.argv[1]); import solvers.highs.apart as a; a.serve()"


def solve(
    program: IntegerProgram, stop: Callable[[], bool], seen: list[list[int]] | None = None
) -> tuple[list[int], float]:
    """The `ones` of the best solution found before `stop()` turned true, and a lower bound.

    Those of every solution that HiGHS came across are added to `seen`.
    """
    found: dict[str, Any] = {"ones": np.flatnonzero(program.known).tolist(), "bound": 0.0}
    # -P keeps a user's own "solvers" folder, in the working directory, from being imported.
    line = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]
    pipe = subprocess.PIPE
    with subprocess.Popen(line, stdin=pipe, stdout=pipe) as child, ThreadPoolExecutor(1) as thread:
        assert child.stdin
        assert child.stdout
        printed = thread.submit(child.stdout.readlines)
        pickle.dump(program, child.stdin)
        child.stdin.flush()
        while not wait([printed], 0.02).done and not stop():
            pass
        child.kill()
        for report in printed.result():
            found |= json.loads(report) if report.endswith(b"\n") else {}
            if "seen" in found and seen is not None:
                seen.append(found.pop("seen"))
    if not (found.get("done") or stop()):
        raise RuntimeError(f"HiGHS ended with the code {child.returncode}")
    return found["ones"], found["bound"]


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    program: IntegerProgram = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    highs, best = load(program), [0.0]

    def on_bound(event: Any) -> None:
        if best[0] < event.data_out.mip_dual_bound < np.inf:
            best[0] = event.data_out.mip_dual_bound
            _report(bound=best[0])

    highs.cbMipInterrupt += on_bound
    highs.cbMipImprovingSolution += lambda e: _report(ones=ones(program, e.data_out.mip_solution))
    highs.cbMipSolution += lambda e: _report(seen=ones(program, e.data_out.mip_solution))
    highs.run()
    bound = highs.getInfo().mip_dual_bound
    _report(bound=bound if best[0] < bound < np.inf else best[0], done=True)
    os._exit(0)


def _report(**news: object) -> None:
    try:
        print(json.dumps(news), flush=True)
    except OSError:  # the parent has been killed
        os._exit(1)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(1)
