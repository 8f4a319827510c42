"""The Traffic tab."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gui.editors.controls import Choice, Note, button, line_of
from gui.editors.form import Field, Form
from gui.editors.traffic import curves
from gui.editors.traffic.curve_plot import CurvePlot
from gui.editors.traffic.period_table import PeriodTable
from gui.editors.traffic.presets import OWN_TRAFFIC, PresetBar
from gui.editors.typed import unused_name
from gui.session.document import Document
from gui.widgets.file_choice import (
    SHEET_SUFFIXES,
    accept_as_copy,
    local_files,
)
from tdvrp.model import Point, SpeedCurve, Traffic, Zone
from tdvrp.model.basics import require

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas

Outline = tuple[Point, ...]


class TrafficEditor(QWidget):
    """`area` lists the classes of road and then the zones; the plot and the table show the chosen one's curve."""

    trip_log_dropped = Signal(str)  # a path, or nothing to ask for one

    def __init__(self, document: Document, canvas: RouteCanvas) -> None:
        super().__init__()
        self._document, self._canvas = document, canvas
        self._areas: list[str] = []
        self.presets = PresetBar(document)
        self.area = Choice("Roads or zone")
        self.zone_button = button(
            "Draw zone", "Draw an area with its own speeds, such as a city centre", self._draw_zone
        )
        self.zone_name = Field(lambda: zone.name if (zone := self._zone) else "", self._rename_zone)
        self.redraw_button = button("Redraw", "Draw this zone's outline again", self._redraw_zone)
        self.delete_zone_button = button("Delete", "Delete this zone", self._delete_zone)
        self.plot, self.table, self.note = CurvePlot(), PeriodTable(), Note()
        self.add_button = button("Add period", "Split the chosen period in two (Insert)", self._add_period)
        self.remove_button = button("Remove", "Remove the chosen period (Delete)", self._remove_period)
        self.learn_button = button(
            "Learn from trips…", "Work out the speeds from a log of real trips", lambda: self.trip_log_dropped.emit("")
        )
        self._lay_out()
        self.setAcceptDrops(True)
        self.setFocusProxy(self.plot)
        self.table.bind("Ins", self._add_period)
        self.table.bind("Del", self._remove_period)
        self.plot.edited.connect(self._set_curve)
        self.table.edited.connect(self._set_curve)
        self.table.checked.connect(self._tell_fault)
        self.plot.chose.connect(self._choose_row)
        self.table.selectionModel().currentRowChanged.connect(self._choose_step)
        self.area.activated.connect(self._refresh)
        document.problem_changed.connect(self._refresh)
        self._tell_fault("")
        self._refresh()

    def _lay_out(self) -> None:
        self._zone_line = QWidget()
        zone_form = Form()
        zone_form.setContentsMargins(0, 0, 0, 0)
        self.zone_name.setAccessibleName("Zone name")
        controls = (QLabel("Zone name"), self.zone_name, self.redraw_button, self.delete_zone_button)
        zone_form.addLayout(line_of(*controls, growing=self.zone_name), 0, 0, 1, 4)
        zone_form.watch(self.zone_name)
        self._zone_line.setLayout(zone_form)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(4)
        layout.addWidget(self.presets)
        layout.addLayout(line_of(QLabel("Speeds on"), self.area, self.zone_button, growing=self.area))
        layout.addWidget(self._zone_line)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self.note)
        layout.addWidget(self.table, 1)
        layout.addLayout(line_of(self.add_button, self.remove_button, None, self.learn_button))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        _accept_trip_log(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _accept_trip_log(event):
            self.trip_log_dropped.emit(path)

    @property
    def _traffic(self) -> Traffic:
        return self._document.problem.traffic

    @property
    def _zone_place(self) -> int:
        """Negative for a class of road."""
        return self.area.currentIndex() - len(self._traffic.curves)

    @property
    def _zone(self) -> Zone | None:
        return self._traffic.zones[self._zone_place] if self._zone_place >= 0 else None

    @property
    def _curve(self) -> SpeedCurve:
        return zone.curve if (zone := self._zone) else self._traffic.curves[self.area.currentIndex()]

    def _refresh(self) -> None:
        traffic, units = self._traffic, self._document.units
        roads = [f"Road class {number}" for number in range(1, len(traffic.curves) + 1)]
        if len(roads) == 1:
            roads = ["Roads outside the zones" if traffic.zones else "All roads"]
        areas = [*roads, *(f"Zone: {zone.name}" for zone in traffic.zones)]
        if areas != self._areas:
            place, self._areas = self.area.currentIndex(), areas
            self.area.clear()
            self.area.addItems(areas)
            self.area.setCurrentIndex(place if 0 <= place < len(areas) else 0)
        curve = self._curve
        self._zone_line.setVisible(self._zone is not None)
        self.zone_name.refresh()
        chosen = min(self.plot.chosen, len(curve.changes))
        self.plot.present(curve, curves.span_of(curve, self._document.problem), units)
        self.table.show_curve(curve, units)
        self.plot.choose(chosen)
        self.remove_button.setEnabled(bool(curve.changes))

    def _tell_fault(self, cause: str) -> None:
        self.note.say(cause or "Drag steps and edges. Double-click to add an edge.", fault=bool(cause))

    def _choose_row(self, period: int) -> None:
        if self.table.currentIndex().row() != period:
            self.table.go_to(period, max(self.table.currentIndex().column(), 0))

    def _choose_step(self) -> None:
        if 0 <= (row := self.table.currentIndex().row()) < len(self.plot.value.factors):
            self.plot.choose(row)

    def _edit(self, name: str, *, stale: bool = True, **changes: Any) -> None:
        traffic = replace(self._traffic, **changes)
        if traffic != self._traffic:
            problem = replace(self._document.problem, traffic=replace(traffic, name=OWN_TRAFFIC))
            self._document.edit_problem(name, problem, stale=stale)

    def _edit_zone(self, step: str, place: int, *, stale: bool = True, **changes: Any) -> None:
        zones = list(self._traffic.zones)
        zones[place] = replace(zones[place], **changes)
        self._edit(step, stale=stale, zones=zones)

    def _set_curve(self, curve: SpeedCurve) -> None:
        before = self._curve
        if len(curve.changes) != len(before.changes):
            name = "add a traffic period" if len(curve.changes) > len(before.changes) else "remove a traffic period"
        else:
            name = "change a traffic speed" if curve.changes == before.changes else "move a traffic period"
        if self._zone:
            self._edit_zone(name, self._zone_place, curve=curve)
        else:
            place = self.area.currentIndex()
            self._edit(name, curves=[curve if at == place else one for at, one in enumerate(self._traffic.curves)])

    def _add_period(self) -> None:
        self._set_curve(self.plot.split_chosen())

    def _remove_period(self) -> None:
        self._set_curve(curves.without_period(self._curve, self.plot.chosen))

    def _ask_outline(self, on_drawn: Callable[[Outline], None]) -> None:
        self._canvas.draw_outline("Click the corners of the zone.", on_drawn)

    def _draw_zone(self) -> None:
        def add(outline: Outline) -> None:
            traffic = self._traffic
            name = unused_name("Centre", {zone.name for zone in traffic.zones})
            self._edit("add a zone", zones=(*traffic.zones, Zone(name=name, outline=outline, curve=traffic.curves[0])))
            self.area.setCurrentIndex(self.area.count() - 1)
            self._refresh()

        self._ask_outline(add)

    def _redraw_zone(self) -> None:
        chosen = self._zone

        def redraw(outline: Outline) -> None:
            # The zone may have been edited or deleted while its outline was being drawn.
            for place, zone in enumerate(self._traffic.zones):
                if chosen and zone.outline == chosen.outline:
                    self._edit_zone("redraw a zone", place, outline=outline)
                    return

        self._ask_outline(redraw)

    def _rename_zone(self, name: str) -> None:
        if zone := self._zone:
            require(name, "The zone has no name.", 'Name it, for example "Centre".')
            taken = {other.name for other in self._traffic.zones if other is not zone}
            require(name not in taken, f'Another zone is called "{name}".', "Give each its own name.")
            self._edit_zone("rename a zone", self._zone_place, stale=False, name=name)

    def _delete_zone(self) -> None:
        self._edit(
            "delete a zone", zones=[zone for at, zone in enumerate(self._traffic.zones) if at != self._zone_place]
        )


def _accept_trip_log(event: QDropEvent) -> str:
    """The path, if it could be a trip log; anything else is left to the window."""
    paths = local_files(event.mimeData())
    if len(paths) == 1 and paths[0].suffix.lower() in SHEET_SUFFIXES and accept_as_copy(event):
        return str(paths[0])
    event.ignore()
    return ""
