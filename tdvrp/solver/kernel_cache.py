"""Where compiled kernels are kept. It does not import numba."""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import sys
from functools import cache
from importlib import metadata
from itertools import takewhile
from pathlib import Path

from tdvrp.folders import cache_folder
from tdvrp.model import TOLERANCE

_PROCESSOR_VARIABLES = (
    "PROCESSOR_IDENTIFIER",
    "COMPUTERNAME",  # Windows names no features, and virtual machines on one model differ in them
    "NUMBA_CPU_NAME",
    "NUMBA_CPU_FEATURES",
    "NUMBA_ENABLE_AVX",
)
_PROCESSOR_LINES = ("model", "flags", "Features", "CPU part")


@cache
def source_hash() -> str:
    """Changes with any kernel, and with whatever else their machine code depends on."""
    facts = sys.version, metadata.version("numba"), platform.machine(), os.environ.get("NUMBA_BOUNDSCHECK"), TOLERANCE
    return hashlib.sha256(repr((facts, folder_hash(Path(__file__).with_name("kernels")))).encode()).hexdigest()[:16]


def folder_hash(folder: Path) -> str:
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(folder.rglob("*.py")))).hexdigest()


def processor_hash() -> str:
    """Changes with the processor, for which numba compiles. Asking numba itself would hold up the window."""
    facts = [os.environ.get(name) for name in _PROCESSOR_VARIABLES]
    with contextlib.suppress(OSError), open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
        facts += [line for line in takewhile(str.strip, lines) if line.startswith(_PROCESSOR_LINES)]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:8]


def kernel_folder() -> Path:
    """`TDVRP_KERNEL_CACHE` moves it."""
    return Path(os.environ.get("TDVRP_KERNEL_CACHE") or cache_folder() / "kernels", source_hash())
