"""Who has a file open, in words."""

from __future__ import annotations

import datetime
from typing import Protocol

from tdvrp.display.region import region
from tdvrp.display.units import Units

_LONGEST_NAME = 64


class Holder(Protocol):
    """What a file's lock says of whoever has it."""

    @property
    def user(self) -> str: ...
    @property
    def computer(self) -> str | None: ...
    @property
    def since(self) -> datetime.datetime: ...


def moment(when: datetime.datetime) -> str:
    return f"{Units().time(60 * when.hour + when.minute)} on {region().date(when)}"


def describe_holder(holder: Holder) -> str:
    """A sentence with the user, the computer and the time."""
    where = "" if holder.computer is None else f" on {_tidy(holder.computer)}"
    try:
        since = f" since {moment(holder.since.astimezone())}"
    except (OSError, OverflowError, ValueError):
        since = ""
    return f"{_tidy(holder.user) or 'Someone'} has had it open{where}{since}."


def _tidy(name: str) -> str:
    return "".join(filter(str.isprintable, name))[:_LONGEST_NAME]
