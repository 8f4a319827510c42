"""Where the program keeps its own files. `TDVRP_HOME` moves them all."""

from __future__ import annotations

import os
import uuid
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """Preferences, presets, recovery copies and logs. It may not exist yet."""
    home = os.environ.get("TDVRP_HOME")
    return Path(home, "data") if home else platformdirs.user_data_path("tdvrp", appauthor=False)


def cache_folder() -> Path:
    """What can be made again: compiled kernels, prepared maps, tiles. It may not exist yet."""
    home = os.environ.get("TDVRP_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path("tdvrp", appauthor=False)


def new_folder(parent: Path, prefix: str) -> Path:
    """Makes a folder with a name of its own, and with its parent's permissions.

    `tempfile` would shut other users out of it, and on Windows retries almost for ever where it may not write.
    """
    folder = parent / f"{prefix}{uuid.uuid4().hex[:12]}"
    folder.mkdir(parents=True)
    return folder


def is_writable(folder: Path) -> bool:
    """Makes the folder if it is missing, and tries it, since `os.access` does not read Windows' permissions."""
    try:
        new_folder(folder, "trial-").rmdir()
    except OSError:
        return False
    return True
