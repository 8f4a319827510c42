from PySide6.QtCore import QPoint
from PySide6.QtGui import QDrag
from PySide6.QtTest import QTest

from gui.session.document import Document
from gui.views.dragging import Dragged, pack, unpack
from tests.days import line_day, with_supplier, with_van
from tests.gui.desk import drop, drop_stops, open_day, orders
from tests.gui.editors.driving import LEFT, drag, press, steps


def box_of(tree, supplier_id):
    return tree.box_of(next(row for row in tree.rows if row.supplier_id == supplier_id))


def open_all(window):
    tree = window.panes.routes.tree
    for route in range(len(window.document.plan.routes)):
        QTest.mouseClick(tree.viewport(), LEFT, pos=tree.box_of(tree.heading(route)).center())
    return tree


def test_a_drag_between_routes_updates_the_totals(window, monkeypatch):
    open_day(window, "AB", "CD")
    tree, totals = open_all(window), window.panes.routes.totals
    assert totals.text() == "2 vans · 120.0 km"
    target = box_of(tree, "C").topLeft() + QPoint(80, 2)
    # The platform's part of a drag cannot run without a screen.
    monkeypatch.setattr(QDrag, "exec", lambda drag, action: drop(tree.viewport(), drag.mimeData(), target, action))
    start = box_of(tree, "B").center()
    drag(tree.viewport(), start.toTuple(), (start + QPoint(0, 60)).toTuple())
    assert orders(window) == ["A", "BCD"]
    assert totals.text() == "2 vans · 100.0 km"
    assert steps(window.document) == ["move a stop"]


def test_drags_within_a_route_and_to_and_from_unassigned(window):
    open_day(window, "ABC", "D")
    tree = open_all(window)
    drop_stops(window, tree, "A", box_of(tree, "B").bottomLeft() + QPoint(80, -2))
    assert orders(window) == ["BAC", "D"]
    drop_stops(window, tree, "CB", tree.box_of(tree.heading(None)).center())
    assert orders(window) == ["A", "D"]
    assert "Insert it at its best place" in tree.rows[1].detail
    drop_stops(window, tree, "C", box_of(tree, "A").bottomLeft() + QPoint(80, -2))
    assert orders(window) == ["AC", "D"]


def test_a_drop_on_a_van_finds_the_place_that_is_not_late(window):
    open_day(window, "ABC", "D", day=with_supplier(line_day(), "D", windows=[(480, 521)]))
    tree = window.panes.routes.tree
    drop_stops(window, tree, "D", tree.box_of(tree.heading(0)).center())
    assert orders(window) == ["DABC", ""]


def test_a_move_that_breaks_a_rule_is_allowed_and_flagged(window):
    open_day(window, "AB", "CD", day=with_van(line_day(), capacity=(250,)))
    window.edits.move_stops("B", 1)
    space, message = window.panes, "Van 2 carries 50 kg more than its 250 kg."
    assert [row.detail for row in space.routes.tree.rows if row.kind == "fault"] == [message]
    assert message in window.status.currentMessage() and message in space.problems.entries[0].text
    assert space.results.tabText(3) == "Problems (1)"


def test_everything_can_be_done_by_keyboard(window, dialogs):
    open_day(window, "ABC", "D")
    document, actions = window.document, window.plan_actions
    press("Ctrl+4", "Home", "Down", "Right", "Down", "Alt+Down")
    assert orders(window) == ["BAC", "D"]
    press("Alt+Up", "Alt+Up", "Ctrl+Shift+L")
    assert (orders(window), document.plan.routes[0].pinned) == (["ABC", "D"], {"A"})
    actions.add_van.trigger()
    document.select("A")
    actions.move_menu.aboutToShow.emit()
    actions.move_menu.actions()[2].trigger()
    assert (orders(window), document.plan.routes[2].pinned) == (["BC", "D", "A"], {"A"})
    press("Del")
    assert orders(window) == ["BC", "D", ""]
    document.select(route=1)
    dialogs.answers = [lambda dialog: (dialog.setTextValue("Early shift"), dialog.accept())]
    press("Ctrl+R")
    assert window.panes.routes.tree.heading(1).title == "Van 2 · Early shift"


def test_stops_from_another_window_are_not_taken(qapp):
    mine, other = Document(), Document()
    assert unpack(mine, pack(mine, Dragged(["A"]))).stops == ["A"]
    assert unpack(mine, pack(other, Dragged(["A"]))) is None
