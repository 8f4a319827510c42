"""What a plan made with a margin or with balance costs beside the plain one."""

from __future__ import annotations

from tdvrp.display.units import fixed, plural
from tdvrp.schedule import Schedule


def extra_cost(schedule: Schedule, plain: Schedule) -> float:
    """As a share of the plain plan's cost."""
    return schedule.cost / plain.cost - 1 if plain.cost else 0.0


def describe_extra(schedule: Schedule, plain: Schedule) -> str:
    """The end of a sentence, such as "for 3.1% more cost and 1 van more"."""
    extra, vans = round(100 * extra_cost(schedule, plain), 1), schedule.vehicles - plain.vehicles
    text = f"for {fixed(abs(extra), 1)}% {'less' if extra < 0 else 'more'} cost" if extra else "for the same cost"
    text += f" and {plural(abs(vans), 'van')} {'more' if vans > 0 else 'fewer'}." if vans else "."
    if (dropped := len(schedule.unassigned) - len(plain.unassigned)) > 0:
        text += f" It leaves out {plural(dropped, 'supplier')} more."
    return text
