"""The dialog that takes a new order, and offers its best three places."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from gui.editors import typed
from gui.editors.controls import Note, line_of
from gui.under_way.address import AddressSearch
from gui.under_way.dialog import PreviewDialog
from gui.under_way.order_options import TITLES, Option, options_for
from gui.widgets.messages import menu_text
from tdvrp.errors import bad_input
from tdvrp.model import Point, Problem, Project, Supplier
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.events import NewOrder
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.recording import record
from tdvrp.replanning.updating import another_order, free_id
from tdvrp.roads.addresses.locate import Match
from tdvrp.schedule import evaluate

WANTS_POSITION = 2
_NEW_PLACE = ""
_USUAL_LOADING_MINUTES = 10.0


class NewOrderDialog(PreviewDialog):
    """It ends with WANTS_POSITION to let the user click on the map; `set_position` takes the answer."""

    def __init__(self, parent: QWidget, project: Project, now: float, supplier: str | None, *, has_map: bool) -> None:
        super().__init__(parent, "A new order", project, now, "&Put it there")
        self.resize(780, 640)
        problem = project.problem
        self._waiting = {one.id: one.supplier for one in evaluate(problem, plan_of(project)).unassigned}
        self._options: list[Option] = []
        self._looked_up = self._found = ""  # the address, and the position that it gave
        self._guess: Match | None = None
        self._addresses = AddressSearch(self)
        self._unplaced: Project | None = None
        known = sorted((one for one in problem.suppliers if one.id not in self._waiting), key=lambda one: one.label)
        options = (
            {_NEW_PLACE: "A new supplier"}
            | {one.id: f"Has no van yet: {one.label}" for one in self._waiting.values()}
            | {one.id: f"Another order at {one.label}" for one in known}
        )
        self.source = self.add_choice("&For", options, supplier if supplier in self._waiting else _NEW_PLACE)
        self.name = self.add_field("Na&me", width=420)
        self.address = self.add_field("A&ddress", hint="Street, number and town", width=420)
        self.address_note, self.use_guess = Note(), QPushButton("&Use the guess", autoDefault=False)
        self.address_note.setMinimumWidth(480)
        self._about_address = line_of(self.address_note, self.use_guess, growing=self.address_note)
        self.form.addRow("", self._about_address)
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
        self.listing.setHeaderLabels(TITLES)
        self.listing.hideColumn(TITLES.index("Late"))
        self.listing.currentItemChanged.connect(self._choose)
        self.listing.itemDoubleClicked.connect(self.accept)
        self.offer_replanning("Add, and &replan the rest…")
        self.source.currentIndexChanged.connect(self._fill_in)
        self.address.textChanged.connect(self._forget_address)
        self.address.editingFinished.connect(self._look_up)
        self.position.textChanged.connect(self._drop_look_up)
        self._addresses.found.connect(self._show_match)
        self.use_guess.clicked.connect(lambda: self._guess and self._use(self._guess))
        self.finished.connect(self._addresses.cancel)
        self._fill_in()
        self.name.setFocus()

    def set_position(self, position: Point) -> None:
        self.position.setText(typed.position_text(position, self.project.problem.geographic))
        self.weight.setFocus()

    def preview(self) -> None:
        self._options, self._unplaced = [], None
        project = advance(self.project, now := self.read_now())
        call_back = self.offer_call_back(project)
        if (order := self._order(project.problem)) is None:
            where = "the address or the position" if project.problem.geographic else "the position"
            self.say(f"Give {where}, and the weight, to see the best places for it.")
            return
        project = project if order.id in self._waiting else record(project, now, [NewOrder(order)])
        options, words = options_for(project, order, call_back=call_back)
        self.say(*words)
        self._options, self._unplaced = options, project
        self.listing.setColumnHidden(TITLES.index("Late"), not any(option.is_late for option in options))
        self.listing.show_rows(option.row for option in options)
        # A late call is the dispatcher's choice, so Enter alone never makes one.
        if first := self.listing.topLevelItem(next(row for row, one in enumerate(options) if not one.is_late)):
            self.listing.setCurrentItem(first)

    def accept(self) -> None:
        self._look_up()
        if self._addresses.is_busy:
            return
        super().accept()
        if self.wants_replanning:
            self.outcome = self._unplaced

    def _choose(self) -> None:
        row = self.listing.currentIndex().row()
        if 0 <= row < len(self._options):
            self.accept_button.setText(self._options[row].button)
            self.offer(self._options[row].project)

    def _look_up(self) -> None:
        """Once for each address, when its typing is over, and not if the user has given the position."""
        address, problem = self.address.text().strip(), self.project.problem
        is_wanted = problem.geographic and self.source.currentData() == _NEW_PLACE and not self.position.text().strip()
        if is_wanted and address and address != self._looked_up:
            self._looked_up = address
            self._tell_of_address("Looking up the address…")
            self._addresses.look_up(problem, address, self.name.text().strip())

    def _forget_address(self) -> None:
        """A position that was found for another address must not stay."""
        if self._found and self.position.text() == self._found:
            self.position.clear()
        self._found = ""
        self._drop_look_up()

    def _drop_look_up(self) -> None:
        self._addresses.cancel()
        self._looked_up = ""
        self._tell_of_address("")

    def _show_match(self, match: Match) -> None:
        """Only a sure match is used without the user's word."""
        if match.position and not match.doubt:
            self._use(match)
        else:
            guess = f"The best guess is {match.found}." if match.position and match.found else ""
            self._tell_of_address(
                f"{match.doubt} {guess or 'Give the position below.'}", match if match.position else None
            )

    def _use(self, match: Match) -> None:
        self._found = typed.position_text(match.position, True)
        self.position.setText(self._found)
        self._tell_of_address(f"Found: {match.found}" if match.found else "Found.")

    def _tell_of_address(self, text: str, guess: Match | None = None) -> None:
        self._guess = guess
        self.address_note.say(text)
        self.form.setRowVisible(self._about_address, bool(text))
        self.use_guess.setVisible(guess is not None)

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
        self._drop_look_up()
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


def _features(problem: Problem) -> frozenset[str]:
    return frozenset[str]().union(*(vehicle.features for vehicle in problem.fleet))
