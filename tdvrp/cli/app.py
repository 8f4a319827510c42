"""Puts the commands together, and turns every ending into an exit status."""

from __future__ import annotations

import contextlib
import importlib
import os
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated

import typer

from tdvrp.cli.check import check
from tdvrp.cli.close import close
from tdvrp.cli.compare import compare
from tdvrp.cli.flags import with_flags
from tdvrp.cli.learn import learn_traffic
from tdvrp.cli.replan import replan
from tdvrp.cli.solve import solve
from tdvrp.cli.terminal import prepare_streams, say, warn
from tdvrp.cli.week import week
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.folders import data_folder
from tdvrp.version import __version__

UNEXPECTED, BAD_INPUT, INTERRUPTED = 1, 2, 130

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"tdvrp {__version__}")
        raise typer.Exit


def _test_self(wanted: bool) -> None:
    if wanted:
        _open_window(["--self-test"])


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
    self_test: Annotated[
        bool, typer.Option("--self-test", callback=_test_self, help="Open the window, plan a sample and write a PDF.")
    ] = False,
) -> None:
    """Plans supplier pickup routes around opening hours and rush-hour traffic."""


def gui(file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="A file to open.")] = None) -> None:
    """Open the planner's window."""
    _open_window([file] if file else [])


def _open_window(arguments: list[str]) -> None:
    has_screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform == "linux" and not has_screen:
        raise PlannerError("There is no screen to open the window on. Use a desktop, or plan with tdvrp solve.")
    try:
        # By name: the window depends on this package, and never the reverse.
        window = importlib.import_module("gui.app")
    except ImportError as error:
        raise PlannerError(f"The window cannot be loaded: {error}. Install what is missing.") from error
    raise typer.Exit(window.main(arguments) or 0)


for command in (solve, replan, week, close, check, compare, learn_traffic, gui):
    app.command()(with_flags(command))


def run(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    try:
        app(args=list(sys.argv[1:] if argv is None else argv), prog_name="tdvrp")
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else int(ending.code is not None)
    except CancelledError:
        warn("Stopped before there was a result.")
        return INTERRUPTED
    except PlannerError as error:
        warn(f"Error: {error}")
        return BAD_INPUT
    except MemoryError:
        warn("Error: the computer ran out of memory. Close other programs, or split the day.")
        return UNEXPECTED
    except Exception as error:
        warn(f"Error: the planner failed unexpectedly ({type(error).__name__}: {error}).{_log_failure()}")
        return UNEXPECTED
    return 0


def _log_failure() -> str:
    path = data_folder() / "command-line-error.log"
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"tdvrp {__version__}\n{traceback.format_exc()}", encoding="utf-8", errors="replace")
        return f" Please report it, with {path}."
    return ""
