"""Who has a file open, in words."""

from __future__ import annotations

import datetime

from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.storage.lock import Holder

_LONGEST_NAME = 64


def moment(when: datetime.datetime) -> str:
    return f"{Units().time(60 * when.hour + when.minute)} on {region().date(when)}"


def describe_holder(holder: Holder) -> str:
    """A sentence with the user, the computer and the time."""
    where = f" on {_tidy(holder.process.computer)}" if holder.process else ""
    try:
        since = f" since {moment(holder.since.astimezone())}"
    except (OSError, OverflowError, ValueError):
        since = ""
    return f"{_tidy(holder.user) or 'Someone'} has had it open{where}{since}."


def _tidy(name: str) -> str:
    return "".join(filter(str.isprintable, name))[:_LONGEST_NAME]
