"""Experiments: many runs under one budget, and what they show."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from greenfront.api.files import sound
from greenfront.batches import runs_at_once
from greenfront.outputs import require_writable
from instances.errors import InputError, InputWarning
from instances.limits import file_bytes
from instances.model import Instance
from instances.saving import save
from moo.experiments.design import (
    DEFAULT_METHODS,
    DEFAULT_SEEDS,
    Design,
    first_seeds,
    subjects_of,
    tidy_name,
)
from moo.experiments.imported import ImportedFront
from moo.request import Request

if TYPE_CHECKING:
    from moo.experiments.experiment import Experiment
    from moo.experiments.progress import Watch


def experiment(
    instances: Instance | Iterable[Instance],
    methods: str | Iterable[str] = DEFAULT_METHODS,
    *,
    seeds: int | Iterable[int] = DEFAULT_SEEDS,
    seconds: float | None = None,
    iterations: int | None = None,
    preset: str = "default",
    loops: int = Request.loops,
    bound_step_s: float | None = None,
    against: str = "time",
    name: str = "",
    fronts: Iterable[ImportedFront] = (),
    workers: int | None = None,
    scheduler: str | None = None,
    watch: "Watch | None" = None,
) -> "Experiment":
    """Run every method on every instance with every seed, and score the fronts together.

    `seeds` is how many, counted from 0, or the seeds themselves. Each run has one core and the
    budget and settings of `front`. `workers` runs execute at once, by default one a core,
    unless `scheduler` names a Dask scheduler. `watch` is called with the `Progress` now and
    then. `fronts` are other solvers', from `read_front`.

    Runs that the store already holds are not done again. A run that fails raises nothing: it
    is in `failures`, and there is an `InputWarning`.
    """
    from moo.experiments.front_file import FrontFile

    given = [instances] if isinstance(instances, Instance | str) else list(instances)
    by_id = {instance.fingerprint: instance for instance in map(sound, given)}
    design = Design(
        subjects_of(given),
        tuple(methods.replace(",", " ").split() if isinstance(methods, str) else methods),
        tuple(map(_seed, seeds)) if isinstance(seeds, Iterable) else first_seeds(_seed(seeds)),
        Request(
            seconds=seconds,
            iterations=iterations,
            preset=preset,
            loops=loops,
            bound_step_s=bound_step_s,
            against=against,
        ),
        tidy_name(name),
    )
    for front in fronts:
        if front.routes == "unchecked":
            raise InputError(f"{front.solver}: give read_front the instance, to check its routes.")
        subject = design.owner(front, front.solver)
        checked = FrontFile(front.solver, front).checked(by_id[subject.id])
        design = design.with_import(checked, subject)
    return _reported(conduct(design, given, workers, scheduler, watch))


def rerun(
    manifest: str | Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    watch: "Watch | None" = None,
) -> "Experiment":
    """Run the experiment that a manifest.json describes. The options are those of `experiment`."""
    from moo.experiments.manifest import from_bytes

    design, instances = from_bytes(file_bytes(Path(manifest)), str(manifest), _warn)
    return _reported(conduct(design, instances, workers, scheduler, watch))


def write_experiment(
    experiment: "Experiment", folder: str | Path, figures: Literal["pdf", "svg"] | None = "pdf"
) -> list[Path]:
    """Write tidy CSV, LaTeX tables, figures and the manifest into `folder`, and list the files."""
    from dashboard.exports.experiment.bundle import contents

    if figures not in ("pdf", "svg", None):
        raise InputError(f"Figures are 'pdf', 'svg' or None, not {figures!r}.")
    files = {Path(folder, name): make for name, make in contents(experiment, figures).items()}
    for path, make in files.items():
        make_folder(path.parent)
        save(path, make())
    return list(files)


def read_front(
    path: str | Path,
    instance: Instance | None = None,
    *,
    solver: str | None = None,
    against: str = "time",
) -> ImportedFront:
    """Another solver's front, from a result file or a table with the columns fuel_l and time_h.

    With `instance`, any routes are driven on it, and a fault raises `InputError`. A front that
    has no routes is `unverified`. `solver` names it; the default is the file's method or name.
    With `against="cost"`, a table has the column cost for time_h. A result file says which it is.
    """
    from moo.experiments.front_file import parse

    found = parse(file_bytes(Path(path)), str(path), _warn, Request(against=against).plane)
    front = found.front if instance is None else found.checked(sound(instance))
    return replace(front, solver=solver) if solver else front


def conduct(
    design: Design,
    instances: Sequence[Instance],
    workers: int | None,
    scheduler: str | None,
    watch: "Watch | None",
) -> "Experiment":
    """What the API and the command share: the runs of `design`, in the user's store."""
    from moo.experiments import running
    from moo.store import Store, home

    processes = runs_at_once(workers, scheduler)
    return running.conduct(Store(home()), design, instances, processes, scheduler, watch)


def make_folder(folder: Path) -> None:
    """Raise `InputError` unless `folder` is, or has become, a folder that can be written to."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"{folder}: cannot be made a folder: {cause}.") from None
    require_writable(folder / "indicators.csv")


def _seed(value: object) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InputError(f"Seeds are whole numbers, not {value!r}.")
    return int(value)


def _reported(experiment: "Experiment") -> "Experiment":
    if failures := experiment.failures:
        first = failures[0]
        warnings.warn(
            f"{len(failures):,} of {experiment.design.size:,} runs have no score: see `failures`. "
            f"The first is {first.method} on {first.instance}: {first.problem or first.status}",
            InputWarning,
            3,
        )
    return experiment


def _warn(doubt: str) -> None:
    warnings.warn(doubt, InputWarning, 2)
