"""Dated copies of a file, in a folder beside it."""

from __future__ import annotations

import contextlib
import datetime
import logging
import os
from functools import partial
from pathlib import Path

from tdvrp.errors import OutputError
from tdvrp.storage.atomic import write_atomically

KEPT_DAYS = 10
KEPT_MONTHS = 6
_BLOCK = 2**20


def backup_path(path: Path, date: datetime.date) -> Path:
    return _folder(path) / f"{path.stem} {date.isoformat()}{path.suffix}"


def backups_of(path: Path) -> dict[datetime.date, Path]:
    """The newest first. Other files in the folder are not counted, and so never deleted."""
    found = {}
    with contextlib.suppress(OSError):
        for name in os.listdir(_folder(path)):
            with contextlib.suppress(ValueError):
                date = datetime.date.fromisoformat(name.removeprefix(f"{path.stem} ").removesuffix(path.suffix))
                if backup_path(path, date).name == name:
                    found[date] = backup_path(path, date)
    return dict(sorted(found.items(), reverse=True))


def back_up(path: Path, today: datetime.date) -> None:
    """Keeps the file as it is now."""
    if _copied(path, backup_path(path, today)):
        _thin_out(path, today)


def set_aside(path: Path, today: datetime.date) -> None:
    """Keeps a file that cannot be opened, since someone may yet rescue its last days. It counts as no backup."""
    _copied(path, _folder(path) / f"{path.stem} replaced {today.isoformat()}{path.suffix}")


def _copied(path: Path, copy: Path) -> bool:
    """A failure is only logged, since the save that follows matters more."""
    try:
        copy.parent.mkdir(exist_ok=True)
        with path.open("rb") as file:
            write_atomically(copy, iter(partial(file.read, _BLOCK), b""))
    except (OSError, OutputError) as error:
        logging.getLogger(__name__).warning("No backup of %s could be made: %s", path, error)
        return False
    return True


def _thin_out(path: Path, today: datetime.date) -> None:
    """Keeps the last days' backups, and the first of each of the last months. A wrong clock's do not crowd them out."""
    backups = {date: backup for date, backup in backups_of(path).items() if date <= today}
    first_of_month = {(date.year, date.month): date for date in backups}
    kept = {*list(backups)[:KEPT_DAYS], *list(first_of_month.values())[:KEPT_MONTHS]}
    for date in backups.keys() - kept:
        with contextlib.suppress(OSError):
            backups[date].unlink()


def _folder(path: Path) -> Path:
    return path.with_name(f"{path.stem} backups")
