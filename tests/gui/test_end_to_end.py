import csv
from dataclasses import replace

from pypdf import PdfReader
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QLabel

from gui.editors.traffic.period_table import SPEED
from gui.widgets.messages import tooltip
from resources.samples import SAMPLE_SHEET
from tdvrp.model import Plan, Route, Window
from tests.days import line_day
from tests.gui.desk import QUICK, choose_file, drop_files, drop_stops, open_day, orders, run, use_search
from tests.gui.editors.driving import AWKWARD_NAMES, click, press, type_cell


def test_from_a_dropped_sheet_to_a_pdf(qtbot, window, dialogs, monkeypatch, tmp_path):
    document, space = window.document, window.panes
    drop_files(window, SAMPLE_SHEET)
    assert window.has_day
    use_search(window, QUICK)
    run(qtbot, window, window.search.plan)
    assert not document.schedule.violations and not document.schedule.unassigned
    best, schedule = space.progress.history[-1], document.schedule
    assert (best.distance, best.cost, best.vehicles) == (schedule.distance, schedule.cost, schedule.vehicles)

    type_cell(space.suppliers.table, 0, 1, "10:00-10:30")
    assert document.problem.suppliers[0].windows == (Window(600, 630),)
    assert window.day.stale_notice.isVisible()
    space.show_tab(space.traffic)
    type_cell(space.traffic.table, 0, SPEED, "70")
    assert document.problem.traffic.curves[0].factors[0] == 0.7

    run(qtbot, window, window.search.plan)
    assert not window.day.stale_notice.isVisible()
    starts = {stop.id: stop.start for route in document.schedule.routes for stop in route.stops}
    assert 600 <= starts[document.problem.suppliers[0].id] <= 630 + 1e-6

    choose_file(monkeypatch, tmp_path / "plan.pdf")
    window.output.export_pdf_action.trigger()
    text = "".join("".join(page.extract_text() for page in PdfReader(tmp_path / "plan.pdf").pages).split())
    with SAMPLE_SHEET.open(encoding="utf-8-sig") as sheet:
        names = [row["name"] for row in csv.DictReader(sheet) if row["type"] == "supplier"]
    assert len(names) == len(starts) == 40
    assert [name for name in names if "".join(name.split()) not in text] == []
    assert dialogs.seen == []


def test_improving_keeps_a_locked_route_and_undo_returns_to_the_start(qtbot, window):
    open_day(window, "DA", "C", "B")
    document, tree = window.document, window.panes.routes.tree
    start, distance = document.project, document.schedule.distance
    document.select(route=0)
    press("Ctrl+L")
    run(qtbot, window, window.search.improve)
    assert [(route.stops, route.locked) for route in document.plan.routes if "A" in route.stops] == [(("D", "A"), True)]
    assert (document.schedule.vehicles, document.schedule.distance) == (2, distance - 40)

    drop_stops(window, tree, "B", tree.box_of(tree.heading(None)).center())
    assert [entry.id for entry in document.schedule.unassigned] == ["B"]
    end = document.project
    press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert document.project == start
    assert not window.menus.undo.isEnabled() and not window.isWindowModified()
    press("Ctrl+Y", "Ctrl+Y", "Ctrl+Y")
    assert document.project == end


def test_a_late_order_is_inserted_without_changing_the_rest(qtbot, window):
    open_day(window, "ABD")
    run(qtbot, window, window.plan_actions.insert)
    assert orders(window) in (["ABCD"], ["ABDC"])
    assert "Inserted Supplier C" in window.status.currentMessage()


def test_the_sample_is_one_click_away_and_cannot_be_saved_over(window):
    assert not window.search.plan.isEnabled()
    click(window.welcome.sample_button)
    assert len(window.document.problem.suppliers) == 40
    assert window.search.plan.isEnabled()
    assert window.document.path is None


def test_names_stay_text_in_every_view(window):
    day = line_day(name=AWKWARD_NAMES[1])
    suppliers = [replace(one, name=name) for one, name in zip(day.suppliers, AWKWARD_NAMES, strict=False)]
    day = replace(day, suppliers=suppliers, fleet=[replace(day.fleet[0], name="<i>V&n</i>")])
    open_day(window, day=day)
    document, space = window.document, window.panes
    route = Route(vehicle_type="<i>V&n</i>", stops="ABC", driver="<b>A&B</b>")
    document.edit_plan("plan", Plan(routes=[route]))

    def as_shown(details):
        page = QTextDocument()
        page.setHtml(tooltip(details))
        return page.toPlainText()

    for position, name in enumerate(AWKWARD_NAMES):
        document.select(route.stops[position])
        (row,) = space.routes.tree.selected_rows()
        assert row.title == name
        assert name in as_shown(space.routes.tree.details_at(space.routes.tree.box_of(row).center()))
        assert name in as_shown(space.canvas.details_at(QPointF(space.canvas.pixel_of(position + 1))))
        assert name in as_shown(space.timeline.details_at(QPointF(space.timeline.pixel_of(0, position))))
    window.plan_actions.move_menu.aboutToShow.emit()
    assert window.plan_actions.move_menu.actions()[0].text().startswith("<i>V&&n</i> 1 · <b>A&&B</b>")

    window.edits.move_stops("ABC", None)
    model = space.problems.model()
    assert [model.index(row, 0).data() for row in range(3)] == AWKWARD_NAMES
    assert "&lt;b&gt;A&amp;B" in model.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    window.day.notice.say(AWKWARD_NAMES)
    assert window.windowTitle().startswith("<b>A&B</b>")
    labels = [label for label in window.findChildren(QLabel) if "<b>" in label.text() or "<i>" in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
