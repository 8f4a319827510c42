"""How quickly a day under way answers: python -m benchmarks.today [--peer CHECKOUT] [SUPPLIERS ...]

It works the Today menu of the real window, on a made-up day of 2,000 and of 10,000 suppliers with 20 to a van. With
--peer, another checkout of the planner does the same after each. The CPU column is the window's own thread.
"""

from __future__ import annotations

import argparse
import contextlib
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchmarks.window import large_day, open_window, report, run_child, until_painted, wait_until

if TYPE_CHECKING:
    from PySide6.QtGui import QAction

_NOW = 10 * 60.0


def use_dialog(name: str, command: QAction, work: Callable[[Any], None], limit: float) -> None:
    """Opens a dialog of the menu, and hands it to `work` in place of a user."""
    from PySide6.QtWidgets import QDialog

    def stand_in(dialog: QDialog) -> int:
        until_painted(dialog.show)
        report(f"  {name}: the dialog opens", time.perf_counter() - started, time.thread_time() - cpu, limit)
        work(dialog)
        closed.extend((time.perf_counter(), time.thread_time()))
        return dialog.result()

    closed: list[float] = []
    QDialog.exec = stand_in  # type: ignore[method-assign, assignment]
    started, cpu = time.perf_counter(), time.thread_time()
    until_painted(command.trigger)
    report("    Accepted, until the window shows it", time.perf_counter() - closed[0], time.thread_time() - closed[1])


def answer(name: str, dialog: Any, limit: float, *typed: tuple[Any, str]) -> None:
    """Times a dialog from the end of the pause after typing until it shows the result."""
    for field, text in typed:
        field.setText(text)
    report(f"    {name}", *until_painted(dialog.refresh), limit=limit)
    if dialog.outcome is None:
        raise SystemExit(dialog.headline.text())


def measure(size: int) -> None:
    from tdvrp.replanning.advancing import advance

    window, limit = open_window(), 0.3 if size <= 2000 else 1.0
    document, today = window.document, window.today
    window.start()
    wait_until(lambda: window.preparation.is_ready)
    project = advance(large_day(size - 1), _NOW)  # The new order must not exceed the most that a day may have.
    report(f"Showing {size:,} suppliers under way", *until_painted(lambda: window.files.show_day(project)))

    def report_late(dialog: Any) -> None:
        dialog.van.setCurrentIndex(3)
        answer("It shows a delay", dialog, limit, (dialog.minutes, "20"))
        answer("It shows that delay at a later time", dialog, limit, (dialog.now, "10:20"))
        answer("It shows another delay", dialog, limit, (dialog.minutes, "45"))
        dialog.accept()

    def report_cancelled(dialog: Any) -> None:
        dialog.stop.setCurrentIndex(dialog.stop.findData(document.plan.routes[5].stops[-1]))
        answer("It shows the cancellation", dialog, limit)
        dialog.accept()

    def take_order(dialog: Any) -> None:
        answer("It shows the best places", dialog, limit, (dialog.position, "50.02, 0.03"), (dialog.weight, "50"))
        dialog.accept()

    def take_out(dialog: Any) -> None:
        dialog.van.setCurrentIndex(7)
        answer("It shows who loses their van", dialog, limit)
        dialog.accept()

    def slow_down(dialog: Any) -> None:
        answer("It shows the new times", dialog, limit, (dialog.extra, "10"))
        dialog.accept()

    def set_time(dialog: Any) -> None:
        answer("It shows where the vans are an hour on", dialog, limit, (dialog.now, "11:20"))
        dialog.accept()

    def replan(dialog: Any) -> None:
        started, cpu = time.perf_counter(), time.thread_time()
        stall = wait_until(lambda: dialog.outcome)
        report("    It shows the changes", time.perf_counter() - started, time.thread_time() - cpu, 8)
        report("    Longest stall meanwhile", stall, limit=0.2)
        dialog.accept()

    for name, command, work in (
        ("Van late", today.late, report_late),
        ("Stop cancelled", today.cancelled, report_cancelled),
        ("New order", today.new_order, take_order),
        ("Van out of service", today.out_of_service, take_out),
        ("Replan the rest", today.replan, replan),
        ("Traffic slower", today.traffic, slow_down),
        ("Set the time", today.set_time, set_time),
    ):
        wait_until(lambda: document.risk)
        use_dialog(name, command, work, limit)
    document.undo_stack.setClean()
    window.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[2000, 10_000])
    parser.add_argument("--peer", type=Path)
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    arguments, script = parser.parse_args(), Path(__file__).resolve()
    if arguments.child:
        measure(arguments.sizes[0])
        return
    # Run this way, the script imports the planner from the working folder.
    child = "-c", f"import runpy; runpy.run_path({str(script)!r}, run_name='__main__')", "--child"
    for size in arguments.sizes:
        for checkout in filter(None, (script.parents[1], arguments.peer)):
            print(f"{checkout!s:<62}{'ms':>9}{'CPU ms':>9}{'limit':>9}", flush=True)
            with contextlib.chdir(checkout):
                run_child("-c", "from tdvrp.solver.warm_up import warm_up; warm_up()")
                run_child(*child, str(size))


if __name__ == "__main__":
    main()
