"""The dialog that takes a new order, and offers its best three places."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QWidget

from gui.editors import typed
from gui.editors.controls import Note, line_of
from gui.editors.values import Scope, values_of
from gui.under_way.address import AddressSearch
from gui.under_way.dialog import PreviewDialog
from gui.under_way.order_options import TITLES, Option, options_for
from gui.widgets.messages import menu_text
from tdvrp.errors import bad_input
from tdvrp.model import Point, Problem, Project, Supplier
from tdvrp.model.fields import fields_of
from tdvrp.replanning.events import NewOrder
from tdvrp.replanning.recording import record
from tdvrp.replanning.updating import another_order, free_id
from tdvrp.roads.addresses.locate import Match
from tdvrp.schedule import Evaluator

WANTS_POSITION = 2
_NEW_PLACE = ""
_USUAL_LOADING_MINUTES = 10.0
_FIELDS = fields_of(Supplier)
# The letter of each label that Alt reaches it by.
_SHORTCUTS = {
    "name": "m", "address": "d", "phone": "o", "weight": "L", "volume": "V", "needs": "e", "windows": "h",
    "service": "g",
}  # fmt: skip


class NewOrderDialog(PreviewDialog):
    """It ends with WANTS_POSITION to let the user click on the map; `set_position` takes the answer."""

    def __init__(
        self,
        parent: QWidget,
        project: Project,
        now: float,
        supplier: str | None,
        *,
        has_map: bool,
        evaluator: Evaluator | None = None,
    ) -> None:
        super().__init__(parent, "A new order", project, now, "&Put it there", evaluator)
        self.resize(780, 640)
        problem = project.problem
        self._waiting = {one.id: one.supplier for one in self.schedule_of(project).unassigned}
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
        scope = Scope(problem, project.plan, problem.units[2:])
        self._values = {value.key: value for key in _asked_for(problem) for value in values_of(_FIELDS[key], scope)}
        self.boxes: dict[str, QLineEdit] = {}
        self.name = self._add_box("name", width=420)
        self.address = self._add_box("address", hint="Street, number and town", width=420)
        self.address_note, self.use_guess = Note(), QPushButton("&Use the guess", autoDefault=False)
        self.address_note.setMinimumWidth(480)
        self._about_address = line_of(self.address_note, self.use_guess, growing=self.address_note)
        self.form.addRow("", self._about_address)
        for key, value in self._values.items():
            if value.field.belongs_to == "gate" and key not in self.boxes:
                self._add_box(key)
        self.position = self.new_field(hint="Latitude, longitude" if problem.geographic else "x, y")
        self.position.setAccessibleName("Position")
        self.pick = QPushButton("&Click on the map…", autoDefault=False)
        self.pick.clicked.connect(lambda: self.done(WANTS_POSITION))
        self._where = QHBoxLayout()
        for widget in (self.position, self.pick) if has_map else (self.position,):
            self._where.addWidget(widget)
        self._where.addStretch()
        self.form.addRow("Position", self._where)
        hints = {"needs": typed.features_text(_features(problem)), "windows": "Any time"}
        for key in [key for key in self._values if key not in self.boxes]:
            self._add_box(key, hint=hints.get(key, ""))
        self.weight, self.hours = self.boxes["weight"], self.boxes["windows"]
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

    def _add_box(self, key: str, hint: str = "", width: int = 200) -> QLineEdit:
        title = menu_text(self._values[key].title)
        if key in _SHORTCUTS:
            title = title.replace(_SHORTCUTS[key], f"&{_SHORTCUTS[key]}", 1)
        self.boxes[key] = self.add_field(title, hint=hint, width=width)
        return self.boxes[key]

    def set_position(self, position: Point) -> None:
        self.position.setText(typed.position_text(position, self.project.problem.geographic))
        self.weight.setFocus()

    def preview(self) -> None:
        self._options, self._unplaced = [], None
        project = self.day_at(now := self.read_now())
        call_back = self.offer_call_back(project)
        if (order := self._order(project.problem)) is None:
            where = "the address or the position" if project.problem.geographic else "the position"
            self.say(f"Give {where}, and the load, to see the best places for it.")
            return
        project = project if order.id in self._waiting else record(project, now, [NewOrder(order)], self.evaluator)
        self.evaluator = self.evaluator.after_edit(project.problem)
        options, words = options_for(project, self.evaluator, order, call_back=call_back)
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
        like, has_volumes = self._template(problem), any(one.volume for one in problem.suppliers)
        is_useful = {"volume": has_volumes, "needs": bool(_features(problem))}
        for key, box in self.boxes.items():
            value = self._values[key]
            is_gates = value.field.belongs_to == "gate"
            self.form.setRowVisible(box, is_new if is_gates else not is_waiting and is_useful.get(key, True))
            if not is_gates and _FIELDS[value.attribute].belongs_to != "order":
                box.setText(value.text(like))
        self.form.setRowVisible(self._where, is_new)
        self._drop_look_up()

    def _template(self, problem: Problem) -> Supplier:
        if chosen := self.source.currentData():
            return replace(another_order(problem, problem.supplier(chosen)), id=free_id(problem, chosen))
        return Supplier(id=free_id(problem, "Rush"), service=_USUAL_LOADING_MINUTES * self.units.real)

    def _order(self, problem: Problem) -> Supplier | None:
        if self.source.currentData() in self._waiting:
            return self._waiting[self.source.currentData()]
        order, is_new = self._template(problem), self.source.currentData() == _NEW_PLACE
        for key, box in self.boxes.items():
            if is_new or self._values[key].field.belongs_to != "gate":
                order = self._values[key].read(order, box.text().strip())
        if is_new:
            order = replace(order, position=typed.read_position(self.position.text(), problem.geographic))
        elif order.position is None:
            raise bad_input(f"{order.label} has no position.", "Place it on the map first.")
        return order if order.position and self.weight.text().strip() else None


def _asked_for(problem: Problem) -> list[str]:
    """What every order needs, and whatever else this day notes of its suppliers' gates."""
    further = (
        field for field in _FIELDS.values() if field.belongs_to == "gate" and field.travels and not field.is_usual
    )
    in_use = [field.key for field in further if any(map(field.is_used_by, problem.suppliers))]
    return ["name", "address", "phone", *in_use, "load", "counts", "needs", "windows", "service"]


def _features(problem: Problem) -> frozenset[str]:
    return frozenset[str]().union(*(vehicle.features for vehicle in problem.fleet))
