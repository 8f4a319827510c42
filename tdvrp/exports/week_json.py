"""Several days' plans in JSON for other programs. Keys are public: add to them, never rename."""

from __future__ import annotations

from typing import Any

from tdvrp.exports.plan_json import Json, plan_json
from tdvrp.exports.week_report import DayReport, WeekReport
from tdvrp.planning.open_orders import OpenOrder
from tdvrp.register import Day
from tdvrp.storage.json_text import json_bytes

_KEYS_OF_IDS = ("id", "at", "stranded", "skipped", "failed", "cancelled", "not_due")


def week_json_bytes(report: WeekReport) -> bytes:
    return json_bytes(
        {
            **{figure: report.total(figure) for figure in ("cost", "distance", "duration")},
            "days": [_day(day) for day in report.days],
            "open_orders": [_order(order) for order in report.open_orders],
        }
    )


def _day(report: DayReport) -> Json:
    day = report.day
    return {
        "date": day.date.isoformat(),
        "state": day.state,
        **_by_site(day, plan_json(report.problem, report.schedule)),
    }


def _by_site(day: Day, value: Any, key: str = "") -> Any:
    """The same with the id of each further call replaced by its site's."""
    if isinstance(value, list):
        return [_by_site(day, item, key) for item in value]
    if isinstance(value, dict):
        return {name: _by_site(day, item, name) for name, item in value.items()}
    return day.site_of(value) if isinstance(value, str) and key in _KEYS_OF_IDS else value


def _order(order: OpenOrder) -> Json:
    return {
        "id": order.site,
        "name": order.name,
        "load": order.load,
        "counts": dict(order.counts),
        "deliver": order.deliver,
        "deliver_counts": dict(order.deliver_counts),
        "since": order.since and order.since.isoformat(),
        "setback": order.setback,
        "reason": order.reason,
        "on_van": order.on_van,
        "due": order.due and order.due.isoformat(),
    }
