"""Studies: named variations of one instance, solved and compared."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from greenfront.api.files import sound
from greenfront.batches import runs_at_once
from greenfront.outputs import require_writable
from instances.errors import InputError
from instances.fleet import Fleet
from instances.model import Instance
from instances.saving import save
from instances.settings import Settings
from moo.studies import study_named
from moo.studies.findings import Findings
from moo.studies.setup import Setup, shared_settings, usual_fleet, with_fleet

if TYPE_CHECKING:
    from moo.experiments.progress import Watch


def study(
    instance: Instance,
    name: str,
    *,
    fleet: Fleet | None = None,
    options: Mapping[str, float | Sequence[float] | str] | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    watch: "Watch | None" = None,
) -> Findings:
    """Solve each variation of a study, such as `fleet`, `depots` or `policy`.

    `fleet` is as in `Settings`. By default it is the instance's own if that is mixed or it has
    candidate depots, and otherwise light, medium and heavy. Each run has one core and the budget
    of `solve`; the other arguments are those of `experiment`.

    The policy studies add the vans that the fleet lacks, search for less, and take `options`, such
    as `{"rates": [2, 4, 8], "euro_rate": 0.85}`.

    Runs that the store already holds are not done again. A variation that has no plan raises
    nothing: its row says why.
    """
    from moo.store import Store, home
    from moo.studies.running import conduct

    chosen = study_named(name).with_options(options or {})
    settings = shared_settings(seconds, iterations, seed, chosen.seconds)
    processes = runs_at_once(workers, scheduler)
    vehicles = usual_fleet(sound(instance), chosen)
    if fleet is not None:
        vehicles = Settings(fleet=fleet).apply(instance).vehicles
    setup = Setup(chosen, sound(with_fleet(instance, vehicles)), settings)
    return conduct(Store(home()), setup, processes, scheduler, watch)


def write_study(findings: Findings, path: str | Path) -> None:
    """Save the table to a name that ends in .csv, or the chart to one in .pdf or .svg."""
    from dashboard.exports.study import FILES

    save(Path(path), FILES[require_study_file(Path(path))](findings))


def require_study_file(path: Path, inputs: Sequence[Path] = ()) -> str:
    """The kind of file that `path` asks for. Raises `InputError` if it cannot be written."""
    from dashboard.exports.study import FILES

    if (kind := path.suffix.lower()[1:]) not in FILES:
        raise InputError(
            f"{path}: end the name in .csv for the table, or .pdf or .svg for the chart."
        )
    require_writable(path, inputs)
    return kind
