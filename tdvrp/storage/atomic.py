"""Writing a file wholly or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from tdvrp.errors import OutputError
from tdvrp.storage.process import Process

# A virus scanner or OneDrive opens a file as soon as it is written, and Windows then refuses to rename or replace it.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
# A draft's name says which process writes it. Those of older planners have only the random part.
_DRAFT = re.compile(r"\.tdvrp-(?:(?P<computer>[0-9a-f]{8})-(?P<pid>\d+)-(?P<started>\d+)-)?[0-9a-f]{12}\.tmp")
_ABANDONED_SECONDS = 3600


def write_atomically(path: str | os.PathLike[str], content: bytes | Iterable[bytes]) -> None:
    """Writes a file, waiting about three seconds for one that another program holds.

    A crash, a full disk or a target that stays locked leaves the old file as it was.
    """
    parts = [content] if isinstance(content, bytes | bytearray | memoryview) else content
    target = Path(os.path.realpath(path))
    writer = Process.current()
    draft = (
        target.parent / f".tdvrp-{_tag(writer.computer)}-{writer.pid}-{writer.started:.0f}-{secrets.token_hex(6)}.tmp"
    )
    try:
        if target.is_file() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        if target.exists() and not target.is_file():
            # Renaming would replace a device or a pipe itself.
            target.write_bytes(b"".join(parts))
            return
        delete_abandoned_drafts(target.parent)
        with draft.open("xb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _retry_while_held(lambda: os.replace(draft, target))
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_error(path: str | os.PathLike[str], error: OSError) -> OutputError:
    return OutputError(f"{path} could not be written. {_explain(error)}")


def delete_abandoned_drafts(folder: Path) -> None:
    """Clears away what killed writes have left: at once if their process is known to be gone, else after an hour."""
    try:
        drafts = [match for name in os.listdir(folder) if (match := _DRAFT.fullmatch(name))]
    except OSError:
        return
    for match in drafts:
        draft, here, is_running = folder / match[0], Process.current().computer, None
        if match["computer"] == _tag(here):
            is_running = Process(here, int(match["pid"]), int(match["started"])).is_running()
        with contextlib.suppress(OSError):
            if is_running is False or (is_running is None and time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS):
                draft.unlink()


def _tag(computer: str) -> str:
    return f"{zlib.crc32(computer.encode(errors='replace')):08x}"


def _retry_while_held(action: Callable[[], None]) -> None:
    for pause in _PAUSES:
        try:
            return action()
        except OSError as error:
            if not _is_held(error):
                raise
        time.sleep(pause)
    return action()


def _is_held(error: OSError) -> bool:
    # Windows error 1224: another program has the file mapped into its memory.
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY or getattr(error, "winerror", 0) == 1224


def _explain(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "The disk is full. Free some space, or choose another drive."
    if _is_held(error) or error.errno == errno.EROFS:
        return (
            "It is open in another program, such as Excel, or it is read-only. Close it there, or choose another name."
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder does not exist. Create the folder, or choose another."
    if isinstance(error, IsADirectoryError):
        return "That is a folder. Add a file name."
    return f"The system says: {error.strerror or error}. Choose another name or folder."
