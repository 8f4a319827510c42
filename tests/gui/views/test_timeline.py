from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QDrag

from gui.views.timeline.spans import route_spans, rush_hours
from tdvrp.model import SpeedCurve, Traffic
from tdvrp.schedule import evaluate
from tests.days import RULES, line_day, plan_of, random_day, with_supplier
from tests.gui.desk import drop, open_day, orders
from tests.gui.editors.driving import drag, press


@pytest.mark.parametrize("seed", range(12))
def test_spans_fill_the_route_and_add_up_to_its_figures(seed):
    day = random_day(seed, 5, RULES)
    (route,) = evaluate(day, plan_of([f"S{number}" for number in range(1, 6)])).routes
    spans = route_spans(day, route)
    assert (spans[0].start, spans[-1].end) == (route.depart, route.back)
    assert all(early.end == pytest.approx(late.start) for early, late in pairwise(spans))
    for activity, total in (("driving", route.driving), ("waiting", route.waiting), ("break", 30 * bool(route.rest))):
        assert sum(span.end - span.start for span in spans if span.kind == activity) == pytest.approx(total, abs=1e-6)


def test_only_slow_periods_are_rush_hours():
    curve = SpeedCurve(changes=(480, 600, 700), factors=(1, 0.5, 0.9, 1))
    assert rush_hours(line_day(traffic=Traffic(curves=[curve]))) == [(480, 600, 0.5)]
    assert rush_hours(line_day()) == []


def test_a_stop_is_dragged_to_another_row(window, monkeypatch):
    open_day(window, "AB", "CD")
    chart = window.panes.timeline
    target = chart.pixel_of(1, 1) - QPoint(10, 0)
    monkeypatch.setattr(QDrag, "exec", lambda drag, action: drop(chart.viewport(), drag.mimeData(), target, action))
    drag(chart.viewport(), chart.pixel_of(0, 0).toTuple(), target.toTuple())
    assert orders(window) == ["B", "CAD"]


def test_arrow_keys_walk_the_stops(window):
    open_day(window, "AB", "CD")
    press("Ctrl+5", "Down", "Down", "Right", "Right", "Right")
    assert (window.document.selection.suppliers, window.document.selection.route) == ({"D"}, 1)


def test_hovering_tells_the_chance_of_lateness_and_no_second_departure_time(qtbot, window):
    open_day(window, "A", "D", day=with_supplier(line_day(), "D", windows=[(480, 521)]))
    space = window.panes
    qtbot.waitUntil(lambda: space.risks.risk is not None, timeout=30_000)
    chart, risk = space.timeline, space.risks.risk
    assert risk.late_chance["D"] > 0.2
    assert f"Chance of being late: {risk.late_chance['D']:.0%}" in chart.details_at(QPointF(chart.pixel_of(1, 0)))
    assert "risks running late" in chart.details_at(QPointF(30, chart.pixel_of(1, 0).y()))
    assert "risks" not in chart.details_at(QPointF(30, chart.pixel_of(0, 0).y()))
