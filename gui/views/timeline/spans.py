"""Stretches of time: what a van does, and when the roads are slow."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Literal, NamedTuple

from gui.planning.calls import Step, numbered_steps
from tdvrp.model import TOLERANCE, Problem
from tdvrp.schedule.results import RouteSchedule

SpanKind = Literal["driving", "waiting", "parking", "loading", "unloading", "break"]
_WORK: dict[str, SpanKind] = {"stop": "loading", "unload": "unloading", "break": "break"}
_RUSH_SHARE = 0.8


class Span(NamedTuple):
    """`step` is the activity that it leads to, or is."""

    kind: SpanKind
    start: float
    end: float
    step: Step


def route_spans(problem: Problem, route: RouteSchedule) -> list[Span]:
    """They follow one another without a gap, from the van's start to its end."""
    spans: list[Span] = []
    for before, step in pairwise(numbered_steps(problem, route)):
        activity = step.activity
        left = before.activity.leave
        drives_off = max(activity.arrive - activity.driving, left) if activity.driving else left
        ready, done = min(activity.arrive + activity.setup, activity.start), activity.leave - activity.held
        parts = (
            Span("waiting", left, drives_off, before),
            Span("driving" if activity.driving or activity.distance else "waiting", drives_off, activity.arrive, step),
            Span("parking", activity.arrive, ready, step),
            Span("waiting", ready, activity.start, step),
            Span(_WORK.get(activity.kind, "waiting"), activity.start, done, step),
            Span("waiting", done, activity.leave, step),
        )
        spans += [part for part in parts if part.end - part.start > TOLERANCE or part.kind in ("loading", "unloading")]
    return spans


def rush_hours(problem: Problem) -> list[tuple[float, float, float]]:
    """Start, end, and speed as a share of the day's best. The first of the day's curves that varies is used."""
    curves = [*problem.traffic.curves, *(zone.curve for zone in problem.traffic.zones)]
    curve = next((curve for curve in curves if len(set(curve.factors)) > 1), curves[0])
    periods = zip(pairwise([-math.inf, *curve.changes, math.inf]), curve.factors, strict=True)
    best = max(curve.factors)
    return [(start, end, factor / best) for (start, end), factor in periods if factor / best < _RUSH_SHARE]
