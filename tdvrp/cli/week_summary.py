"""Several days, and a closed one, in a few lines of text."""

from __future__ import annotations

import datetime
from collections.abc import Sequence

from tdvrp.cli.dates import with_weekday
from tdvrp.cli.summary import why_unassigned
from tdvrp.cli.terminal import one_line, table
from tdvrp.display.names import listed
from tdvrp.display.units import Units, plural
from tdvrp.exports.remarks import describe_goods
from tdvrp.exports.week_report import DayReport, WeekReport, why_open
from tdvrp.planning.open_orders import OpenOrder
from tdvrp.planning.pairing import without_drivers
from tdvrp.register import Day, Register
from tdvrp.register.goods import total
from tdvrp.roads.describe import describe_roads


def describe_week(report: WeekReport) -> str:
    units = Units.of(report.problem)
    rows = [
        (
            with_weekday(day.day.date),
            day.status,
            f"{day.schedule.vehicles:,}",
            f"{day.stops:,}",
            f"{len(day.schedule.unassigned):,}",
            units.duration(day.schedule.duration),
            units.distance(day.schedule.distance),
            units.cost(day.schedule.cost),
        )
        for day in report.days
    ]
    totals = [
        plural(len(report.days), "day"),
        plural(sum(day.stops for day in report.days), "stop"),
        units.distance(report.total("distance")),
        units.duration(report.total("duration")),
        f"cost {units.cost(report.total('cost'))}",
    ]
    blocks = [
        table(
            [("Day", "Status", "Vehicles", "Stops", "Unassigned", "Time", "Distance", "Cost"), *rows], text_columns=2
        ),
        *(_faults(day, report.week.workspace.register) for day in report.days),
        describe_open(report.open_orders, "Open if these days are driven to plan"),
        f"{' · '.join(totals)}\n{one_line(describe_roads(report.days[0].problem))}",
    ]
    return "\n\n".join(filter(None, blocks))


def _faults(report: DayReport, register: Register) -> str:
    if report.day.record or report.day.project.plan is None:
        return ""
    schedule = report.schedule
    lines = [schedule.shortfall] if schedule.shortfall else []
    lines += [f"Unassigned: {why_unassigned(left)}" for left in schedule.unassigned if left.impossible or not lines]
    if schedule.unassigned and not report.day.has_begun and (idle := without_drivers(register, report.day)):
        lines.append(f"Without a driver: {listed(idle)}.")
    lines += [f"Broken rule: {violation.message}" for violation in schedule.violations]
    lines += [f"Warning: {warning.message}" for warning in schedule.warnings]
    lines += [f"{van}: {remark}" for van, remark in report.remarks.vans.items()]
    return "\n  ".join([with_weekday(report.day.date), *map(one_line, lines)]) if lines else ""


def describe_open(orders: Sequence[OpenOrder], title: str) -> str:
    """Empty if there are none."""
    rows = [
        (
            order.site if order.name == order.site else f"{order.site} {order.name}",
            describe_goods(order.goods),
            why_open(order),
            with_weekday(order.since) if order.since else "",
            with_weekday(order.due) if order.due else "no day suits",
        )
        for order in orders
    ]
    heads = ("Supplier", "Goods", "Why", "Waiting since", "Next due")
    return f"{title} ({len(rows):,})\n{table([heads, *rows], text_columns=len(heads))}" if rows else ""


def describe_passed(dates: Sequence[datetime.date]) -> str:
    days = f"{plural(len(dates), 'working day')} from {with_weekday(dates[0])}"
    return f"{days} had no plan and count as not driven. Open orders come on the days that follow."


def describe_record(day: Day) -> str:
    lines = [f"{with_weekday(day.date)} is closed."]
    for status in ("collected", "cancelled"):
        if orders := [one.order for one in (day.record.outcomes if day.record else ()) if one.status == status]:
            goods = describe_goods(total([order.goods for order in orders]), is_done=status == "collected")
            lines.append(f"{status.capitalize()}: {goods}, at {plural(len({one.site for one in orders}), 'supplier')}.")
        elif status == "collected":
            lines.append("Nothing was collected.")
    return "\n".join(map(one_line, lines))
