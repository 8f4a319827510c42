"""A folder that Windows' permissions make read-only, on any system and for any user."""

import builtins
import os
import tempfile
from pathlib import Path


def make_read_only(folder, monkeypatch):
    """Gives the list of the paths that were refused. `tempfile` takes a refusal for a name in use, as on Windows."""
    folder.mkdir(parents=True, exist_ok=True)
    refused = []

    def refusing(function, writes=lambda *_, **__: True):
        def attempt(path, *arguments, **options):
            if not isinstance(path, int) and folder in Path(path).parents and writes(*arguments, **options):
                refused.append(path)
                raise PermissionError(13, "Access is denied", path)
            return function(path, *arguments, **options)

        return attempt

    def hanging(function):
        def attempt(*arguments, **options):
            assert Path(options.get("dir") or "") != folder, "tempfile would retry here almost for ever"
            return function(*arguments, **options)

        return attempt

    monkeypatch.setattr(os, "mkdir", refusing(os.mkdir))
    monkeypatch.setattr(builtins, "open", refusing(open, lambda mode="r", *_, **__: "r" not in mode))
    for name in ("mkdtemp", "mkstemp", "TemporaryFile", "NamedTemporaryFile"):
        monkeypatch.setattr(tempfile, name, hanging(getattr(tempfile, name)))
    return refused
