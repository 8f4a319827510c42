"""The projects and workspaces that a command will write, held from before it reads anything until it ends."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from tdvrp.display.holders import describe_holder
from tdvrp.errors import OutputError
from tdvrp.exports.writing import extension_of
from tdvrp.storage.open_file import OpenFile, fingerprint_of
from tdvrp.storage.workspace import looks_like_workspace

Claims = dict[str, OpenFile]


@contextlib.contextmanager
def claiming(paths: Iterable[str]) -> Iterator[Claims]:
    """Refuses one that someone has open. The others are locked, and given by their paths."""
    claims: Claims = {}
    with contextlib.ExitStack() as locks:
        for path in paths:
            if extension_of(path) == ".tdvrp" or looks_like_workspace(path):
                claims[path] = file = OpenFile(Path(path), fingerprint_of(path))
                locks.callback(file.lock.release)
                _require_free(file)
        yield claims


def require_untouched(file: OpenFile) -> None:
    _require_free(file)
    if file.has_changed():
        raise OutputError(f"{file.path} was not replaced, since it changed while the plan was being made.")


def _require_free(file: OpenFile) -> None:
    if holder := file.lock.acquire():
        remedy = "Have it closed there, or choose another name."
        raise OutputError(f"{file.path} cannot be written. {describe_holder(holder)} {remedy}")
