"""A study's runs in the store. Nothing else is kept: its table follows from them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from instances.model import Instance
from instances.wording import counted
from moo.batch import keep_instances, see_through
from moo.experiments.progress import Progress, progress_of
from moo.request import Request
from moo.store import DamagedError, Run, Store
from moo.studies.findings import Answer, Findings, findings_of
from moo.studies.setup import BATCH_PREFIX, Case, Setup, shared_settings
from moo.studies.study import Study
from moo.version import solver_version


def conduct(
    store: Store,
    setup: Setup,
    processes: int,
    scheduler: str | None = None,
    watch: Callable[[Progress], None] | None = None,
) -> Findings:
    """Do the runs that the store lacks. If this is cut short, the finished ones are kept."""

    def look(runs: list[Run | None]) -> None:
        if watch and runs:
            watch(progress(runs))

    see_through(store, setup.batch, lambda: submit(store, setup), processes, scheduler, look)
    return findings(store, setup, runs_of(store, setup))


def submit(store: Store, setup: Setup) -> list[str]:
    """Queues the runs that are neither done nor under way, and gives the ids of all."""
    # The given one comes first, so that it keeps its name where a variation is just like it.
    keep_instances(store, [setup.instance] * bool(setup.runnable))
    keep_instances(store, (case.instance for case in setup.runnable), variation=True)
    work = [(case.instance.fingerprint, case.request) for case in setup.runnable]
    return [run.id for run in store.runs.submit_batch(setup.batch, work)]


def runs_of(store: Store, setup: Setup) -> list[Run | None]:
    """The run that answers each runnable case; None where there is none yet."""
    return [_run_of(store, case) for case in setup.runnable]


def last_settings(store: Store, instance: Instance, study: Study) -> Request:
    """The budget and the seed of the latest study with this one's base, or else the usual ones."""
    if not study.misfit(instance):
        instance = next(iter(study.variations(instance))).instance
    runs = store.runs.of(instance.fingerprint)
    studied = (r.request for r in runs if any(n.startswith(BATCH_PREFIX) for n in r.lanes))
    return next(studied, shared_settings(None, None, 0, study.seconds))


def progress(runs: Sequence[Run | None]) -> Progress:
    """To a study, a search that ends with no plan has given an answer too."""
    return progress_of(
        [replace(run, status="done") if run and run.status == "failed" else run for run in runs]
    )


def findings(store: Store, setup: Setup, runs: Sequence[Run | None]) -> Findings:
    """`runs` are those of `runs_of`."""
    remaining = iter(runs)
    answers = [
        Answer("infeasible", problems=case.obstacles)
        if case.obstacles
        else _answer(store, next(remaining))
        for case in setup.cases
    ]
    done, cautions = [run for run in runs if run and run.status == "done"], []
    if crowded := sum(run.crowded for run in done):
        cautions.append(
            f"{counted(crowded, 'run')} had over a fifth of the budget taken by other work. "
            "A budget in iterations gives every variation the same search."
        )
    if any(run.solver_version != solver_version() for run in done):
        cautions.append("The solver has changed since these runs. Run the study again.")
    return findings_of(setup, answers, cautions)


def _run_of(store: Store, case: Case) -> Run | None:
    def rank(run: Run) -> tuple[bool, bool, bool, float]:
        done = run.status == "done"
        return done and run.solver_version == solver_version(), run.active, done, run.submitted

    asked = (r for r in store.runs.of(case.instance.fingerprint) if r.request == case.request)
    return max(asked, key=rank, default=None)


def _answer(store: Store, run: Run | None) -> Answer:
    """A run that was cut short shows no plan, since it had less search than the others."""
    if run is None:
        return Answer("not run")
    try:
        result = store.runs.result(run.id) if run.status == "done" else None
    except DamagedError as error:
        return Answer("failed", None, error.problems, run.id)
    plan = result.plans[0] if result and result.plans else None
    return Answer(run.status, plan, run.problems, run.id)
