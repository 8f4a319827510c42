import os
import subprocess
import sys

import platformdirs

TIMEOUT = 280


def users_environment(home=None, **more):
    """Nothing of the tests' own set-up, and the real screen if there is one."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("TDVRP_", "QT_", "PYTHON"))}
    if sys.platform == "linux" and not kept.get("DISPLAY"):
        kept["QT_QPA_PLATFORM"] = "offscreen"
    return kept | ({"TDVRP_HOME": str(home)} if home else {}) | more


def launch(folder, name, *arguments, home, cwd):
    command = [folder / (name + ".exe" * (sys.platform == "win32")), *arguments]
    options = {"capture_output": True, "encoding": "utf-8", "errors": "replace", "stdin": subprocess.DEVNULL}
    return subprocess.run(command, cwd=cwd, env=users_environment(home), timeout=TIMEOUT, **options)


def data_folder(home):
    return home / "data" if home else platformdirs.user_data_path("tdvrp", appauthor=False)


def compiled_files(home):
    cache = home / "cache" if home else platformdirs.user_cache_path("tdvrp", appauthor=False)
    return snapshot(cache / "kernels", "*.nb[ic]")


def snapshot(folder, pattern="*"):
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern)}
