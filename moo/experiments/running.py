"""Runs an experiment to its end, on workers of its own."""

import time
from collections.abc import Iterable, Sequence

from instances.model import Instance
from moo.batch import POLL_S, keep_instances, see_through
from moo.experiments.design import Design
from moo.experiments.experiment import Experiment
from moo.experiments.fronts import Fronts
from moo.experiments.progress import Watch, progress_of
from moo.experiments.scoring import scored
from moo.store import Run, Store
from moo.store.experiments import ExperimentRecord


def conduct(
    store: Store,
    design: Design,
    instances: Iterable[Instance],
    processes: int,
    scheduler: str | None = None,
    watch: Watch | None = None,
) -> Experiment:
    """Do the runs that the store lacks. If this is cut short, the finished ones are kept."""
    keep_instances(store, instances)
    experiment_id = store.experiments.id_for(design)
    fronts, records = Fronts(store, experiment_id), list[ExperimentRecord]()

    def submit() -> Sequence[str]:
        records.append(store.experiments.submit(experiment_id, design))
        return records[-1].run_ids

    def look(runs: list[Run | None]) -> None:
        progress = progress_of(runs)
        if watch:
            watch(progress)
        if progress.active:
            lacking = fronts.lacking([run.id for run in runs if run and run.status == "done"])
            fronts.copy(lacking, time.monotonic() + POLL_S / 2)

    see_through(store, experiment_id, submit, processes, scheduler, look)
    return scored(store, records[-1])
