"""Gets the search ready in the background, so that the first press of Plan need not wait for it."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal

from gui.session.background import Job


class Preparation(QObject):
    """`is_compiling` only on the first run; later ones just load what was compiled, and say nothing."""

    changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_compiling = False
        self.is_ready = False

    def begin(self) -> None:
        from tdvrp.solver.warm_up import is_compiled, warm_up

        self.is_compiling = not is_compiled()
        job = Job(lambda job: warm_up(job.cancelled))
        job.failed.connect(self.failed)
        job.finished.connect(self._end)
        job.begin()
        self.changed.emit()

    def _end(self) -> None:
        self.is_compiling, self.is_ready = False, True
        self.changed.emit()
