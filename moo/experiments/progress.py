"""How far an experiment has come, and how long the rest will take."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from instances.wording import duration
from moo.request import DEFAULT_SECONDS
from moo.store import Run, Store
from moo.store.experiments import ExperimentRecord
from moo.version import solver_version

_OVERHEAD_S = 0.1


@dataclass(frozen=True)
class Progress:
    total: int
    done: int
    running: int
    queued: int
    failed: int
    fraction: float
    """The share of all runs that is behind, whether they ended well or not."""
    seconds_left: float | None
    """None while nothing runs, or nothing yet shows how long a run takes."""
    outdated: int = 0
    """How many of the runs that are done come from another version of the solver."""

    @property
    def active(self) -> bool:
        return bool(self.running or self.queued)

    @property
    def stopped(self) -> int:
        """How many runs were cancelled, interrupted or deleted."""
        return self.total - self.done - self.running - self.queued - self.failed

    def __str__(self) -> str:
        counts = {"running": self.running, "failed": self.failed, "stopped": self.stopped}
        parts = [f"{self.done:,} of {self.total:,} runs done"]
        parts += [f"{count:,} {word}" for word, count in counts.items() if count]
        if self.seconds_left is not None:
            parts.append(f"about {duration(max(self.seconds_left, 1) / 3600)} left")
        elif self.queued and not self.running:
            parts.append("waiting for a worker")
        return ", ".join(parts)


Watch = Callable[[Progress], None]


def runs_of(store: Store, record: ExperimentRecord) -> list[Run | None]:
    """The run of each of the experiment's trials; None where it is deleted or damaged."""
    found = {run.id: run for run in store.runs.readable(record.run_ids)}
    return [found.get(run_id) for run_id in record.run_ids]


def progress_of(runs: Sequence[Run | None]) -> Progress:
    present = [run for run in runs if run]
    counts = Counter(run.status for run in present)
    ahead = sum(1 - min(run.fraction, 1.0) for run in present if run.active)
    return Progress(
        len(runs),
        counts["done"],
        counts["running"],
        counts["queued"],
        counts["failed"],
        1 - ahead / len(runs),
        _seconds_left(present, counts["running"]) if counts["running"] else None,
        sum(run.status == "done" and run.solver_version != solver_version() for run in present),
    )


def _seconds_left(runs: Sequence[Run], running: int) -> float | None:
    taken = defaultdict(list)
    for run in runs:
        if run.status == "done":
            taken[run.request.method].append(run.seconds)
        elif run.status == "running" and run.fraction > 0.1:
            taken[run.request.method].append(run.seconds / run.fraction)
    means, request = {method: fmean(each) for method, each in taken.items()}, runs[0].request
    if request.iterations is None:
        usual = request.seconds or DEFAULT_SECONDS
    elif means:
        usual = fmean(means.values())
    else:
        return None
    rests = [
        means.get(run.request.method, usual) * (1 - min(run.fraction, 1.0)) + _OVERHEAD_S
        for run in runs
        if run.active
    ]
    # A worker that is between two runs still counts.
    latest = [run.worker for run in runs if run.worker][-2 * running - 1 :]
    return max(sum(rests) / max(running, len(set(latest))), *rests)
