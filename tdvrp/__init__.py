"""Plans supplier pickups around opening hours and traffic.

The names in `__all__` are the public API and keep working in later releases. Every submodule is private.
"""

from tdvrp.api import (
    compare,
    evaluate,
    learn_traffic,
    next_day,
    read,
    read_plan,
    record,
    replan,
    simulate,
    solve,
    write,
)
from tdvrp.errors import CancelledError, Fault, InputError, OutputError, PlannerError
from tdvrp.model import (
    Break,
    Depot,
    Plan,
    Point,
    Problem,
    Roads,
    Route,
    SpeedCurve,
    Supplier,
    Traffic,
    Unload,
    VehicleType,
    Window,
    Zone,
)
from tdvrp.planning.actuals import Actual
from tdvrp.replanning.api import (
    BackInService,
    Cancelled,
    Collected,
    Delayed,
    Failed,
    NewOrder,
    OutOfService,
    SlowerTraffic,
)
from tdvrp.schedule import Schedule
from tdvrp.solver.progress import Progress
from tdvrp.version import __version__ as __version__
from tdvrp.week_api import Workspace, close_day, day_of, open_orders, plan_week, read_workspace, with_day, write_week

__all__ = [
    "Actual",
    "BackInService",
    "Break",
    "Cancelled",
    "CancelledError",
    "Collected",
    "Delayed",
    "Depot",
    "Failed",
    "Fault",
    "InputError",
    "NewOrder",
    "OutOfService",
    "OutputError",
    "Plan",
    "PlannerError",
    "Point",
    "Problem",
    "Progress",
    "Roads",
    "Route",
    "Schedule",
    "SlowerTraffic",
    "SpeedCurve",
    "Supplier",
    "Traffic",
    "Unload",
    "VehicleType",
    "Window",
    "Workspace",
    "Zone",
    "close_day",
    "compare",
    "day_of",
    "evaluate",
    "learn_traffic",
    "next_day",
    "open_orders",
    "plan_week",
    "read",
    "read_plan",
    "read_workspace",
    "record",
    "replan",
    "simulate",
    "solve",
    "with_day",
    "write",
    "write_week",
]
