"""Where compiled kernels are kept. It does not import numba."""

from __future__ import annotations

import hashlib
import os
import platform
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from tdvrp.folders import cache_folder
from tdvrp.model import TOLERANCE


@cache
def source_hash() -> str:
    """Changes with any kernel, and with whatever else their machine code depends on."""
    facts = sys.version, metadata.version("numba"), platform.machine(), os.environ.get("NUMBA_BOUNDSCHECK"), TOLERANCE
    return hashlib.sha256(repr((facts, folder_hash(Path(__file__).with_name("kernels")))).encode()).hexdigest()[:16]


def folder_hash(folder: Path) -> str:
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(folder.rglob("*.py")))).hexdigest()


def kernel_folder() -> Path:
    """`TDVRP_KERNEL_CACHE` moves it."""
    return Path(os.environ.get("TDVRP_KERNEL_CACHE") or cache_folder() / "kernels", source_hash())
