"""The registry of what can be made from a `Dossier`. Each kind loads its libraries when used."""

from collections.abc import Callable
from typing import NamedTuple

from dashboard.exports.delimited import front_csv, plans_csv
from dashboard.exports.dossier import Dossier


class Kind(NamedTuple):
    summary: str
    ending: str
    """For `file_name`."""
    make: Callable[[Dossier], bytes]
    has_map: bool = False
    """Whether it draws on `Dossier.shapes`."""


def workbook(dossier: Dossier) -> bytes:
    from dashboard.exports import spreadsheet

    return spreadsheet.workbook(dossier)


def report(dossier: Dossier) -> bytes:
    from dashboard.exports import pages

    return pages.report(dossier)


def driver_sheets(dossier: Dossier) -> bytes:
    from dashboard.exports import pages

    return pages.driver_sheets(dossier)


def geojson(dossier: Dossier) -> bytes:
    from dashboard.exports import features

    return features.geojson(dossier)


KINDS = {
    "workbook": Kind(
        "Summary, front, routes, legs, indicators and settings",
        "plan.xlsx",
        workbook,
    ),
    "report": Kind("Front, map and tables in one page", "report.html", report, True),
    "drivers": Kind("A printable sheet for each driver", "drivers.html", driver_sheets, True),
    "geojson": Kind("Routes and stops for a GIS", "plan.geojson", geojson, True),
    "legs": Kind(
        "A row for each leg of the chosen plan",
        "legs.csv",
        lambda dossier: plans_csv(dossier.instance, [dossier.plan]),
    ),
    "front": Kind(
        "A row for each plan of the front",
        "front.csv",
        lambda dossier: front_csv(dossier.instance, dossier.results, dossier.names),
    ),
}
