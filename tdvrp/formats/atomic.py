"""Writing a file wholly or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from tdvrp.errors import OutputError

# A virus scanner or OneDrive opens a file as soon as it is written, and Windows then refuses to rename or replace it.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)


def write_atomically(path: str | os.PathLike[str], content: bytes | Iterable[bytes]) -> None:
    """Writes a file, waiting about three seconds for one that another program holds.

    A crash, a full disk or a target that stays locked leaves the old file as it was.
    """
    parts = [content] if isinstance(content, bytes | bytearray | memoryview) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".tdvrp-{secrets.token_hex(6)}.tmp"
    try:
        if target.is_file() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        if target.exists() and not target.is_file():
            # Renaming would replace a device or a pipe itself.
            target.write_bytes(b"".join(parts))
            return
        with draft.open("xb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _retry_while_held(lambda: os.replace(draft, target))
    except OSError as error:
        raise OutputError(f"{path} could not be written. {_explain(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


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
