"""Signs Windows programs and libraries with the command in TDVRP_SIGN_COMMAND: python packaging/signing.py FILE...

The command gets one file as its last argument, and signs it in place. Without the variable nothing is signed.
"""

from __future__ import annotations

import os
import shlex
import struct
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

VARIABLE = "TDVRP_SIGN_COMMAND"
_CODE = (".exe", ".dll", ".pyd")


def is_set_up() -> bool:
    return bool(os.environ.get(VARIABLE, "").strip())


def code_in(folder: Path) -> list[Path]:
    """Smart App Control judges each library that a program loads, and not only the program."""
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in _CODE)


def sign(paths: Iterable[Path]) -> None:
    """A file that its maker has signed keeps that signature."""
    if not is_set_up():
        return
    for path in paths:
        if not is_signed(path):
            _run_command(path)


def is_signed(path: Path) -> bool:
    """Whether the file's header lists a certificate table. It does not say whether Windows trusts that."""
    data = path.read_bytes()
    optional_header = struct.unpack_from("<I", data, 0x3C)[0] + 24
    is_64_bit = struct.unpack_from("<H", data, optional_header)[0] == 0x20B
    _, size = struct.unpack_from("<II", data, optional_header + (144 if is_64_bit else 128))
    return size > 0


def _run_command(path: Path) -> None:
    command = os.environ[VARIABLE]
    line = f'{command} "{path}"' if sys.platform == "win32" else [*shlex.split(command), str(path)]
    # The command may hold a password, so no message repeats it.
    try:
        status = subprocess.call(line)
    except OSError as error:
        sys.exit(f"The program in {VARIABLE} could not be started: {error.strerror}. Give its full path.")
    if status or not is_signed(path):
        sys.exit(f"{path} was not signed (exit status {status}). Check the command in {VARIABLE}.")


if __name__ == "__main__":
    sign(map(Path, sys.argv[1:]))
