"""The open day. Views read it, and change it only through its named, undoable edits."""

from __future__ import annotations

import datetime
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import shiboken6
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from gui.session.adoption import with_choices_of
from tdvrp.display.units import Units
from tdvrp.errors import InputError, bad_input
from tdvrp.model import Plan, Point, Problem, Project
from tdvrp.model.defaults import blank_day
from tdvrp.model.edits import fit_to
from tdvrp.planning.absorbing import with_project
from tdvrp.planning.deriving import day_on
from tdvrp.planning.overruling import overruled
from tdvrp.register import Day, Register, Workspace
from tdvrp.replanning.past import conflict
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.storage.open_file import OpenFile

if TYPE_CHECKING:
    from tdvrp.analysis.risk import Risk


@dataclass(frozen=True)
class Selection:
    """Supplier ids, and a place in `Plan.routes`. In place of suppliers, an `Unload.after` of that route."""

    suppliers: frozenset[str] = frozenset()
    route: int | None = None
    unload: int | None = None


class Priced(NamedTuple):
    """A plan's schedule, and the evaluator that made it and remembers its routes."""

    evaluator: Evaluator
    plan: Plan
    schedule: Schedule


class State(NamedTuple):
    """All that Undo brings back."""

    project: Project
    workspace: Workspace | None = None
    day: Day | None = None

    @classmethod
    def on(cls, workspace: Workspace, date: datetime.date) -> State:
        day = day_on(workspace, date)
        return cls(day.project, workspace, day)


class Document(QObject):
    """Holds one immutable `Project` and, once there is more than one day, the `Workspace` that it is a `day` of.

    An undo step is the state before and after, which share what is unchanged. Going to another date is no step.
    """

    opened = Signal()  # another day replaced this one; the signals below come first
    saved = Signal()
    workspace_changed = Signal()
    date_changed = Signal()  # another day of the same workspace is on show; the signals below come first
    day_edited = Signal(object)  # the register as it was before it took in an edit of the day
    problem_changed = Signal()
    schedule_changed = Signal()  # the plan or the problem changed, or a running search found a better plan
    refused = Signal(str)  # why an edit was not made: it would have changed what has happened
    overruled = Signal(str)  # why an edit that was made shows otherwise on this day
    risk_changed = Signal()
    settings_changed = Signal()
    selection_changed = Signal()
    map_geometry_changed = Signal()
    searching_changed = Signal()
    units_changed = Signal()  # `schedule_changed` follows

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project or Project(problem=blank_day())
        self.workspace: Workspace | None = None
        self.day: Day | None = None
        self.file: OpenFile | None = None  # that Save writes to
        self.saved_date: datetime.date | None = None  # of the day in that file
        self.is_sample = False
        self.spans_sheets = False  # whether Undo could bring back the day of an earlier sheet
        self.unsaved_pins: dict[str, Point | None] = {}  # to be remembered once the day is saved
        self.undo_stack = QUndoStack(self)
        self.selection = Selection()
        self.map_geometry = MapGeometry()
        self.searching = False
        self.risk: Risk | None = None  # of the plan on show, once it has been simulated
        self._preview: Plan | None = None
        self._evaluator = Evaluator(self.problem)
        self._schedule: Schedule | None = None
        # The last few plans, so that undoing a search need not evaluate a large one again.
        self._recent: deque[Priced] = deque(maxlen=3)

    def __del__(self) -> None:
        # If the collector came to a step before its stack, PySide 6.9 would delete that step twice.
        if shiboken6.isValid(self.undo_stack):
            self.undo_stack.blockSignals(True)
            self.undo_stack.clear()

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def state(self) -> State:
        return State(self.project, self.workspace, self.day)

    @property
    def is_closed(self) -> bool:
        """Whether the day on show has its record, and can no longer change."""
        return bool(self.day and self.day.record)

    @property
    def can_change(self) -> bool:
        return not (self.searching or self.is_closed)

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def plan(self) -> Plan | None:
        """The plan on show: a running search's best, else the project's."""
        return self._preview or self.project.plan

    @property
    def units(self) -> Units:
        return Units.of(self.problem)

    @property
    def evaluator(self) -> Evaluator:
        self._evaluator = self._evaluator.after_edit(self.problem)
        return self._evaluator

    @property
    def schedule(self) -> Schedule | None:
        if self._schedule is None and self.plan is not None:
            known = (one for one in self._recent if one.plan is self.plan and one.evaluator.problem is self.problem)
            priced = next(known, None) or Priced(self.evaluator, self.plan, self.evaluator.schedule(self.plan))
            self._evaluator, self._schedule = priced.evaluator, priced.schedule
        return self._schedule

    def open(self, opened: Project | State, file: OpenFile | None = None, *, is_sample: bool = False) -> None:
        state = opened if isinstance(opened, State) else State(opened)
        project = state.project
        self.set_file(file)
        self.unsaved_pins = {}
        self.saved_date, self.is_sample, self.spans_sheets = project.problem.date, is_sample, False
        self.selection = Selection()
        self.map_geometry = MapGeometry()
        self.restore(state, is_new=True)
        self._recent.clear()
        self.undo_stack.clear()
        self.selection_changed.emit()
        self.map_geometry_changed.emit()
        self.opened.emit()

    def set_file(self, file: OpenFile | None) -> None:
        """The one before is free for others again."""
        if self.file and self.file is not file:
            self.file.lock.release()
        self.file = file

    def mark_saved(self, file: OpenFile) -> None:
        """A new file does not inherit steps that lead back to another file's day, or to another sheet's."""
        if file is not self.file and (self.file or self.spans_sheets or self.workspace):
            self.undo_stack.clear()
        self.set_file(file)
        file.is_read_only, self.saved_date = False, self.problem.date
        self.undo_stack.setClean()
        self.saved.emit()

    def edit(self, name: str, project: Project, evaluator: Evaluator | None = None) -> None:
        """`name` completes "Undo ...", as in "change opening hours". Pass an `evaluator` that knows the new routes."""
        if project == self.project:
            return
        before, old = self.workspace, self.problem
        try:
            state = self._with(project)
            if project.problem.under_way and (reason := conflict(project)) and not conflict(self.project):
                raise bad_input(reason)
        except InputError as error:
            self.refused.emit(str(error))
            # The editor that asked shows what was typed, and must show the day again.
            self.problem_changed.emit()
            return
        is_same_day = state.project.problem is self.problem
        if evaluator:
            self._remember_schedule()
            self._evaluator = evaluator
        self.undo_stack.push(_Edit(self, name, state))
        if before:
            self.day_edited.emit(before.register)
            if remark := next(overruled(old, project.problem, self.problem), ""):
                self.overruled.emit(remark)
            if is_same_day and project.problem is not self.problem:
                self.problem_changed.emit()

    def edit_workspace(self, name: str, workspace: Workspace, date: datetime.date) -> None:
        """One undo step, after which `date` is on show."""
        self.undo_stack.push(_Edit(self, name, State.on(workspace, date)))

    def edit_register(self, name: str, register: Register) -> None:
        if self.workspace and self.day and register != self.workspace.register:
            self.edit_workspace(name, self.workspace.with_register(register), self.day.date)

    def go_to(self, date: datetime.date) -> None:
        if self.workspace and self.day and date != self.day.date:
            self.restore(State.on(self.workspace, date))

    def _with(self, project: Project) -> State:
        if not (self.workspace and self.day):
            return State(project)
        workspace = with_project(self.workspace, self.day, project)
        day = workspace.days[self.day.date].whole
        return State(day.project, workspace, day)

    def edit_problem(self, name: str, problem: Problem, *, plan: Plan | None = None, stale: bool = True) -> None:
        """Pass `plan` when it must follow a rename, and `stale=False` when no route could depend on the edit."""
        if problem == self.problem:
            return
        plan = plan or self.project.plan
        is_stale = plan is not None and (stale or self.project.plan_is_stale)
        fitted = plan and fit_to(plan, problem)
        self.edit(name, replace(self.project, problem=problem, plan=fitted, plan_is_stale=is_stale))

    def edit_plan(self, name: str, plan: Plan | None, *, searched: bool = False) -> None:
        """A plan that was `searched` for the present day is up to date."""
        is_stale = self.project.plan_is_stale and plan is not None and not searched
        self.edit(name, replace(self.project, plan=plan, plan_is_stale=is_stale))

    def adopt(self, name: str, plan: Plan, problem: Problem | None = None) -> None:
        """Takes over a plan that was made for `problem`, together with that problem, as one undo step.

        Drivers, locks and pins that the new plan lacks are carried over from the present one.
        """
        problem = problem or self.problem
        plan = fit_to(with_choices_of(self.project.plan, plan), problem)
        self.edit(name, replace(self.project, problem=problem, plan=plan, plan_is_stale=False))

    def preview(self, plan: Plan | Priced | None) -> None:
        """Shows a running search's plan without making an undo step, or with None the project's own again."""
        if self._preview is None:
            self._remember_schedule()
        self._evaluator, self._preview, self._schedule = (
            plan if isinstance(plan, Priced) else (self._evaluator, plan, None)
        )
        self.risk = None
        self._trim_selection()
        self.schedule_changed.emit()

    def set_searching(self, searching: bool) -> None:
        self.searching = searching
        self.searching_changed.emit()

    def set_risk(self, risk: Risk | None) -> None:
        self.risk = risk
        self.risk_changed.emit()

    def set_map_geometry(self, map_geometry: MapGeometry) -> None:
        self.map_geometry = map_geometry
        self.map_geometry_changed.emit()

    def restate(self) -> None:
        """Has the views write their figures again, after a change between km and miles."""
        # Known routes have the old unit in their messages.
        self._evaluator, self._schedule = Evaluator(self.problem), None
        self._recent.clear()
        self.units_changed.emit()
        self.schedule_changed.emit()

    def select(self, suppliers: Iterable[str] = (), route: int | None = None, *, unload: int | None = None) -> None:
        selection = Selection(frozenset(suppliers), route, unload)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def show(self, project: Project) -> None:
        """Without an undo step: for upkeep that the user did not ask for."""
        if not self.is_closed:
            self.restore(self._with(project))

    def restore(self, state: State, *, is_new: bool = False) -> None:
        is_other_date = not is_new and bool(state.day or self.day) and state.project.problem.date != self.problem.date
        self.workspace, self.day = state.workspace, state.day
        if is_other_date:
            self.select()
        self._show(state.project)
        if is_other_date:
            self.date_changed.emit()
        self.workspace_changed.emit()

    def _show(self, project: Project) -> None:
        before, shown, selection = self.project, self.plan, self.selection
        if self._preview is None:
            self._remember_schedule()
        self.project, self._preview = project, None
        problem_changed = project.problem is not before.problem
        schedule_changed = problem_changed or project.plan is not shown or project.plan_is_stale != before.plan_is_stale
        if problem_changed or project.plan is not shown:
            self._schedule = self.risk = None
        self._trim_selection()
        if problem_changed:
            self.problem_changed.emit()
        if schedule_changed:
            self.schedule_changed.emit()
        if (project.search, project.uncertainty) != (before.search, before.uncertainty):
            self.settings_changed.emit()
        if self.selection != selection:
            self.selection_changed.emit()

    def _remember_schedule(self) -> None:
        if self.plan and self._schedule and all(one.schedule is not self._schedule for one in self._recent):
            self._recent.append(Priced(self.evaluator, self.plan, self._schedule))

    def _trim_selection(self) -> None:
        route = self.selection.route
        if route is not None and (self.plan is None or route >= len(self.plan.routes)):
            route = None
        unload, numbers = self.selection.unload, self.problem.numbers
        if route is None or self.plan is None or unload not in dict(self.plan.routes[route].unloads):
            unload = None
        self.selection = Selection(frozenset(one for one in self.selection.suppliers if one in numbers), route, unload)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, name: str, after: State) -> None:
        super().__init__(name)
        self._document, self._before, self._after = document, document.state, after

    def redo(self) -> None:
        self._document.restore(self._after)

    def undo(self) -> None:
        self._document.restore(self._before)
