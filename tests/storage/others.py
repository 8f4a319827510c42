"""Other people and other processes, as a file sees them."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path


def lock_elsewhere(path, *, age=0):
    """Ana has the file open on another computer, which last refreshed its lock `age` seconds ago."""
    lock = Path(f"{path}.lock")
    process = {"computer": "DESK-2", "pid": 4, "started": 1.0}
    lock.write_text(json.dumps({"user": "ana", "process": process, "since": "2020-03-02T08:15:00", "token": "t"}))
    make_older(lock, age)
    return lock


def make_older(path, seconds):
    os.utime(path, (time.time() - seconds,) * 2)


def stalled(script, path):
    """A process that has run `script` on `path` as far as `stall()`."""
    start = "import os, sys\npath = sys.argv[1]\nstall = lambda *_: (print(flush=True), sys.stdin.read())\n"
    command = [sys.executable, "-c", start + script, path]
    child = subprocess.Popen(command, cwd=Path(__file__).parents[2], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert child.stdout.readline()
    return child
