"""Slow work kept off the window's thread."""

from __future__ import annotations

import contextvars
import logging
import threading
from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QThread, Signal

from gui.session.collector import collect_only_here
from tdvrp.errors import CancelledError, PlannerError

_running: set[Job] = set()


class Job(QThread):
    """Runs `work(job)`, which should poll `job.cancelled` and may emit `job.progressed`.

    Connect the signals to methods of a QObject, so that they arrive on the window's thread.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(str)

    def __init__(self, work: Callable[[Job], object]) -> None:
        super().__init__()
        self._work = work
        self._context = contextvars.copy_context()  # carries the regional format
        self._cancel = threading.Event()
        self.finished.connect(self._forget)

    def begin(self) -> None:
        # Qt aborts the program if a running thread's object is collected.
        _running.add(self)
        collect_only_here()
        self.start()

    def cancel(self) -> None:
        self._cancel.set()

    def cancelled(self) -> bool:
        return self._cancel.is_set()

    def run(self) -> None:
        try:
            result = self._context.run(self._work, self)
        except CancelledError:
            return
        except PlannerError as error:
            self.failed.emit(str(error))
        except Exception as error:
            logging.getLogger(__name__).exception("A background job failed")
            self.failed.emit(f"Something unexpected went wrong ({type(error).__name__}). Your day is unchanged.")
        else:
            self.succeeded.emit(result)

    def _forget(self) -> None:
        self.wait()
        _running.discard(self)


def stop_all_jobs() -> None:
    """Cancels every job and waits for it, as the program must before it ends."""
    # Handing over a job's result, or a timer that has come due meanwhile, may begin another.
    while jobs := list(_running):
        for job in jobs:
            job.cancel()
        for job in jobs:
            job.wait()
        QCoreApplication.processEvents()
