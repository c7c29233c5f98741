import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from instances.tables import template
from tests.instances.tables.samples import (
    CLEAN,
    HEADER,
    STOPS,
    workbook,
)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("Åre", "Málaga")),
        ("cp1250", ("Łódź Bałuty", "Białystok")),
        ("cp1251", ("Москва склад", "Нижний Новгород")),
        ("cp932", ("東京の倉庫", "よこはま支店")),
    ],
)
def test_common_code_pages_are_recognised(reader, encoding, names):
    text = "name,lat,lon\n" + "".join(f"{name},53,-1\n" for name in names)
    assert tuple(stop.name for stop in reader(text.encode(encoding)).stops) == names


def test_a_stated_encoding_is_not_guessed(reader):
    assert reader(CLEAN.encode("mac_roman"), encoding="mac_roman").stops == STOPS
    assert reader.warnings == []
    assert "no encoding 'klingon'" in reader.refusal(CLEAN, encoding="klingon")


def test_hidden_rows_and_merged_cells_are_reported(reader):
    book, data = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.append(["Monday"])
    sheet.append(["lat", "lon", "due"])
    for lat in (53.5, 53.6, 53.7, 53.8):
        sheet.append([lat, -1, "17:00"])
    for cells in ("A1:C1", "C4:C5", "D4:D5"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[6].hidden = True
    book.save(data)
    assert len(reader(data.getvalue(), "stops.xlsx").stops) == 4
    hidden, merged = reader.warnings
    assert "hidden or filtered out, but were read: 6." in hidden
    assert "count for their first row alone: C4:C5." in merged


EXCEL_ROWS = [
    ["Monday's round"],
    [],
    [None, *HEADER.split(",")],
    [None, "Leeds", 53.8, -1.55, None, time(7), datetime(2026, 3, 2, 18), None],
    [None, "Café Müller", "53,96", -1.08, 1200.5, "9 am", timedelta(hours=13.5), time(0, 20)],
    [None, "Skipton", 53.961, -2.017, 2400, time(8), time(16), 7.5],
    [None, "Total", None, None, "=SUM(E4:E6)"],
]


def test_a_workbook_with_time_cells_equals_the_clean_file(reader):
    assert reader(workbook(Notes=[["Read me"]], Stops=EXCEL_ROWS), "any.name").stops == STOPS


def test_a_second_sheet_of_stops_is_mentioned_and_can_be_chosen(reader):
    data = workbook(Monday=EXCEL_ROWS, Tuesday=EXCEL_ROWS[:5])
    assert len(reader(data).stops) == 3
    assert "'Monday', 'Tuesday' all hold stops" in reader.warnings[0]
    assert len(reader(data, sheet="tuesday").stops) == 2
    assert "no sheet 'Friday'" in reader.refusal(data, sheet="Friday")


@pytest.mark.parametrize(
    ("cell", "cause"), [("=2*3", "formula with no result"), (datetime(2026, 5, 1), "is a date")]
)
def test_a_cell_that_only_looks_like_a_number_is_refused(reader, cell, cause):
    rows = [["lat", "lon", "demand_kg"], [53, -1], [53, -1, cell]]
    assert cause in reader.refusal(workbook(Stops=rows))


def test_both_templates_hold_the_same_stops_and_give_no_warning(reader):
    assert reader(template.as_csv()).fingerprint == reader(template.as_xlsx()).fingerprint
    assert reader.warnings == []
