"""What is remembered for new sheets, in one file of the data folder. Reading never changes it.

The file is a workspace without days, with one more part for the pins. As sites they would take twenty times as long to
read, and they are no sites: a pin has no id or hours, only the ways in which a sheet writes its place.
"""

from __future__ import annotations

import contextlib
import datetime
import itertools
import time
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import msgspec

from tdvrp.errors import InputError, OutputError
from tdvrp.folders import data_folder
from tdvrp.model import Point
from tdvrp.register import Register, Workspace
from tdvrp.register.usual import NOTHING, PARTS, with_part
from tdvrp.storage import database
from tdvrp.storage.atomic import write_error
from tdvrp.storage.database import Contents, Entry, NewerError, NotWholeError, digest_of
from tdvrp.storage.lock import Lock
from tdvrp.storage.parts import pack_workspace, unpack_workspace
from tdvrp.storage.project.file import decode_project

_PINS = "pins"
_START = datetime.date(2000, 1, 3)  # a workspace needs one, though this has no days
_PAUSES = (0.05,) * 100
_DAMAGE = (NotWholeError, InputError, msgspec.DecodeError, KeyError)
_WHAT = "Your remembered fleet, depot, traffic and positions"


class Remembered(NamedTuple):
    """`notes` tell the user what could not be read."""

    register: Register = NOTHING
    pins: Mapping[str, Point] = {}
    notes: tuple[str, ...] = ()


def remembered_path() -> Path:
    return data_folder() / "remembered.db"


def read_remembered() -> Remembered:
    path = remembered_path()
    try:
        return _read(path)
    except NewerError:
        cause = f"a newer planner saved {path}. Update this one."
    except _DAMAGE:
        cause = f"{path} is damaged. It is set aside when there is something new to remember."
    except OSError as error:
        cause = f"{error.filename or path} cannot be read ({error.strerror or error})."
    return Remembered(notes=(f"{_WHAT} are not used: {cause}",))


def change_remembered(change: Callable[[Remembered], Remembered]) -> tuple[str, ...]:
    """Changes what the file holds at this moment, and gives notes for the user. Raises OutputError."""
    path = remembered_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _turn_at(path):
            try:
                known = _read(path)
            except NewerError:
                raise
            except _DAMAGE:
                note = f"{_WHAT} were damaged, and start afresh. The old file is kept as {_set_aside(path)}."
                known = Remembered(notes=(note,))
            (database.update if path.exists() else database.create)(path, _packed(change(known)))
    except OSError as error:
        raise write_error(path, error) from error
    except _DAMAGE as error:
        raise OutputError(f"{path} has been left as it is. {error}") from error
    return known.notes


@contextlib.contextmanager
def _turn_at(path: Path) -> Iterator[None]:
    """Other windows wait, so that none writes back what it read before another's change."""
    lock, pauses = Lock(path), iter(_PAUSES)
    while lock.acquire():
        if (pause := next(pauses, None)) is None:
            raise OutputError(f"Another planner is writing {path}. Save again in a moment.")
        time.sleep(pause)
    try:
        yield
    finally:
        lock.release()


def _set_aside(path: Path) -> Path:
    names = (path.with_suffix(f".damaged-{number}") for number in itertools.count(1))
    return path.rename(next(name for name in names if not name.exists()))


def _packed(remembered: Remembered) -> Contents:
    entries, parts = pack_workspace(Workspace(register=remembered.register, start=_START))
    pins = msgspec.json.encode(remembered.pins)
    digest = digest_of(pins)
    return Contents(entries | {Entry(_PINS, "", digest, "")}, {**parts, digest: pins})


def _read(path: Path) -> Remembered:
    try:
        entries, parts = database.read_contents(path)
    except (FileNotFoundError, NotADirectoryError):
        return _from_released_files(path.parent)
    pins = {entry.name: entry for entry in entries}[_PINS]
    return Remembered(unpack_workspace(Contents(entries - {pins}, parts), path).register, _pins(parts[pins.part]))


@lru_cache(maxsize=1)
def _pins(data: bytes) -> Mapping[str, Point]:
    return msgspec.json.decode(data, type=dict[str, Point])


def _from_released_files(folder: Path) -> Remembered:
    """The four files of earlier planners, which may still be using them."""
    register, pins, notes = NOTHING, {}, []
    for part in (*PARTS, None):
        path = folder / (f"last-{part}.tdvrp" if part else "pins.json")
        try:
            if part and path.is_file():
                register = with_part(register, part, decode_project(path.read_bytes(), path).problem)
            elif path.is_file():
                saved = msgspec.json.decode(path.read_bytes(), type=dict[str, dict[str, float]])
                pins = {key: Point(at["lon"], at["lat"]) for key, at in saved.items()}
        except (*_DAMAGE, UnicodeError):
            notes.append(f"What an earlier planner remembered in {path} is not used: the file is damaged.")
    return Remembered(
        register, {key: at for key, at in pins.items() if abs(at.x) <= 180 and abs(at.y) <= 90}, (*notes,)
    )
