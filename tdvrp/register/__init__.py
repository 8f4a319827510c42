"""What outlasts a day: sites, orders, vehicles, drivers, the calendar and the records, as immutable values."""

from tdvrp.register.calendar import Calendar
from tdvrp.register.crew import Driver, Vehicle
from tdvrp.register.days import Call, Day, DayState, Outcome, Record, StoredDay
from tdvrp.register.goods import Goods
from tdvrp.register.orders import Order, OwnTerms, StandingOrder
from tdvrp.register.register import Register
from tdvrp.register.sites import Site
from tdvrp.register.workspace import Workspace

__all__ = [
    "Calendar",
    "Call",
    "Day",
    "DayState",
    "Driver",
    "Goods",
    "Order",
    "Outcome",
    "OwnTerms",
    "Record",
    "Register",
    "Site",
    "StandingOrder",
    "StoredDay",
    "Vehicle",
    "Workspace",
]
