"""What the route list says, row by row."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Literal

from gui.planning import wording
from tdvrp.display.colours import route_colour
from tdvrp.display.units import Units, fixed
from tdvrp.schedule.results import RouteSchedule, Schedule, Unassigned


@dataclass(frozen=True, kw_only=True)
class Row:
    """A "heading" is a route, or Unassigned if `route` is None. A drop on a row goes in at `position`."""

    kind: Literal["heading", "stop", "break", "fault", "unassigned"]
    title: str = ""
    aside: str = ""
    detail: str = ""
    route: int | None = None
    position: int = 0
    supplier_id: str | None = None
    icon: str = ""
    is_bad: bool = False
    fullness: float | None = None
    is_open: bool | None = None  # None if it has nothing to open

    @property
    def colour(self) -> str:
        return "" if self.route is None else route_colour(self.route)

    @property
    def spoken(self) -> str:
        return ", ".join(filter(None, [self.title, self.aside, self.detail]))


def all_rows(schedule: Schedule, units: Units, opened: Container[int | None]) -> Iterator[Row]:
    """Unassigned comes first, where it cannot be missed."""
    yield _unassigned_heading(len(schedule.unassigned), None in opened)
    if None in opened:
        yield from map(_unassigned_row, schedule.unassigned)
    for index, route in enumerate(schedule.routes):
        yield _route_heading(index, route, units, index in opened)
        if index in opened:
            yield from _route_rows(index, route, units)


def _route_heading(index: int, route: RouteSchedule, units: Units, is_open: bool) -> Row:
    return Row(
        kind="heading",
        title=wording.route_title(route),
        aside=wording.route_hours(route, units),
        detail=wording.route_figures(route, units) if route.stops else "No stops yet. Drag some here.",
        route=index,
        icon="lock" * route.route.locked,
        is_bad=bool(route.violations),
        fullness=wording.load_share(route),
        is_open=is_open if route.stops else None,
    )


def _route_rows(index: int, route: RouteSchedule, units: Units) -> list[Row]:
    faults: dict[str | None, list[str]] = {}
    for violation in route.violations:
        faults.setdefault(violation.supplier_id, []).append(violation.message)
    rows = [Row(kind="fault", detail=message, route=index, is_bad=True) for message in faults.get(None, [])]
    for position, stop in enumerate(route.stops):
        row = Row(
            kind="stop",
            title=wording.one_line(stop.supplier.label),
            aside=units.time(stop.start),
            detail=" ".join(faults.get(stop.id, [])),
            route=index,
            position=position,
            supplier_id=stop.id,
            icon="pin" * (stop.id in route.route.pinned),
            is_bad=stop.id in faults,
        )
        rows.append(row)
        if (rest := route.rest) and rest.stop_index == position:
            title, place = f"Break, {units.duration(rest.end - rest.start)}", position + (not rest.before_loading)
            pause = Row(kind="break", title=title, aside=units.time(rest.start), route=index, position=place)
            rows.insert(len(rows) - rest.before_loading, pause)
    return rows


def _unassigned_heading(count: int, is_open: bool) -> Row:
    hint = "Drag one onto a route" if count else "Drop a stop here to leave it out"
    return Row(
        kind="heading",
        title=f"Unassigned ({fixed(count)})",
        detail=hint,
        is_bad=count > 0,
        is_open=is_open if count else None,
    )


def _unassigned_row(entry: Unassigned) -> Row:
    title, detail = wording.one_line(entry.supplier.label), f"{entry.reason} {entry.remedy}"
    return Row(kind="unassigned", title=title, detail=detail, supplier_id=entry.id)
