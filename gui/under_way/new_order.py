"""The dialog that takes a new order, and offers its best three places."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from gui.editors import typed
from gui.planning.wording import route_title
from gui.under_way.dialog import PreviewDialog
from gui.widgets.messages import menu_text
from tdvrp.errors import bad_input
from tdvrp.model import Point, Problem, Project, Supplier
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.events import NewOrder
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.recording import record
from tdvrp.replanning.updating import another_order, free_id
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.insertion import Placing, best_places

WANTS_POSITION = 2
_NEW_PLACE = ""
_USUAL_LOADING_MINUTES = 10.0


class NewOrderDialog(PreviewDialog):
    """It ends with WANTS_POSITION to let the user click on the map; `set_position` takes the answer."""

    def __init__(self, parent: QWidget, project: Project, now: float, supplier: str | None, *, has_map: bool) -> None:
        super().__init__(parent, "A new order", project, now, "&Put it there")
        self.resize(700, 580)
        problem = project.problem
        self._waiting = {one.id: one.supplier for one in evaluate(problem, plan_of(project)).unassigned}
        self._places: list[Placing] = []
        self._unplaced: Project | None = None
        known = sorted((one for one in problem.suppliers if one.id not in self._waiting), key=lambda one: one.label)
        options = (
            {_NEW_PLACE: "A new supplier"}
            | {one.id: f"Has no van yet: {one.label}" for one in self._waiting.values()}
            | {one.id: f"Another order at {one.label}" for one in known}
        )
        self.source = self.add_choice("&For", options, supplier if supplier in self._waiting else _NEW_PLACE)
        self.name = self.add_field("Na&me", width=420)
        self.address = self.add_field("A&ddress", hint="For the driver's sheet", width=420)
        self.phone = self.add_field("Ph&one")
        self.position = self.new_field(hint="Latitude, longitude" if problem.geographic else "x, y")
        self.position.setAccessibleName("Position")
        self.pick = QPushButton("&Click on the map…", autoDefault=False)
        self.pick.clicked.connect(lambda: self.done(WANTS_POSITION))
        self._where = QHBoxLayout()
        for widget in (self.position, self.pick) if has_map else (self.position,):
            self._where.addWidget(widget)
        self._where.addStretch()
        self.form.addRow("Position", self._where)
        self.weight = self.add_field("&Weight (kg)" if self.units.real else "&Weight")
        self.volume = self.add_field("&Volume (m³)" if self.units.real else "&Volume")
        self.counts = {unit: self.add_field(menu_text(unit.capitalize())) for unit in problem.units[2:]}
        self.needs = self.add_field("Van n&eeds", hint=typed.features_text(_features(problem)))
        self.hours = self.add_field("Opening &hours", hint="Any time")
        self.service = self.add_field("&Loading time")
        self.listing.setHeaderLabels(["Van", "After", "Arrives", "Extra distance", "Extra time", "Extra cost"])
        self.listing.currentItemChanged.connect(self._choose)
        self.listing.itemDoubleClicked.connect(self.accept)
        self.offer_replanning("Add, and &replan the rest…")
        self.source.currentIndexChanged.connect(self._fill_in)
        self._fill_in()
        self.name.setFocus()

    def set_position(self, position: Point) -> None:
        self.position.setText(typed.position_text(position, self.project.problem.geographic))
        self.weight.setFocus()

    def preview(self) -> None:
        self._places, self._unplaced = [], None
        project = advance(self.project, now := self.read_now())
        call_back = self.offer_call_back(project)
        if (order := self._order(project.problem)) is None:
            self.say("Give the position and the weight, to see the best places for it.")
            return
        project = project if order.id in self._waiting else record(project, now, [NewOrder(order)])
        evaluator = Evaluator(project.problem)
        places = best_places(evaluator, plan_of(project), order.id, call_back=call_back)
        if places:
            self.say("The best places that make nobody late. The other stops keep their vans and their order.")
        else:
            reasons = (one for one in evaluator.schedule(plan_of(project)).unassigned if one.id == order.id)
            why = [f"{one.reason} {one.remedy}" for one in reasons if one.kind != "no room"]
            self.say("It fits nowhere as the routes stand.", *why or ["Replanning the rest may make room for it."])
        self._places, self._unplaced = places, project
        self.listing.show_rows((None, self._describe(place, order)) for place in places)
        self.accept_button.setText("&Put it there" if places else "&Add it without a van")
        self.offer(project)
        if first := self.listing.topLevelItem(0):
            self.listing.setCurrentItem(first)

    def accept(self) -> None:
        super().accept()
        if self.wants_replanning:
            self.outcome = self._unplaced

    def _choose(self) -> None:
        row = self.listing.currentIndex().row()
        if self._unplaced and 0 <= row < len(self._places):
            self.offer(replace(self._unplaced, plan=self._places[row].plan))

    def _fill_in(self) -> None:
        chosen, problem = self.source.currentData(), self.project.problem
        is_new, is_waiting = chosen == _NEW_PLACE, chosen in self._waiting
        for field in (self.name, self.address, self.phone):
            self.form.setRowVisible(field, is_new)
        self.form.setRowVisible(self._where, is_new)
        for field in (self.weight, self.hours, self.service, *self.counts.values()):
            self.form.setRowVisible(field, not is_waiting)
        self.form.setRowVisible(self.volume, not is_waiting and any(one.volume for one in problem.suppliers))
        self.form.setRowVisible(self.needs, not is_waiting and bool(_features(problem)))
        like = self._template(problem)
        self.needs.setText(typed.features_text(like.needs))
        self.hours.setText(typed.windows_text(like.windows, self.units))
        self.service.setText(typed.duration_text(like.service, self.units))

    def _template(self, problem: Problem) -> Supplier:
        if chosen := self.source.currentData():
            return replace(another_order(problem, problem.supplier(chosen)), id=free_id(problem, chosen))
        return Supplier(id=free_id(problem, "Rush"), service=_USUAL_LOADING_MINUTES * self.units.real)

    def _order(self, problem: Problem) -> Supplier | None:
        if self.source.currentData() in self._waiting:
            return self._waiting[self.source.currentData()]
        order = self._template(problem)
        weight = self.read(self.weight, lambda text: typed.read_number(text, "kg"))
        volume = self.read(self.volume, lambda text: typed.read_number(text, "m³"))
        if self.source.currentData() == _NEW_PLACE:
            position = typed.read_position(self.position.text(), problem.geographic)
            if position is None:
                return None
            name, address, phone = (field.text().strip() for field in (self.name, self.address, self.phone))
            order = replace(order, name=name, address=address, phone=phone, position=position)
        elif order.position is None:
            raise bad_input(f"{order.label} has no position.", "Place it on the map first.")
        if weight is None:
            return None
        return replace(
            order,
            load=(weight, volume) if volume else (weight,),
            counts={
                unit: count for unit, field in self.counts.items() if (count := self.read(field, typed.read_number))
            },
            needs=typed.read_features(self.needs.text()),
            windows=typed.read_windows(self.hours.text(), self.units),
            service=self.read(self.service, lambda text: typed.read_duration(text, self.units)) or 0.0,
        )

    def _describe(self, place: Placing, order: Supplier) -> tuple[str, ...]:
        units, route = self.units, place.route
        calls = [one for one in route.activities if one.kind != "break"]
        index = max(index for index, one in enumerate(calls) if one.kind == "stop" and one.id == order.id)
        van = route_title(route) + " (extra van)" * (len(route.stops) == 1)
        waits = units.time(calls[index].start) != units.time(place.arrive)
        return (
            van,
            calls[index - 1].place.label,
            units.time(place.arrive) + f", loads {units.time(calls[index].start)}" * waits,
            units.distance(place.added_distance),
            units.duration(max(place.added_duration, 0.0)),
            units.cost(place.added_cost),
        )


def _features(problem: Problem) -> frozenset[str]:
    return frozenset[str]().union(*(vehicle.features for vehicle in problem.fleet))
