"""Names the solver, so that a stored run answers a request only while the solver is unchanged."""

import hashlib
from functools import cache
from pathlib import Path

_SOURCES = (
    *("solvers/*.py", "solvers/alns/*.py", "solvers/highs/*.py", "moo/methods/*.py"),
    *("solvers/echelons/*.py", "solvers/milp/*.py", "moo/echelons/run.py"),
    *("instances/city/*.py", "instances/fee_zone/*.py", "moo/population.py", "moo/lineups.py"),
    *("moo/archive.py", "moo/lower_envelope.py", "moo/job.py", "moo/run.py"),
)


@cache
def solver_version() -> str:
    root, digest = Path(__file__).parent.parent, hashlib.sha256()
    for pattern in _SOURCES:
        for path in sorted(root.glob(pattern)):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
