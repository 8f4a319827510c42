"""The day and its plan, as immutable values that check themselves. Only what `tdvrp` exports is public."""

from tdvrp.model.basics import DAY, TOLERANCE, Point, Window
from tdvrp.model.fleet import LAST_STOP, Break, VehicleType
from tdvrp.model.loads import Load
from tdvrp.model.places import Depot, Place, Supplier
from tdvrp.model.plan import Plan, Route, Unload
from tdvrp.model.problem import OBJECTIVES, Objective, Problem
from tdvrp.model.project import ALGORITHMS, Algorithm, PaperSettings, Project, SearchSettings, Uncertainty
from tdvrp.model.roads import LegTable, Roads
from tdvrp.model.traffic import SpeedCurve, Traffic, Zone
from tdvrp.model.under_way import ActivityKind, Done, UnderWay, VehicleLog

__all__ = [
    "ALGORITHMS",
    "DAY",
    "LAST_STOP",
    "OBJECTIVES",
    "TOLERANCE",
    "ActivityKind",
    "Algorithm",
    "Break",
    "Depot",
    "Done",
    "LegTable",
    "Load",
    "Objective",
    "PaperSettings",
    "Place",
    "Plan",
    "Point",
    "Problem",
    "Project",
    "Roads",
    "Route",
    "SearchSettings",
    "SpeedCurve",
    "Supplier",
    "Traffic",
    "Uncertainty",
    "UnderWay",
    "Unload",
    "VehicleLog",
    "VehicleType",
    "Window",
    "Zone",
]
