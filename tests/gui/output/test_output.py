import errno
import os
import threading
from dataclasses import replace

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressBar, QPushButton, QWidget

from gui.output import printers, progress
from gui.output.actions import OutputActions
from gui.output.preview import PrintPreview
from gui.session.document import Document
from gui.widgets import messages
from tdvrp.display.numbering import stop_numbers
from tdvrp.display.region import Region, set_region
from tdvrp.exports.pack.layout import Printout
from tdvrp.model import Project
from tdvrp.replanning.events import Cancelled
from tdvrp.replanning.recording import record
from tdvrp.replanning.sheets import with_sheets_issued
from tests.days import line_day, plan_of
from tests.exports.days import town_day
from tests.exports.paper import words


@pytest.fixture(autouse=True)
def tray(tmp_path, monkeypatch):
    """The only printer writes to this file."""

    def open_printer(name):
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setOutputFileName(str(tmp_path / "tray" / "printed.pdf"))
        return printer

    (tmp_path / "tray").mkdir()
    # Even a printer to a file asks the print service for its default, so point that at nothing.
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-print-service"))
    monkeypatch.setattr(printers, "printer_names", lambda: ["Office"])
    monkeypatch.setattr(printers, "open_printer", open_printer)
    return tmp_path / "tray" / "printed.pdf"


@pytest.fixture
def errors(monkeypatch):
    shown = []
    monkeypatch.setattr(messages, "show_error", lambda parent, title, text: shown.append(text))
    return shown


@pytest.fixture
def document():
    return Document(town_day(["Mill", "Forge", "Dairy", "Quarry"], per_route=2, name="North/South"))


@pytest.fixture
def actions(qapp, document):
    window = QWidget()
    yield OutputActions(document, window)
    # Closing a window leaves its dialogs open, and a later test would take one for its own.
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert QApplication.activeModalWidget() is None


def preview_of(actions):
    actions.print_action.trigger()
    return next(dialog for dialog in actions.parent().findChildren(PrintPreview) if dialog.isVisible())


def save_as(monkeypatch, path):
    offered = []

    def ask(parent, title, start, kinds):
        offered.append(os.path.basename(start))
        return str(path), kinds

    monkeypatch.setattr(QFileDialog, "getSaveFileName", ask)
    return offered


def menu_action(actions, word):
    return next(action for action in actions.export_menu.actions() if word in action.text())


def test_the_commands_need_a_finished_plan(actions, document):
    assert actions.print_action.isEnabled() and menu_action(actions, "GPX").isEnabled()
    document.set_searching(True)
    assert not actions.print_action.isEnabled() and not actions.export_pdf_action.isEnabled()
    document.set_searching(False)
    document.open(Project(problem=line_day()))
    assert not actions.print_action.isEnabled()
    document.edit_plan("plan", plan_of("AB"))
    assert actions.export_pdf_action.isEnabled() and not menu_action(actions, "GPX").isEnabled()


def test_two_clicks_put_the_pack_on_paper(qtbot, actions, tray):
    with qtbot.waitSignal(actions.message) as said:
        preview_of(actions).print_button.click()
    assert said.args == ["Sent 3 pages to the printer."]
    assert "Quarry" in PdfReader(tray).pages[2].extract_text()


def test_chosen_routes_and_paper_reach_the_printer_and_the_paper_is_remembered(actions, tray):
    preview = preview_of(actions)
    preview.summary_box.click()
    preview.all_box.click()
    assert not preview.print_button.isEnabled()
    preview.route_list.item(1).setCheckState(Qt.CheckState.Checked)
    preview.paper_box.setCurrentText("Letter")
    preview.print_button.click()
    (page,) = PdfReader(tray).pages
    assert "Dairy" in page.extract_text() and page.mediabox.width == 612
    assert preview_of(actions).paper_box.currentText() == "Letter"


def test_a_printer_that_refuses_leaves_the_preview_open(actions, tray, errors):
    tray.parent.rmdir()
    preview = preview_of(actions)
    preview.print_button.click()
    assert preview.isVisible() and "did not take the pages" in errors[0]


def test_without_a_printer_the_preview_saves_the_chosen_pages(actions, monkeypatch, tmp_path):
    monkeypatch.setattr(printers, "printer_names", list)
    offered = save_as(monkeypatch, tmp_path / "pack")
    preview = preview_of(actions)
    assert not preview.print_button.isEnabled() and preview.pdf_button.isDefault()
    preview.summary_box.click()
    preview.pdf_button.click()
    assert len(PdfReader(tmp_path / "pack.pdf").pages) == 2
    assert offered == ["North South 2027-03-01 dispatch pack.pdf"]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".geojson", ".gpx", ".pdf"])
def test_the_extension_picks_the_format(actions, tmp_path, suffix):
    starts = {".xlsx": b"PK", ".csv": b"\xef\xbb\xbf", ".geojson": b"{", ".gpx": b"<?xml", ".pdf": b"%PDF"}
    assert actions.export_to(tmp_path / f"plan{suffix}")
    assert (tmp_path / f"plan{suffix}").read_bytes().startswith(starts[suffix])


def test_the_menu_exports_arrival_times(actions, monkeypatch, tmp_path):
    save_as(monkeypatch, tmp_path / "times.xlsx")
    menu_action(actions, "Arrival").trigger()
    assert openpyxl.load_workbook(tmp_path / "times.xlsx").sheetnames == ["Arrival times"]


@pytest.mark.parametrize(
    ("step", "code", "expected"), [("replace", errno.EACCES, "such as Excel"), ("fsync", errno.ENOSPC, "disk is full")]
)
def test_a_locked_file_or_a_full_disk_harms_nothing(actions, tray, monkeypatch, errors, step, code, expected):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    target = tray.with_name("plan.xlsx")
    target.write_bytes(b"yesterday")
    monkeypatch.setattr(os, step, fail)
    assert not actions.export_to(target)
    assert expected in errors[0]
    assert target.read_bytes() == b"yesterday" and list(target.parent.iterdir()) == [target]


@pytest.mark.parametrize("agrees", [True, False])
def test_the_systems_dialog_decides_whether_and_how_often_to_print(actions, tray, monkeypatch, agrees):
    class Dialog(printers.QPrintDialog):
        def exec(self):
            self.printer().setCopyCount(2)
            return agrees

    monkeypatch.setattr(printers, "QPrintDialog", Dialog)
    said = []
    actions.message.connect(said.append)
    preview = preview_of(actions)
    preview.options_button.click()
    assert said == ["Sent 6 pages to the printer."] * agrees
    assert tray.exists() == agrees != preview.isVisible()


def test_only_the_changed_sheets_are_printed_and_they_say_when(qtbot, actions, tray):
    set_region(Region(twelve_hours=True))
    actions.print_revised([1], 665)
    with qtbot.waitSignal(actions.sheets_issued) as issued:
        actions.parent().findChild(PrintPreview).print_button.click()
    (page,) = PdfReader(tray).pages
    assert issued.args == [[1]] and "Dairy" in page.extract_text() and "Revised 11:05 am" in words(page.extract_text())


def test_a_closed_preview_issues_no_sheet(qtbot, actions):
    with qtbot.assertNotEmitted(actions.sheets_issued):
        preview_of(actions).reject()


@pytest.fixture
def cancels(monkeypatch):
    """Holds the second page back until the window's thread has seen progress and pressed Cancel. Gives the threads."""
    pressed, threads, paint = threading.Event(), set(), Printout.paint_page

    def held_back(printout, painter, index, *arguments, **options):
        if not isinstance(painter.device(), QPixmap):
            threads.add(threading.current_thread())
            if index == 1:
                pressed.wait(20)
        paint(printout, painter, index, *arguments, **options)

    def press():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, progress.QProgressDialog) and "page 2 of 3" in dialog.labelText():
            assert dialog.findChild(QProgressBar).value() > 0
            dialog.findChild(QPushButton).click()
            pressed.set()

    monkeypatch.setattr(Printout, "paint_page", held_back)
    timer = QTimer(interval=5)
    timer.timeout.connect(press)
    timer.start()
    yield threads
    timer.stop()


def test_a_pack_is_written_off_the_windows_thread_and_can_be_cancelled(qtbot, actions, tmp_path, cancels, errors):
    (target := tmp_path / "pack.pdf").write_bytes(b"yesterday")
    with qtbot.assertNotEmitted(actions.sheets_issued):
        assert not actions.export_to(target)
    assert target.read_bytes() == b"yesterday" and errors == []
    assert cancels and threading.main_thread() not in cancels


def test_cancelled_printing_leaves_the_preview_open(qtbot, actions, cancels, errors):
    preview = preview_of(actions)
    with qtbot.assertNotEmitted(preview.printed):
        preview.print_button.click()
    assert preview.isVisible() and errors == []


def test_a_revised_sheet_has_the_numbers_that_count_once_it_is_handed_out(actions, document, tmp_path):
    def hand_out():
        document.edit("hand out", with_sheets_issued(document.project, document.schedule.routes))

    day = record(Project(problem=line_day(), plan=plan_of("AB")), 485)
    document.edit("add stops", replace(day, plan=plan_of("ACDB")))
    hand_out()
    document.edit("cancel", record(document.project, 485, [Cancelled("C")]))
    assert stop_numbers(document.problem, document.plan.routes[0])["B"].call == 4
    actions.export_to(tmp_path / "sheets.pdf")
    hand_out()
    assert stop_numbers(document.problem, document.plan.routes[0])["B"].call == 3
    assert "3 09:20" in words(PdfReader(tmp_path / "sheets.pdf").pages[-1].extract_text())
