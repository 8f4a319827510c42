"""What the route list says, row by row."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from gui.planning import wording
from gui.planning.calls import Slot, Step, numbered_steps
from gui.planning.verdict import risk_advice, routes_at_risk
from gui.session.document import Document
from gui.views.colours import colours_of
from gui.widgets.theme import Tone
from tdvrp.display.units import Units, fixed
from tdvrp.model import ActivityKind, Depot, Problem
from tdvrp.schedule.results import RouteSchedule, Schedule, Unassigned

_MOST_UNASSIGNED_ROWS = 500


@dataclass(frozen=True, eq=False)
class Figures:
    """What a route's heading says under its name. It is worked out when shown, since most of a long list is not."""

    route: RouteSchedule
    problem: Problem

    @property
    def text(self) -> str:
        absence = wording.absence(self.route, self.problem)
        if not self.route.activities:
            return absence or "No stops yet. Drag some here."
        return " · ".join(filter(None, [absence, wording.route_figures(self.route, Units.of(self.problem))]))

    @property
    def fullness(self) -> float | None:
        return wording.load_share(self.route, self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Figures) and other.route is self.route and other.problem is self.problem

    def __hash__(self) -> int:
        return id(self.route)


@dataclass(frozen=True, kw_only=True)
class Row:
    """A "heading" is a route, or Unassigned if `route` is None. A row for an activity has its `step`."""

    kind: Literal["heading", "fault", "unassigned"] | ActivityKind
    title: str = ""
    aside: str = ""
    detail: str = ""
    route: int | None = None
    colour: str = ""  # of its van
    step: Step | None = None
    supplier_id: str | None = None
    symbol: str = ""  # the icon before the title
    icons: tuple[str, ...] = ()  # and those after it
    tone: Tone | None = None
    figures: Figures | None = None
    is_open: bool | None = None  # None if it has nothing to open

    @property
    def unload(self) -> int | None:
        return self.step.unload if self.step else None

    @property
    def is_past(self) -> bool:
        return self.step is not None and self.step.activity.is_past

    @property
    def is_movable(self) -> bool:
        return self.step.is_movable if self.step else self.supplier_id is not None

    @property
    def small_print(self) -> str:
        return self.figures.text if self.figures else self.detail

    @property
    def spoken(self) -> str:
        return ", ".join(filter(None, [self.title, self.aside, self.small_print, "done" * self.is_past]))

    def slot(self, *, below: bool) -> Slot:
        """Where a drop on the upper or lower half goes."""
        return Slot(0) if self.step is None else self.step.after if below else self.step.before


def all_rows(document: Document, opened: Container[int | None]) -> Iterator[Row]:
    """Unassigned comes first, where it cannot be missed."""
    if (schedule := document.schedule) is None:
        return
    problem, units, at_risk = document.problem, document.units, set(routes_at_risk(document))
    yield _unassigned_heading(len(schedule.unassigned), None in opened, is_closed=document.is_closed)
    if None in opened:
        yield from _unassigned_rows(schedule)
    for index, (route, colour) in enumerate(zip(schedule.routes, colours_of(problem, schedule), strict=True)):
        yield _route_heading(index, route, colour, problem, units, is_open=index in opened, is_at_risk=index in at_risk)
        if index in opened:
            if index in at_risk and not route.violations:
                yield Row(
                    kind="fault", detail=risk_advice(document, index), route=index, symbol="warning", tone="warning"
                )
            yield from (replace(row, colour=colour) for row in _route_rows(index, route, problem, units))


def _route_heading(
    index: int, route: RouteSchedule, colour: str, problem: Problem, units: Units, *, is_open: bool, is_at_risk: bool
) -> Row:
    return Row(
        kind="heading",
        title=wording.route_title(route),
        aside=wording.route_hours(route, units),
        route=index,
        colour=colour,
        icons=("lock",) * route.route.locked + ("clock",) * (route.route.departure is not None),
        tone="bad" if route.violations else "warning" if is_at_risk or route.warnings else None,
        figures=Figures(route, problem),
        is_open=is_open if route.activities else None,
    )


def _route_rows(index: int, route: RouteSchedule, problem: Problem, units: Units) -> Iterator[Row]:
    """A plain pickup round lists only its stops. Loads and the two ends are added where they tell something."""
    for remark in (*route.violations, *route.warnings):
        if remark.supplier_id not in route.route.stops:
            tone: Tone = "bad" if remark in route.violations else "warning"
            yield Row(kind="fault", detail=remark.message, route=index, symbol="warning", tone=tone)
    delivers = any(one.kind == "stop" and any(one.put_down) for one in route.activities)
    shows_loads = delivers or any(route.peak_load[2:])
    shows_ends = delivers or route.trips > 1 or bool(problem.other_depots)
    now = problem.under_way.now if problem.under_way else -math.inf
    for step in numbered_steps(problem, route):
        kind, place = step.activity.kind, step.activity.place
        if kind == "stop":
            yield _stop_row(index, route, step, units, now, shows_loads=shows_loads)
        elif kind in ("unload", "break") or (shows_ends and isinstance(place, Depot)):
            yield _call_row(index, route, step, units)


def _stop_row(index: int, route: RouteSchedule, step: Step, units: Units, now: float, *, shows_loads: bool) -> Row:
    activity = step.activity
    broken = [one.message for one in route.violations if one.supplier_id == activity.id]
    doubts = [one.message for one in route.warnings if one.supplier_id == activity.id]
    goods = [wording.goods_moved(activity, units), f"On board: {units.load(activity.load)}"]
    lines = [*goods * shows_loads, " ".join([*broken, *doubts])]
    return Row(
        kind="stop",
        title=wording.activity_title(activity, units),
        aside="same call" if step.shares_call else units.time(activity.start),
        detail="Failed: nothing was loaded." if activity.failed else "\n".join(filter(None, lines)),
        route=index,
        step=step,
        supplier_id=None if activity.failed else activity.id,
        symbol="close" if activity.failed else "done" if activity.leave <= now else "",
        icons=("pin",) * (activity.id in route.route.pinned),
        tone="bad" if broken or activity.failed else "warning" if doubts else None,
    )


def _call_row(index: int, route: RouteSchedule, step: Step, units: Units) -> Row:
    activity, place = step.activity, step.activity.place
    goes_on = activity.kind == "unload" and 0 < step.before.position < len(route.route.stops)
    lines = [wording.goods_moved(activity, units), f"Trip {activity.trip + 1} follows" * goes_on]
    return Row(
        kind=activity.kind,
        title=wording.activity_title(activity, units),
        aside=units.time(activity.start),
        detail="\n".join(filter(None, lines)),
        route=index,
        step=step,
        symbol="" if activity.kind == "break" else "home" if isinstance(place, Depot) and place.is_home else "depot",
    )


def _unassigned_heading(count: int, is_open: bool, *, is_closed: bool) -> Row:
    hint = "Drag one onto a route" if count else "Drop a stop here to leave it out"
    hint = "The day is closed" if is_closed else hint
    return Row(
        kind="heading",
        title=f"Unassigned ({fixed(count)})",
        detail=hint,
        tone="bad" if count else None,
        is_open=is_open if count else None,
    )


def _unassigned_rows(schedule: Schedule) -> Iterator[Row]:
    def row_of(entry: Unassigned) -> Row:
        title, detail = wording.one_line(entry.supplier.label), wording.why_unassigned(entry, schedule)
        symbol = "warning" if entry.supplier.fault else "close"
        return Row(kind="unassigned", title=title, detail=detail, supplier_id=entry.id, symbol=symbol)

    yield from map(row_of, schedule.unassigned[:_MOST_UNASSIGNED_ROWS])
    if (more := len(schedule.unassigned) - _MOST_UNASSIGNED_ROWS) > 0:
        yield Row(kind="fault", detail=f"{fixed(more)} more are listed under Problems.")
