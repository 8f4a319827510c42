"""The threads of a search, each with its worker."""

from __future__ import annotations

import math
import queue
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ALL_COMPLETED, FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.priority import give_way

Result = TypeVar("Result")
_POLL_SECONDS = 0.02


class WorkerPool:
    """Runs search tasks on a fixed set of threads.

    The calling thread only waits, so it is free to report progress and to notice Stop and Ctrl-C.
    """

    def __init__(
        self, day: PackedDay, size: int, budget: Budget, while_waiting: Callable[[], None], *, gives_way: bool = False
    ) -> None:
        self.size = size
        self._budget, self._while_waiting = budget, while_waiting
        self._workers = [SearchWorker(day) for _ in range(size)]
        self._idle: queue.SimpleQueue[SearchWorker] = queue.SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size, "search", give_way if gives_way else None)
        self._submitted: set[Future[Any]] = set()

    @property
    def steps(self) -> int:
        return sum(worker.steps for worker in self._workers)

    def close(self) -> None:
        self._set_halted(True)
        self._threads.shutdown(wait=False, cancel_futures=True)

    def together(
        self,
        tasks: Sequence[Callable[[SearchWorker], Result]],
        *,
        seconds: float = math.inf,
        whole: bool = False,
        race: bool = False,
    ) -> list[Result]:
        """Task i runs in worker i.

        Kernels halt after `seconds`; in a `race`, when the first task ends; and, unless `whole`, when time is up.
        """
        futures = [self._threads.submit(task, worker) for task, worker in zip(tasks, self._workers, strict=False)]
        deadline = time.perf_counter() + seconds
        while True:
            timeout = min(max(deadline - time.perf_counter(), 0.0), _POLL_SECONDS)
            done, running = wait(futures, timeout, FIRST_COMPLETED if race else ALL_COMPLETED)
            is_over = self._budget.is_stopped if whole else self._budget.is_cut_short
            if not running or is_over or (race and done) or time.perf_counter() >= deadline:
                break
            self._while_waiting()
        self._set_halted(True)
        wait(futures)
        self._set_halted(False)
        return [future.result() for future in futures]

    def submit(self, task: Callable[[SearchWorker], Result]) -> Future[Result]:
        """The task runs in whichever worker is free, so it must seed and load that."""

        def run() -> Result:
            worker = self._idle.get()
            try:
                return task(worker)
            finally:
                self._idle.put(worker)

        future = self._threads.submit(run)
        self._submitted = {future, *(one for one in self._submitted if not one.done())}
        return future

    def drop_submitted(self) -> None:
        """Ends the tasks that `submit` started. They hold workers, which `together` must have to itself."""
        self._set_halted(True)
        wait([future for future in self._submitted if not future.cancel()])
        self._set_halted(False)

    def first_done(self, futures: list[Future[Result]]) -> Future[Result] | None:
        """None if the search is cut short before any ends."""
        while not (done := wait(futures, min(self._budget.seconds_left, _POLL_SECONDS), FIRST_COMPLETED).done):
            if self._budget.is_cut_short:
                return None
            self._while_waiting()
        return done.pop()

    def _set_halted(self, halted: bool) -> None:
        for worker in self._workers:
            worker.set_halted(halted)
