"""What a plan made with a margin or with balance costs beside the plain one."""

from __future__ import annotations

from tdvrp.display.message import Message, sentences
from tdvrp.schedule import Schedule


def extra_cost(schedule: Schedule, plain: Schedule) -> float:
    """As a share of the plain plan's cost."""
    return schedule.cost / plain.cost - 1 if plain.cost else 0.0


def describe_extra(schedule: Schedule, plain: Schedule) -> str:
    """The end of a sentence, such as "for 3.1% more cost and 1 van more"."""
    extra, vans = round(100 * extra_cost(schedule, plain), 1), schedule.vehicles - plain.vehicles
    fleet = Message("price:more_vans" if vans > 0 else "price:fewer_vans", count=abs(vans)) if vans else ""
    code = "price:more_cost" if extra > 0 else "price:less_cost" if extra else "price:same_cost"
    dropped = len(schedule.unassigned) - len(plain.unassigned)
    left_out = Message("price:leaves_out", count=dropped) if dropped > 0 else None
    return sentences(Message(code, percent=abs(extra), vans=fleet), left_out)
