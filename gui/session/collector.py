"""Python's cycle collector, kept to the window's thread.

Left alone it runs on whichever thread allocates, and Qt crashes if a widget is destroyed on another than its own.
"""

from __future__ import annotations

import gc
from functools import cache

from PySide6.QtCore import QCoreApplication, QTimer

_INTERVAL_MS = 500
_is_sparing = False


@cache
def collect_only_here() -> QTimer:
    """For good. Call it before starting any other thread."""
    gc.disable()
    timer = QTimer(QCoreApplication.instance(), interval=_INTERVAL_MS)
    timer.timeout.connect(_collect_if_due)
    timer.start()
    return timer


def spare_the_window(is_sparing: bool) -> None:
    """Puts off full collections, each of which stalls the window for as long as drawing a large plan does."""
    global _is_sparing
    _is_sparing = is_sparing


def _collect_if_due() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    if counts[0] > limits[0]:
        generations = range(2 if _is_sparing else 3)
        gc.collect(max(generation for generation in generations if counts[generation] > limits[generation]))
