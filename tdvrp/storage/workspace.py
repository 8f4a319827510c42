"""The `.tdvrpw` file: a register, with its plans and records."""

from __future__ import annotations

import contextlib
import datetime
import errno
import os
from pathlib import Path

import msgspec

from tdvrp.errors import Fault, InputError, OutputError
from tdvrp.register import Workspace
from tdvrp.storage import database
from tdvrp.storage.atomic import write_error
from tdvrp.storage.backups import back_up, backup_path, backups_of, set_aside
from tdvrp.storage.database import Contents, NewerError, NotWholeError
from tdvrp.storage.parts import pack_workspace, unpack_workspace

SUFFIX = ".tdvrpw"

# How each file stood when it was last known to be whole. A save checks it again once it is touched or a day older.
_whole: dict[Path, tuple[int, ...]] = {}


class UnusableWorkspaceError(InputError):
    """A workspace that is damaged, newer or out of reach. `backup` is its newest one that opens, if it has any."""

    backup: Path | None = None


def looks_like_workspace(path: str | os.PathLike[str]) -> bool:
    """True of damaged and newer workspaces too, so that they are refused as workspaces."""
    return Path(path).suffix.lower() == SUFFIX or database.has_our_header(path)


def read_workspace(path: str | os.PathLike[str]) -> Workspace:
    """Checks the whole file, but unpacks each day only when it is asked for. A file that is refused is not changed."""
    target, remedy = Path(os.path.realpath(path)), "It has been left as it is."
    try:
        return unpack_workspace(_checked(target), Path(path))
    except NewerError as error:
        cause, remedy = str(error), f"Update the planner to open it. {remedy}"
    except NotWholeError as error:
        cause = str(error)
    except InputError as error:
        cause = error.faults[0].cause
    except OSError as error:
        cause, remedy = _why_unreadable(error)
        if error.errno == errno.EBUSY:
            raise UnusableWorkspaceError([Fault(cause=cause, remedy=remedy)], path) from error
    backup = next(filter(_opens, backups_of(target).values()), None)
    if backup:
        remedy += f" Its newest backup that can be opened is {backup}."
    elif target.is_file():
        remedy += " No backup that can be opened was found beside it."
    refusal = UnusableWorkspaceError([Fault(cause=cause, remedy=remedy)], path)
    refusal.backup = backup
    raise refusal


def save_workspace(path: str | os.PathLike[str], workspace: Workspace, *, backup: bool = True) -> str:
    """Writes what has changed, wholly or not at all, and gives the file's new fingerprint.

    Any other file at `path` is replaced. With `backup`, the first save of each day keeps the workspace as it was.
    """
    target, today = Path(os.path.realpath(path)), _today()
    try:
        contents = pack_workspace(workspace)
        if _is_whole(target):
            if backup and not os.path.exists(backup_path(target, today)):
                back_up(target, today)
            database.update(target, contents)
        else:
            if backup and database.has_our_header(target):
                set_aside(target, today)
            database.create(target, contents)
    except OSError as error:
        raise write_error(path, error) from error
    except (NotWholeError, msgspec.DecodeError) as error:
        _whole.pop(target, None)
        raise OutputError(f"{path} could not be written. {str(error).rstrip('.')}. Try saving again.") from error
    with contextlib.suppress(OSError):
        _whole[target] = _stamp(target)
    return database.seal_of(contents.entries)


def _today() -> datetime.date:
    return datetime.date.today()


def _checked(path: Path) -> Contents:
    _whole.pop(path, None)
    stamp = _stamp(path)
    if not path.is_file():
        raise NotWholeError("That is a folder or a device, and no workspace.")
    contents = database.read_contents(path)
    _whole[path] = stamp
    return contents


def _is_whole(path: Path) -> bool:
    try:
        if _whole.get(path) != _stamp(path):
            _checked(path)
    except (NotWholeError, FileNotFoundError):
        return False
    return True


def _stamp(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns, _today().toordinal()


def _opens(path: Path) -> bool:
    try:
        unpack_workspace(database.read_contents(path), path)
    except (NotWholeError, InputError, OSError):
        return False
    return True


def _why_unreadable(error: OSError) -> tuple[str, str]:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "There is no such file.", "Check the name and the folder."
    if error.errno == errno.EBUSY:
        return "Another program is writing the workspace.", "Try again in a moment."
    return f"The workspace cannot be read: {error.strerror or error}.", "Check the drive, and your right to read it."
