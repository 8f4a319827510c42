"""The one plain-Python evaluator: stop orders in; times, loads and violations out.

Every figure that a person sees comes from here, so each plan of the kernels is checked by a second implementation.
"""

from tdvrp.schedule.evaluator import Evaluator, evaluate
from tdvrp.schedule.results import Activity, Rest, RouteSchedule, Schedule, Stop, Unassigned, Violation

__all__ = ["Activity", "Evaluator", "Rest", "RouteSchedule", "Schedule", "Stop", "Unassigned", "Violation", "evaluate"]
