"""What the paper says of goods from earlier days."""

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import tdvrp
from tdvrp.cli import main
from tdvrp.display.dates import day_name
from tdvrp.exports.remarks import remarks_of
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.storage.workspace import save_workspace
from tests.planning.firm import MON, TUE, WED, firm, hours, planned, reported, supplier

UNLOAD = "Before leaving, unload 150 kg from an earlier day."


@pytest.fixture
def workspace(tmp_path, monkeypatch, qapp):
    """Van 1 broke down on Monday with A's 100 kg and B's delivery of 50 on board."""
    monkeypatch.chdir(tmp_path)
    rows = supplier("A", windows=hours(8, 8)), supplier("B", 200, deliver=(50,), notes="Ring twice"), supplier("C", 300)
    broken = reported(planned(firm(*rows), MON, "AB", "C"), MON, 495, tdvrp.OutOfService("Van 1"))
    workspace = planned(planned(close_day(broken, MON), TUE, "A", "BC"), WED, "ABC")
    save_workspace("firm.tdvrpw", workspace)
    return workspace


def test_the_remarks_of_a_day(workspace):
    remarks = remarks_of(day_on(workspace, TUE))
    assert remarks.vans == {"Van 1": UNLOAD}
    assert remarks.stops == {"B": f"Waiting since {day_name(MON)}: 200 kg and 50 kg to deliver."}
    assert remarks_of(day_on(workspace, WED)).listed(day_on(workspace, WED).project.problem) == []


def test_a_weeks_pdf_has_each_days_pack_with_its_remarks(workspace):
    tdvrp.write_week("week.pdf", tdvrp.read_workspace("firm.tdvrpw"))
    pages = [" ".join(page.extract_text().split()) for page in PdfReader("week.pdf").pages]
    assert [(UNLOAD in page, "Waiting since" in page, "Tuesday" in page) for page in pages] == [
        (True, True, True),
        (True, False, True),
        (False, True, True),
        (False, False, False),
        (False, False, False),
    ]
    assert "Ring twice" in pages[2]


def test_a_days_workbook_has_them_on_the_summary_and_at_the_stop(workspace):
    assert main(["solve", "firm.tdvrpw", "--generations", "1", "--threads", "1", "-o", "day.xlsx"]) == 0
    book = CalamineWorkbook.from_path("day.xlsx")
    summary, stops = (str(book.get_sheet_by_name(name).to_python()) for name in ("Summary", "All stops"))
    assert (f"Van 1: {UNLOAD}" in summary, "to deliver. Ring twice" in stops) == (True, True)
