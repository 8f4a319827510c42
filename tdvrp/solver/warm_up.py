"""Getting the kernels ready. The first time, a child process compiles them, so that this one stays responsive."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from tdvrp.errors import CancelledError
from tdvrp.folders import is_writable
from tdvrp.model import Depot, Point, Problem, Supplier
from tdvrp.solver.kernel_cache import kernel_folder, processor_hash

# A frozen program has no interpreter to start, so it is started again with this argument.
_COMPILE_ARGUMENT = "--compile-kernels"
_POLL_SECONDS = 0.05
_UNUSED_DAYS_KEPT = 30
_one_at_a_time = threading.Lock()
_loaded = threading.Event()


def is_compiled() -> bool:
    return _loaded.is_set() or _marker().exists()


def warm_up(should_stop: Callable[[], bool] | None = None) -> None:
    should_stop = should_stop or (lambda: False)
    while not _loaded.is_set():
        if should_stop():
            raise CancelledError
        if _one_at_a_time.acquire(timeout=_POLL_SECONDS):
            try:
                if not is_compiled() and is_writable(kernel_folder()):
                    _compile_in_child(should_stop)
                # If the child failed, or could not have saved its work, this compiles.
                load_kernels()
            finally:
                _one_at_a_time.release()


def compile_if_asked(arguments: Sequence[str]) -> bool:
    """For a frozen program's own arguments. The installer adds "all", for the kernels that few people use too."""
    if _COMPILE_ARGUMENT not in arguments[:1]:
        return False
    load_kernels()
    if "all" in arguments:
        from tdvrp.solver.paper import population

        population.load_kernels()
    return True


def load_kernels() -> None:
    """Calls each entry kernel once, which compiles it or loads it from the cache."""
    from tdvrp.solver.memetic.worker import SearchWorker
    from tdvrp.solver.packing.day import pack
    from tdvrp.solver.parameters import Parameters

    problem = Problem(depot=Depot(position=Point(0, 0)), suppliers=(Supplier(id="1", position=Point(0, 0)),))
    worker = SearchWorker(pack(problem, problem.suppliers, Parameters()))
    worker.load([])
    worker.anneal(1, 1.0, 1.0)
    worker.completed()
    _loaded.set()
    with contextlib.suppress(OSError):
        _marker().touch()
        _remove_old_versions()


def _marker() -> Path:
    """One folder may hold the kernels of several computers, on a stick or a share."""
    return kernel_folder() / f"compiled-{processor_hash()}"


def _remove_old_versions() -> None:
    for folder in kernel_folder().parent.glob("?" * 16):
        uses = [marker.stat().st_mtime for marker in folder.glob("compiled*")]
        if uses and time.time() - max(uses) > _UNUSED_DAYS_KEPT * 86_400:
            shutil.rmtree(folder, ignore_errors=True)


def _compile_in_child(should_stop: Callable[[], bool]) -> None:
    arguments = [_COMPILE_ARGUMENT] if getattr(sys, "frozen", False) else ["-m", __name__]
    try:
        child = subprocess.Popen(
            [sys.executable, *arguments],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "TDVRP_KERNEL_CACHE": str(kernel_folder().parent.resolve())},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return
    try:
        while child.poll() is None:
            time.sleep(_POLL_SECONDS)
            if should_stop():
                raise CancelledError
    finally:
        child.kill()
        child.wait()


if __name__ == "__main__":
    load_kernels()
