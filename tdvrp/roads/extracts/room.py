"""Checks that a map can be prepared, before the computer runs out of memory or disk half way."""

from __future__ import annotations

import shutil
from pathlib import Path

from tdvrp.display.units import fixed
from tdvrp.errors import bad_input

# As multiples of a PBF file's size, from OSRM's wiki, and then what any map needs.
_MEMORY, _DISK, _LEAST = 7, 5, 100 * 2**20
_PBF_SHARE = {".osm": 0.05, ".osm.bz2": 0.6}


def require_room(name: str, size: int, extension: str, folder: Path) -> None:
    """For a routing graph from `size` bytes of map, in `folder`."""
    import psutil

    size = round(size * _PBF_SHARE.get(extension, 1))
    if (need := _LEAST + _MEMORY * size) > (free := psutil.virtual_memory().available):
        raise bad_input(
            f"Preparing this day's part of {name} needs about {_amount(need)} of memory, and {_amount(free)} is free.",
            "Close other programs, plan a smaller area, or use an OSRM server.",
        )
    require_disk(name, _DISK * size, folder)


def require_disk(name: str, size: int, folder: Path) -> None:
    if (need := _LEAST + size) > (free := shutil.disk_usage(folder).free):
        raise bad_input(
            f"Preparing {name} needs about {_amount(need)} of disk space in {folder}, and {_amount(free)} is free.",
            "Free some space there, or set TDVRP_HOME to a folder on another disk.",
        )


def _amount(size: int) -> str:
    return f"{fixed(size / 2**30, 1)} GB" if size >= 2**30 else f"{fixed(size / 2**20)} MB"
