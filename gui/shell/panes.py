"""The panes of an open day."""

from __future__ import annotations

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QLineEdit, QSplitter, QTabWidget, QVBoxLayout, QWidget

from gui.analysis.impact import TrafficImpactView
from gui.analysis.risk_monitor import RiskMonitor
from gui.editors.fleet.tab import FleetEditor
from gui.editors.suppliers.tab import SuppliersEditor
from gui.editors.traffic.tab import TrafficEditor
from gui.session.preferences import settings
from gui.shell.controllers import Controllers
from gui.views.canvas import RouteCanvas
from gui.views.problems import ProblemsView
from gui.views.progress import ProgressView
from gui.views.routes.panel import RoutePanel
from gui.views.timeline.chart import TimelineChart
from gui.views.timeline.legend import Legend
from gui.week.orders_view import OrdersView
from gui.widgets.messages import plain_label
from gui.widgets.theme import sized
from tdvrp.display.units import fixed
from tdvrp.roads.describe import describe_roads


class Panes(QSplitter):
    def __init__(self, controllers: Controllers, *notices: QWidget) -> None:
        """`notices` go above the map, where their coming and going cannot shift an editor under the pointer."""
        super().__init__(Qt.Orientation.Vertical)
        document, planner = controllers.document, controllers.planner
        edits, actions = controllers.edits, controllers.plan_actions
        self._document, self._notices = document, notices
        self._tab_before_search: QWidget | None = None
        self.risks = RiskMonitor(document)
        self.canvas = RouteCanvas(document)
        self.roads_note = plain_label()
        self.suppliers = SuppliersEditor(document, self.canvas)
        self.fleet = FleetEditor(document, self.canvas)
        self.traffic = TrafficEditor(document, self.canvas)
        buttons = [actions.insert, actions.add_van, actions.lock, actions.pin, actions.driver, actions.departure]
        self.routes = RoutePanel(document, edits, buttons)
        self.timeline = TimelineChart(document, edits)
        self.progress = ProgressView(document, planner)
        self.impact = TrafficImpactView(document, self.risks)
        self.problems = ProblemsView(document)
        self.orders = OrdersView(document, controllers.week)
        self._legend = Legend(document)
        self._lay_out()
        for view in (self.canvas, self.routes.tree, self.timeline, self.problems):
            view.menu_requested.connect(actions.show_menu)
        # A field would take a dropped file's name as typing.
        for field in self.findChildren(QLineEdit):
            field.setAcceptDrops(False)
        self.canvas.dropped.connect(lambda dragged, route, slot: dragged.drop(edits, route, slot))
        self.results.currentChanged.connect(self._show_legend)
        self.timeline.departure_requested.connect(actions.departure.trigger)
        self.routes.margin_requested.connect(self._show_margin)
        self.risks.changed.connect(self._share_risk)
        self.orders.counted.connect(self._count_orders)
        controllers.week.orders_wanted.connect(self._show_orders)
        self.problems.counted.connect(self._count_problems)
        document.problem_changed.connect(self._describe_roads)
        document.units_changed.connect(self._describe_roads)
        document.searching_changed.connect(self._hold_editors)
        planner.search_started.connect(self._follow_search)
        planner.finished.connect(self._return_from_search)
        self._describe_roads()
        self.reset_layout()

    def reset_layout(self) -> None:
        self._columns.setSizes([400, 650, 300])
        self.setSizes([440, 200])

    def save_layout(self) -> None:
        store = settings()
        store.setValue("layout/rows", self.saveState())
        store.setValue("layout/columns", self._columns.saveState())

    def restore_layout(self) -> None:
        for key, splitter in (("layout/rows", self), ("layout/columns", self._columns)):
            if isinstance(state := settings().value(key), QByteArray):
                splitter.restoreState(state)

    def show_tab(self, page: QWidget) -> None:
        (self.editors if self.editors.indexOf(page) >= 0 else self.results).setCurrentWidget(page)
        page.setFocus()

    def _lay_out(self) -> None:
        self.editors = _tabs({"Suppliers": self.suppliers, "Fleet": self.fleet, "Traffic": self.traffic})
        self.results = _tabs(
            {
                "Timeline": self.timeline,
                "Progress": self.progress,
                "Traffic impact": self.impact,
                "Problems": self.problems,
                "Open orders": self.orders,
            }
        )
        self._count_orders(0)
        self.editors.setMinimumHeight(290)
        self.results.setCornerWidget(self._legend)
        self._columns = QSplitter()
        for pane in (self.editors, self._map_pane(), self.routes):
            self._columns.addWidget(pane)
        self.addWidget(self._columns)
        self.addWidget(self.results)
        for splitter, growing in ((self._columns, 1), (self, 0)):
            splitter.setStretchFactor(growing, 1)
            splitter.setChildrenCollapsible(False)
            splitter.setHandleWidth(6)

    def _map_pane(self) -> QWidget:
        pane = QFrame()
        pane.setFrameShape(QFrame.Shape.StyledPanel)
        pane.setBackgroundRole(QPalette.ColorRole.Base)
        pane.setAutoFillBackground(True)
        self.roads_note.setWordWrap(True)
        self.roads_note.setFont(sized(self.font(), 0.88))
        self.roads_note.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.roads_note.setContentsMargins(11, 1, 6, 4)
        column = QVBoxLayout(pane)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for notice in self._notices:
            column.addWidget(notice)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.roads_note)
        return pane

    def _show_margin(self) -> None:
        self.show_tab(self.impact)
        self.impact.show_margin()

    def _share_risk(self) -> None:
        self._document.set_risk(self.risks.risk)

    def _describe_roads(self) -> None:
        self.roads_note.setText(describe_roads(self._document.problem))

    def _show_legend(self) -> None:
        self._legend.setVisible(self.results.currentWidget() is self.timeline)

    def _count_problems(self, count: int) -> None:
        self.results.setTabText(
            self.results.indexOf(self.problems), f"Problems ({fixed(count)})" if count else "Problems"
        )

    def _show_orders(self) -> None:
        self.results.setTabVisible(self.results.indexOf(self.orders), True)
        self.show_tab(self.orders)

    def _count_orders(self, count: int) -> None:
        place = self.results.indexOf(self.orders)
        self.results.setTabText(place, f"Open orders ({fixed(count)})" if count else "Open orders")
        self.results.setTabVisible(
            place, bool(count) or (self._document.workspace is not None and self.orders.isVisible())
        )

    def _hold_editors(self) -> None:
        """A search answers the day as it was when it began."""
        searching = self._document.searching
        if searching:
            self.canvas.cancel_question()
        for editor in (self.suppliers, self.fleet, self.traffic):
            editor.setEnabled(not searching)

    def _follow_search(self) -> None:
        self._tab_before_search = self.results.currentWidget()
        self.results.setCurrentWidget(self.progress)

    def _return_from_search(self) -> None:
        if self._tab_before_search and self.results.currentWidget() is self.progress:
            self.results.setCurrentWidget(self._tab_before_search)


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
