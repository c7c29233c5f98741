"""An experiment's Download menu."""

from dash.development.base_component import Component

from dashboard import services
from dashboard.components.downloads import Offer, download_menu
from dashboard.exports.experiment import bundle, plots
from dashboard.exports.experiment.plots import Focus
from dashboard.exports.names import file_name
from instances.errors import InputError
from moo.experiments.scoring import scored
from moo.store.experiments import ExperimentRecord

_FILES = {"all.zip": bundle.archive, **bundle.FILES}
_GROUPS = {
    "For a paper": {
        "all.zip": "Everything, with the figures",
        "tables.tex": "LaTeX tables",
        "manifest.json": "Manifest, to run it again",
    },
    "Tidy data": {
        "indicators.csv": "Indicators of each run",
        "summary.csv": "Medians and intervals",
        "ranks.csv": "Ranks and Friedman's test",
        "tests.csv": "Tests of pairs",
        "wins.csv": "Wins by set",
        "fronts.csv": "Fronts",
        "attainment.csv": "Attainment surfaces",
        "convergence.csv": "Hypervolume over time",
    },
}


def menu() -> Component:
    groups = {
        title: [Offer(name, words, name) for name, words in files.items()]
        for title, files in _GROUPS.items()
    }
    return download_menu("experiment-downloads", "experiment-download", groups)


def file(record: ExperimentRecord, name: str, focus: Focus) -> tuple[str, bytes]:
    """The name and the content of a file of the menu, or of a plot as PDF."""
    if name not in _FILES and name not in plots.PLOTS:
        raise InputError("There is no such download.")
    experiment = scored(services.store(), record)
    if name in _FILES:
        return file_name(record.design.title, name), _FILES[name](experiment)
    content = plots.drawn(experiment, name, focus, "pdf")
    return file_name(focus.instance or record.design.title, f"{name}.pdf"), content
