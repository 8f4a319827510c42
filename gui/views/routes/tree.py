"""Routes that open to show their stops, which can be dragged."""

from __future__ import annotations

from typing import NamedTuple

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPoint, QRect, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QFrame, QListView, QToolTip

from gui.planning import wording
from gui.planning.calls import Slot
from gui.planning.plan_edits import PlanEdits
from gui.session.document import Document
from gui.views.dragging import Dragged, drag_selection, unpack
from gui.views.routes.delegate import RowDelegate
from gui.views.routes.model import RowsModel
from gui.views.routes.rows import Row, all_rows
from gui.widgets.messages import tooltip

_MOST_UNASSIGNED_TO_OPEN = 3


class _Target(NamedTuple):
    """Where a drop would go. With no `slot`, it goes to the best place on the route."""

    route: int | None
    slot: Slot | None
    mark: QRect


class RouteTree(QListView):
    """A route is its place in the plan, and None stands for Unassigned."""

    menu_requested = Signal(QPoint)

    def __init__(self, document: Document, edits: PlanEdits) -> None:
        super().__init__()
        self._document, self._edits = document, edits
        self._model = RowsModel(self)
        self._opened: set[int | None] = set()
        self._opened_for_selection: set[int | None] = set()
        self._is_syncing = self._had_unassigned = False
        self._target: _Target | None = None
        self.setModel(self._model)
        self.setItemDelegate(RowDelegate(self, self._model))
        self.setAccessibleName("Routes")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setDragDropMode(QListView.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.setMouseTracking(True)
        self._opener = QTimer(self, singleShot=True, interval=700)
        self._opener.timeout.connect(self._open_target)
        self.selectionModel().selectionChanged.connect(self._tell_selection)
        document.schedule_changed.connect(self._refresh)
        document.risk_changed.connect(self._refresh)
        document.selection_changed.connect(self._reveal_selection)
        document.opened.connect(self._start_day)
        self._refresh()

    @property
    def rows(self) -> tuple[Row, ...]:
        return self._model.rows

    def selected_rows(self) -> list[Row]:
        return [self.rows[index.row()] for index in self.selectionModel().selectedIndexes()]

    def heading(self, route: int | None) -> Row:
        return next(row for row in self.rows if row.route == route)

    def box_of(self, row: Row) -> QRect:
        return self.visualRect(self._model.index(self.rows.index(row)))

    def set_open(self, route: int | None, is_open: bool) -> None:
        self._opened = self._opened | {route} if is_open else self._opened - {route}
        self._opened_for_selection.discard(route)
        self._refresh()

    def details_at(self, at: QPoint) -> str:
        row, document = self._row_at(at), self._document
        if row and row.supplier_id:
            return wording.place_details(document, document.problem.supplier(row.supplier_id))
        if row and row.route is not None and document.schedule:
            route, problem = document.schedule.routes[row.route], document.problem
            return wording.step_details(route, row.step, problem) if row.step else wording.route_details(route, problem)
        return ""

    def _start_day(self) -> None:
        self._opened, self._had_unassigned = set(), False
        self._refresh()
        self.scrollToTop()

    def _refresh(self) -> None:
        schedule = self._document.schedule
        waiting = len(schedule.unassigned) if schedule else 0
        if not self._had_unassigned and 0 < waiting <= _MOST_UNASSIGNED_TO_OPEN:
            self._opened.add(None)
        self._had_unassigned = waiting > 0
        rows = tuple(all_rows(self._document, self._opened))
        if rows != self.rows:
            scroll, current = self.verticalScrollBar().value(), self.currentIndex().row()
            self._model.show_rows(rows)
            self.doItemsLayout()
            self._set_current(min(current, len(rows) - 1))
            self.verticalScrollBar().setValue(scroll)
        self._show_selection()
        self.viewport().update()

    def _set_current(self, place: int) -> None:
        """Without scrolling to it."""
        self.setAutoScroll(False)
        self.selectionModel().setCurrentIndex(self._model.index(place), QItemSelectionModel.SelectionFlag.NoUpdate)
        self.setAutoScroll(True)

    def _tell_selection(self) -> None:
        if self._is_syncing:
            return
        chosen = self.selected_rows()
        routes = {row.route for row in chosen}
        self._is_syncing = True
        self._document.select(
            (row.supplier_id for row in chosen if row.supplier_id),
            routes.pop() if len(routes) == 1 else None,
            unload=chosen[0].unload if len(chosen) == 1 else None,
        )
        self._is_syncing = False

    def _reveal_selection(self) -> None:
        if self._is_syncing:
            return
        if len(holders := self._holders_of_selection()) == 1 and not holders <= self._opened:
            # The last one closes, or stepping through the suppliers would open them all.
            self._opened = (self._opened - self._opened_for_selection) | holders
            self._opened_for_selection = holders
            self._refresh()
        if self._show_selection():
            self.scrollTo(self.currentIndex())

    def _holders_of_selection(self) -> set[int | None]:
        """The headings that the selected stops or unloading lie under."""
        schedule, selection = self._document.schedule, self._document.selection
        if selection.unload is not None:
            return {selection.route}
        if schedule is None or not (selected := selection.suppliers):
            return set()
        holders: set[int | None] = {
            index for index, route in enumerate(schedule.routes) if not selected.isdisjoint(route.route.stops)
        }
        return holders | {None for entry in schedule.unassigned if entry.id in selected}

    def _show_selection(self) -> bool:
        selection = self._document.selection
        chosen = [place for place, row in enumerate(self.rows) if row.supplier_id in selection.suppliers]
        if selection.unload is not None:
            wanted = selection.route, selection.unload
            chosen = [place for place, row in enumerate(self.rows) if (row.route, row.unload) == wanted]
        if not chosen and selection.route is not None:
            chosen = [self.rows.index(self.heading(selection.route))]
        indexes = QItemSelection()
        for index in map(self._model.index, chosen):
            indexes.select(index, index)
        was_syncing, self._is_syncing = self._is_syncing, True
        self.selectionModel().select(indexes, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_syncing = was_syncing
        if chosen and self.currentIndex().row() not in chosen:
            self._set_current(chosen[0])
        return bool(chosen)

    def _row_at(self, at: QPoint) -> Row | None:
        index = self.indexAt(at)
        return self.rows[index.row()] if index.isValid() else None

    def _target_at(self, at: QPoint) -> _Target | None:
        if not (row := self._row_at(at)):
            return None
        if row.route is None or row.kind == "heading":
            return _Target(row.route, None, self.box_of(self.heading(row.route)).adjusted(1, 1, -1, -1))
        box = self.box_of(row)
        below = row.kind == "start" or (row.kind not in ("end", "fault") and at.y() > box.center().y())
        return _Target(row.route, row.slot(below=below), QRect(20, box.top() + below * box.height(), box.width(), 0))

    def _drop_of(self, event: QDropEvent) -> tuple[Dragged, _Target] | None:
        dragged, target = unpack(self._document, event.mimeData()), self._target_at(event.position().toPoint())
        is_allowed = dragged and target and dragged.may_go(self._edits, target.route, target.slot)
        return (dragged, target) if dragged and target and is_allowed else None

    def _aim(self, target: _Target | None) -> None:
        if target != self._target:
            self._target = target
            self._opener.start()
            self.viewport().update()

    def _open_target(self) -> None:
        if self._target and self._target.route is not None:
            self.set_open(self._target.route, True)

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag_selection(self, self._document, self._edits)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(unpack(self._document, event.mimeData()) is not None)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # scrolls at the edges
        drop = self._drop_of(event)
        self._aim(drop[1] if drop else None)
        event.setAccepted(self._target is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        super().dragLeaveEvent(event)
        self._aim(None)

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragLeaveEvent(QDragLeaveEvent())
        if drop := self._drop_of(event):
            event.accept()
            dragged, target = drop
            dragged.drop(self._edits, target.route, target.slot)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        row = self._row_at(event.position().toPoint())
        if row and row.is_open is not None and event.button() == Qt.MouseButton.LeftButton:
            self.set_open(row.route, not row.is_open)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first click has opened or closed the route already."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._edits.remove_selected()
        elif event.key() == Qt.Key.Key_Escape:
            self._document.select()
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentIndex().isValid():
            self.set_open(self.rows[self.currentIndex().row()].route, event.key() == Qt.Key.Key_Right)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.details_at(event.pos())), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._target:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().accent(), 2))
                painter.drawRect(self._target.mark)
