"""Kills saves at many moments, and leaves a folder for each: python -m tests.storage.killed_saves FOLDER

Each save runs in a fork of this process, which has no threads and has paid for its imports once.
"""

import os
import resource
import shutil
import signal
import sys
import time
from functools import partial
from itertools import count
from pathlib import Path

from tdvrp.storage.workspace import save_workspace
from tests.storage.small_workspace import before_and_after

STEP = 4096


def at_size(size):
    """The system ends the process in the write that takes any file past this size, even inside a commit."""
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def at_call(number):
    """Just after that many calls of SQLite and of the system's that change files."""
    calls = count(1)

    def watch(_, event, function):
        is_step = event == "c_return" and function.__name__ in ("execute", "executemany", "mkdir", "fsync", "replace")
        if is_step and getattr(function, "__self__", None).__class__ is not str and next(calls) == number:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.setprofile(watch)


def after_seconds(seconds):
    signal.setitimer(signal.ITIMER_REAL, seconds)


def survives(path, save, arm):
    if not (child := os.fork()):
        arm()
        save(path)
        os._exit(0)
    status = os.waitpid(child, 0)[1]
    assert os.WIFSIGNALED(status) or not status
    return not status


def main(folder):
    (old, new), names = before_and_after(), count()
    save_workspace(folder / "old.tdvrpw", old)
    save_workspace(folder / "new.tdvrpw", new)

    def attempt(kind, arm):
        path = folder / kind / str(next(names)) / "firm.tdvrpw"
        path.parent.mkdir(parents=True)
        if kind != "first":
            shutil.copy(folder / "old.tdvrpw", path)
        return survives(path, partial(save_workspace, workspace=new, backup=kind == "with backup"), arm)

    for kind in ("first", "later", "with backup"):
        for arm, step in ((at_size, STEP), (at_call, 1)):
            next(limit for limit in count(step, step) if attempt(kind, partial(arm, limit)))
        start = time.monotonic()
        attempt(kind, lambda: None)
        span = time.monotonic() - start
        for tenth in range(1, 10):
            attempt(kind, partial(after_seconds, span * tenth / 10))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
