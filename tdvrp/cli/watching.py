"""Progress on standard error, and Ctrl-C as a request to stop."""

from __future__ import annotations

import contextlib
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tdvrp.cli.terminal import one_line, warn

_SECONDS_BETWEEN_LINES = 5.0


@dataclass(frozen=True)
class Watcher:
    """Shows a job and hears Ctrl-C. `show(text, fraction)` takes None for a job of unknown length."""

    show: Callable[[str, float | None], None]
    should_stop: Callable[[], bool]


@contextlib.contextmanager
def watching() -> Iterator[Watcher]:
    """A bar in a terminal, and an occasional line in a log. A second Ctrl-C interrupts as usual."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    with _stop_request() as should_stop, _bar() if is_terminal else _lines() as show:
        yield Watcher(show, should_stop)


def compile_kernels(watcher: Watcher) -> None:
    from tdvrp.solver.warm_up import is_compiled, warm_up

    if not is_compiled():
        watcher.show("Compiling the search (first run only, under a minute)", None)
    warm_up(watcher.should_stop)


@contextlib.contextmanager
def _stop_request() -> Iterator[Callable[[], bool]]:
    presses = 0

    def on_interrupt(*_: object) -> None:
        nonlocal presses
        presses += 1
        if presses > 1:
            raise KeyboardInterrupt

    with contextlib.ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, on_interrupt))
        yield lambda: presses > 0


@contextlib.contextmanager
def _bar() -> Iterator[Callable[[str, float | None], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    text_column = TextColumn("{task.description}", markup=False, table_column=Column(ratio=1, no_wrap=True))
    columns = BarColumn(bar_width=16), TaskProgressColumn(), text_column
    with Progress(*columns, console=Console(stderr=True), transient=True, expand=True, redirect_stdout=False) as bar:
        endless, measured = bar.add_task("", total=None, visible=False), bar.add_task("", total=1, visible=False)

        def show(text: str, fraction: float | None) -> None:
            bar.update(endless, description=one_line(text), visible=fraction is None)
            bar.update(measured, description=one_line(text), visible=fraction is not None, completed=fraction or 0)

        yield show


@contextlib.contextmanager
def _lines() -> Iterator[Callable[[str, float | None], None]]:
    due = 0.0

    def show(text: str, fraction: float | None) -> None:
        nonlocal due
        if fraction is None:
            warn(text)
        elif time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_LINES
            warn(f"{fraction:4.0%}  {one_line(text)}")

    yield show
