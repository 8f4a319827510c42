"""A dispatcher who uses the whole window at random over many days, and checks that each step did what it said."""

import datetime
import random
from dataclasses import replace

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QComboBox, QDialogButtonBox, QInputDialog, QMessageBox

from gui.week.dialog import DateField
from tdvrp.model import Depot, Plan, Project, Route, VehicleType
from tdvrp.model.basics import changed_fields
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register import Driver
from tdvrp.register.building import Business, Entry
from tdvrp.storage.workspace import read_workspace
from tests.gui.desk import QUICK
from tests.gui.week.driving import show
from tests.planning.firm import MON, TUE, WED, dated, day_of, hours, supplier

DATES = [MON + datetime.timedelta(days) for days in range(10)]
CELLS = {
    "name": ["Elm Yard", "Fir Lodge"],
    "hours": ["8-12", "9-10, 14-16", ""],
    "weight": ["0", "40", "650", "2400"],
    "deliver": ["", "70"],
    "service": ["5", "25"],
    "priority": ["0", "3"],
    "days": ["", "Mon, Wed", "Tue-Fri"],
    "x": ["3", "25"],
    "id": ["E", "F", "G"],
}
VAN_FIELDS = {
    "name": ["Lorry", "Van 7"],
    "driver": ["", "Ana", "Ben", "Dee"],
    "count": ["1", "3", ""],
    "shift": ["7-16", "9-19", ""],
}


def first_days(draw):
    rows = [
        supplier("A", 300, windows=hours(8, 17), days=draw.choice([(), (0, 2, 4)])),
        supplier("B", 500, deliver=draw.choice([(), (60,)])),
        supplier("C", 700, days=draw.choice([(), (1, 3)])),
    ]
    fleet = [VehicleType(name="Van", count=draw.choice([2, 3, None]), capacity=(1000,))]
    depots = draw.choice([[], [Depot(id="far", position=(20, 5)), Depot(id="home", position=(5, 5), is_home=True)]])
    project = Project(problem=day_of(*rows, fleet=fleet, other_depots=depots), search=QUICK)
    if draw.random() < 0.4:
        return workspace_of(project, MON)
    drivers = [
        Driver(id="", name=name, vehicle=draw.choice(["", "Van"]), shift_end=draw.choice([None, 15 * 60]))
        for name in ("Ana", "Ben", "Cy")[: draw.choice([0, 1, 3])]
    ]
    entries = (*(Entry(supplier=row) for row in rows), dated("C", 450, TUE, draw.choice([TUE, WED])))
    return workspace_of(project, MON, Business(entries=entries, drivers=tuple(drivers)))


class Dispatcher:
    def __init__(self, window, dialogs, folder, seed):
        self.window, self.dialogs, self.document = window, dialogs, window.document
        self.draw, self.path = random.Random(seed), folder / f"{seed}.tdvrpw"
        self.asked, self.explained, self.steps = [], [], []
        show(window, first_days(self.draw))
        for signal in (self.document.refused, self.document.overruled):
            signal.connect(self.explained.append)
        edit = type(self.document).edit

        def watched_edit(name, project, *more):
            before, count = self.document.project, len(self.explained)
            edit(self.document, name, project, *more)
            if len(self.explained) == count:
                self.asked.append((name, before, project, self.document.project))

        self.document.edit = watched_edit

    def act(self):
        document, stack = self.document, self.document.undo_stack
        before, index = document.state, stack.index()
        [action] = self.draw.choices(list(ACTIONS), ACTIONS.values())
        self.steps.append(f"{document.day.date:%a %d} {document.day.state}: {action.__name__}")
        self.dialogs.answers, self.asked[:] = [self.answer] * 20, []
        action(self)
        for _ in range(3):
            QApplication.processEvents()
        while document.searching:
            QApplication.processEvents()
        self.dialogs.answers = []
        for edit in self.asked:
            check_edit(*edit)
        assert day_on(document.workspace, document.day.date).project == document.project
        if action not in (Dispatcher.undo, Dispatcher.redo, Dispatcher.save_and_reopen):
            for date in before.workspace.dates("closed"):
                assert document.workspace.days[date].whole == before.workspace.days[date].whole
            if (after := stack.index()) > index:
                state = document.state
                stack.setIndex(index)
                assert document.state == before
                stack.setIndex(after)
                assert document.state == state
            else:
                assert document.workspace is before.workspace
        self.check_views()

    def check_views(self):
        space, document = self.window.panes, self.document
        rows = space.suppliers.table.rows
        assert {rows.supplier_at(row) for row in range(rows.rowCount())} == set(document.problem.suppliers)
        headings = [row.title for row in space.routes.tree.rows if row.kind == "heading" and row.route is not None]
        assert len(headings) == len(self.window.edits.plan.routes)
        if not document.day.has_begun:
            assert {one.id for one in document.problem.suppliers if document.problem.is_active(one)} == set(
                document.day.calls
            )
            drivers = [row.driver for row in document.problem.fleet if row.driver]
            assert len(drivers) == len(set(drivers))

    def note(self, *words):
        self.steps[-1] += "".join(f" {word!r}" for word in words)

    def answer(self, dialog):
        draw = self.draw
        try:
            if isinstance(dialog, QMessageBox):
                dialog.buttons()[0].click()
            elif isinstance(dialog, QInputDialog):
                dialog.setTextValue(draw.choice(dialog.comboBoxItems() or VAN_FIELDS["driver"]))
                self.note(dialog.textValue())
                dialog.accept()
            else:
                self.fill(dialog)
        finally:
            if dialog.isVisible():
                dialog.reject()

    def fill(self, dialog):
        draw = self.draw
        for choice in dialog.findChildren(QComboBox):
            if choice.count() and (choice.currentIndex() < 0 or draw.random() < 0.3):
                choice.setCurrentIndex(draw.randrange(choice.count()))
                self.note(choice.currentText())
        for field in dialog.findChildren(DateField):
            field.setDate(field.date().addDays(draw.choice([0, 0, 1, 2])))
        if hasattr(dialog, "now"):
            state = self.document.problem.under_way
            minutes = int(min((state.now if state else 440) + draw.choice([1, 30, 90]), 1190))
            dialog.now.setText(f"{minutes // 60}:{minutes % 60:02}")
        for field in getattr(dialog, "amounts", {}).values():
            field.setText(str(draw.choice([30, 800])))
        for box in dialog.findChildren(QDialogButtonBox):
            for button in box.buttons():
                if box.buttonRole(button) == QDialogButtonBox.ButtonRole.AcceptRole:
                    button.click()

    def trigger(self, *actions):
        if possible := [one for one in actions if one and one.isEnabled() and one.isVisible()]:
            chosen = self.draw.choice(possible)
            self.note(chosen.text(), *self.document.selection.suppliers)
            chosen.trigger()

    def select(self):
        ids, routes = list(self.document.problem.numbers), self.window.edits.plan.routes
        if routes and self.draw.random() < 0.3:
            self.document.select(route=self.draw.randrange(len(routes)))
        elif ids:
            self.document.select([self.draw.choice(ids)])

    def plan(self):
        problem = self.document.problem
        if self.document.day.has_begun:
            return
        vans = [(row.name, n) for row in problem.fleet if row.available for n in range(1, (row.count or 2) + 1)]
        ids = [stop for stop in self.document.day.calls if problem.supplier(stop).position]
        ids = [stop for stop in self.draw.sample(ids, len(ids)) if self.draw.random() < 0.85]
        routes = [Route(vehicle_type=van, number=n, stops=ids[at :: len(vans)]) for at, (van, n) in enumerate(vans)]
        self.document.edit_plan("plan", Plan(routes=routes), searched=True)

    def use_the_plan_menu(self):
        self.select()
        self.trigger(*(one for one in self.window.plan_actions.entries() if hasattr(one, "trigger")))

    def use_the_today_menu(self):
        self.select()
        today = self.window.today
        self.trigger(today.set_time, *today.reports, today.new_order, today.clear, today.copy_for_driver, today.goods)

    def use_the_week_menu(self):
        self.select()
        week = self.window.week
        self.trigger(*(one for one in week.menu.actions() if one is not week.add_sheet and not one.isSeparator()))

    def close_the_day(self):
        self.trigger(self.window.week.next_day)

    def go_to_a_date(self):
        self.window.week.go_to(self.draw.choice([self.document.workspace.present_date] * 20 + DATES))

    def type_a_cell(self):
        rows, key = self.window.panes.suppliers.table.rows, self.draw.choice(list(CELLS))
        if ids := list(self.document.problem.numbers):
            rows.show_column(key, True)
            stop, text = self.draw.choice(ids), self.draw.choice(CELLS[key])
            self.note(stop, key, text)
            rows.write(f"change {key}", {stop: {key: text}})

    def press_under_suppliers(self):
        editor = self.window.panes.suppliers
        self.select()
        split = [editor.offers.split_button] * 6 * editor.offers.isVisible()
        button = self.draw.choice([editor.skip_button, editor.skip_button, editor.delete_button, *split])
        self.note(button.text(), *self.document.selection.suppliers)
        button.click()

    def paste_a_row(self):
        QGuiApplication.clipboard().setText(f"name\tx\ty\tload\nGum {self.draw.randrange(99)}\t7\t9\t120\n")
        self.window.panes.suppliers.paste()

    def keep_a_change(self):
        banner = self.window.day.one_off
        if banner.isVisible():
            self.draw.choice([banner.every_day, banner.every_week]).click()

    def change_the_fleet(self):
        editor, fleet = self.window.panes.fleet, self.document.problem.fleet
        editor.types.choose(place := self.draw.randrange(len(fleet)))
        key = self.draw.choice([*VAN_FIELDS, "tick", "press"])
        self.note(fleet[place].name, key)
        if key == "tick":
            editor.types.ticked.emit(place, not fleet[place].available)
        elif key == "press":
            buttons = [editor.add_button, editor.copy_button, editor.delete_button, editor.delete_depot_button]
            button = self.draw.choice([one for one in (*buttons, editor.list_button) if not one.isHidden()])
            self.note(button.text())
            button.click()
        else:
            field = editor.vehicle.field[key]
            field.setText(self.draw.choice(VAN_FIELDS[key]))
            self.note(field.text())
            field.commit()
            field.refresh(force=True)

    def change_a_setting(self):
        change = self.draw.choice([{"safety": self.draw.choice([0, 0.2])}, {"finish_by_closing": True}])
        self.document.edit_problem("change settings", replace(self.document.problem, **change))

    def handle_an_open_order(self):
        view = self.window.panes.orders
        self.window.week.orders.trigger()
        if count := view.listing.topLevelItemCount():
            view.listing.setCurrentItem(view.listing.topLevelItem(self.draw.randrange(count)))
            self.draw.choice([view.cancel, view.move_button, view.unloaded]).click()

    def undo(self):
        self.trigger(self.window.menus.undo)

    def redo(self):
        self.trigger(self.window.menus.redo)

    def save_and_reopen(self):
        saved = self.document.workspace
        assert self.window.files.save()
        reopened = read_workspace(self.path)
        assert (reopened.register, reopened.start) == (saved.register, saved.start)
        for date in {*DATES, *saved.days}:
            assert day_on(reopened, date) == day_on(saved, date)
        if self.draw.random() < 0.5:
            self.window.files.open(self.path)


def check_edit(name, before, asked, got):
    """What was changed shows as it was typed, the goods add up, and no stop leaves a van that can still work."""
    for kind, key in (("suppliers", "id"), ("fleet", "name")):
        old, new, shown = (
            {getattr(row, key): row for row in getattr(project.problem, kind)} for project in (before, asked, got)
        )
        # Calls at one site share its goods as the vans allow, so they are checked by their sum.
        several = {row.partition("/")[0] for row in (*old, *shown) if "/" in row}
        for row in (row for row in new.keys() & old.keys() if row.partition("/")[0] not in several):
            for field, value in changed_fields(old[row], new[row]).items():
                seen = getattr(shown[row], field)
                if field == "deliver":
                    seen, value = sum(seen), sum(value)
                assert seen == value or (field == "driver" and not value), (name, row, field)
        assert (old.keys() - new.keys() - several).isdisjoint(shown), name
    # Goods also come and go with the calendar, with a van that has some on board, and with a whole site or call.
    is_plain = before.problem.fleet == asked.problem.fleet and not before.problem.under_way
    if (
        is_plain
        and asked.problem.date.weekday() < 5
        and not name.startswith(("delete", "change days", "stop skipping"))
    ):
        assert weight_due(got) == weight_due(asked), name
    if asked.problem.fleet == before.problem.fleet == got.problem.fleet and not any(
        "/" in one.id for one in asked.problem.suppliers
    ):
        assert stops_of(got) == stops_of(asked), name


def weight_due(project):
    return sum(one.weight for one in project.problem.suppliers if project.problem.is_active(one))


def stops_of(project):
    return sorted(route.stops for route in (project.plan or Plan()).routes if route.stops)


ACTIONS = {
    Dispatcher.plan: 8,
    Dispatcher.use_the_plan_menu: 5,
    Dispatcher.use_the_today_menu: 9,
    Dispatcher.use_the_week_menu: 6,
    Dispatcher.close_the_day: 3,
    Dispatcher.go_to_a_date: 3,
    Dispatcher.type_a_cell: 8,
    Dispatcher.press_under_suppliers: 3,
    Dispatcher.paste_a_row: 1,
    Dispatcher.keep_a_change: 2,
    Dispatcher.change_the_fleet: 6,
    Dispatcher.change_a_setting: 1,
    Dispatcher.handle_an_open_order: 2,
    Dispatcher.undo: 2,
    Dispatcher.redo: 1,
    Dispatcher.save_and_reopen: 1,
}
