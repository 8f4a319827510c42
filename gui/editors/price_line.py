"""The price of a setting, found on request by planning the day with it and without."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from gui.editors.controls import Note, button, line_of
from gui.session.background import Job


class PriceLine(QWidget):
    """`prepare` gives the work, whose result is a sentence. `meaning` stands there until then."""

    def __init__(self, meaning: str, prepare: Callable[[], Callable[[Job], str]]) -> None:
        super().__init__()
        self._meaning, self._prepare = meaning, prepare
        self._job: Job | None = None
        self.note = Note()
        self.button = button("", "Plan the day with this setting and without, and compare", self._start_or_stop)
        layout = line_of(self.note, self.button, growing=self.note)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.reset()

    def reset(self) -> None:
        """Stops the work and forgets the price, which another setting makes untrue."""
        if self._job:
            self._job.cancel()
        self._job = None
        self.button.setText("Show the price")
        self.note.say(self._meaning)

    def _start_or_stop(self) -> None:
        if self._job:
            self.reset()
            return
        self._job = Job(self._prepare())
        self._job.progressed.connect(self._progress)
        self._job.succeeded.connect(self._succeed)
        self._job.failed.connect(self._fail)
        self.button.setText("Stop")
        self.note.say("Planning with it and without…")
        self._job.begin()

    def _progress(self, share: float) -> None:
        if self.sender() is self._job:
            self.note.say(f"Planning with it and without… {share:.0%}")

    def _succeed(self, price: str) -> None:
        if self.sender() is self._job:
            self.reset()
            self.note.say(price)

    def _fail(self, cause: str) -> None:
        if self.sender() is self._job:
            self.reset()
            self.note.say(cause, fault=True)
