"""One clean table of stops, and ways to vary it."""

import io

import openpyxl

from instances.model import Stop

HEADER = "name,lat,lon,demand_kg,ready,due,service_min"
ROWS = [
    "Leeds,53.8,-1.55,0,07:00,18:00,0",
    "Café Müller,53.96,-1.08,1200.5,09:00,13:30,20",
    "Skipton,53.961,-2.017,2400,08:00,16:00,7.5",
]
BODY = "\n".join(ROWS) + "\n"
CLEAN = f"{HEADER}\n{BODY}"
STOPS = (
    Stop("Leeds", 0, 25_200, 64_800, 0, 53.8, -1.55),
    Stop("Café Müller", 1200.5, 32_400, 48_600, 1200, 53.96, -1.08),
    Stop("Skipton", 2400, 28_800, 57_600, 450, 53.961, -2.017),
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def with_column(heading, cell, delimiter=","):
    rows = (["lat", "lon", heading], ["53.8", "-1.55", ""], ["53.9", "-1.5", f'"{cell}"'])
    return "\n".join(delimiter.join(row) for row in rows)
