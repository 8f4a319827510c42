"""Progress and cancelling for the slow jobs of this package."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from tdvrp.errors import CancelledError

POLL_SECONDS = 0.05


@dataclass(frozen=True)
class ProgressToken:
    """`on_progress` gets what is being done, and the share of the whole job that is over."""

    on_progress: Callable[[str, float], None] | None = None
    should_stop: Callable[[], bool] | None = None
    start: float = 0.0
    end: float = 1.0

    def part(self, start: float, end: float) -> ProgressToken:
        """For a step that takes this stretch of the job."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def report(self, text: str, share: float) -> None:
        self.check()
        if self.on_progress:
            self.on_progress(text, self._overall(share))

    def check(self) -> None:
        if self.should_stop and self.should_stop():
            raise CancelledError("Cancelled. The day is unchanged.")

    def sleep(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            self.check()
            time.sleep(min(left, POLL_SECONDS))

    def _overall(self, share: float) -> float:
        return self.start + (self.end - self.start) * min(share, 1.0)


NO_PROGRESS = ProgressToken()
