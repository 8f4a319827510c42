"""Sets the planner up in .venv, the first time, and runs it. Needs only Python 3.11 or later, and pip.

python run.py [FILE]            open the planner
python run.py solve FILE ...    any command of tdvrp; see python run.py solve --help
python run.py test [ARGS]       run the tests
python run.py lint              check style and types
python run.py build             freeze the planner into dist/
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMMANDS = ("solve", "replan", "week", "close", "check", "compare", "learn-traffic", "gui", "--version", "--self-test")
# What Qt's wheels take from a Linux system, and the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def main(arguments: Sequence[str]) -> int:
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command == "lint":
        install("lint")
        checks = [("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",)]
        return max(run_module(check, ROOT) for check in checks)
    if command == "test":
        install_system_packages(QT_LIBRARIES)
        install("test")
        return run_module(["pytest", *arguments[1:]], ROOT)
    if command == "build":
        install_system_packages({**QT_LIBRARIES, **X11_LIBRARIES})
        install("build")
        return subprocess.call([PYTHON, ROOT / "packaging" / "build.py", *arguments[1:]])
    if command not in COMMANDS:
        command, arguments = "gui", ["gui", *arguments]
    if command in ("gui", "--self-test"):
        uses_x11 = os.environ.get("DISPLAY") and not os.environ.get("QT_QPA_PLATFORM")
        install_system_packages({**QT_LIBRARIES, **(X11_LIBRARIES if uses_x11 else {})})
    elif any(argument.lower().endswith(".pdf") for argument in arguments):
        install_system_packages(QT_LIBRARIES)
    install("")
    return run_module(["tdvrp", *arguments], Path.cwd())


def run_module(arguments: Sequence[str], folder: Path) -> int:
    # Ctrl-C is for the child, which may have a plan to write first.
    signal.signal(signal.SIGINT, lambda *_: None)
    return abs(subprocess.call([PYTHON, "-m", *arguments], cwd=folder))


def install(extra: str) -> None:
    """Does nothing while the pins are those that were last installed."""
    if not succeeds([PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 11))"]):
        create_venv()
    stamp, pins = VENV / f"installed-{extra or 'planner'}", fingerprint()
    if stamp.exists() and stamp.read_text(encoding="ascii") == pins:
        return
    tell(f"Installing the planner's libraries in {VENV}. This takes a few minutes, once.")
    has_pip = succeeds([PYTHON, "-m", "pip", "--version"])
    pip = [str(PYTHON), "-m", "pip"] if has_pip else [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    wanted = ["--quiet", "--constraint", "constraints.txt", "--editable", f".[{extra}]" if extra else "."]
    if subprocess.call([*pip, "--disable-pip-version-check", "install", *wanted], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed; pip says why above. Check the connection, and run this again.")
    for done in (stamp, VENV / "installed-planner"):
        done.write_text(pins, encoding="ascii")


def create_venv() -> None:
    # Debian's Python comes without ensurepip; the system's own pip then fills the environment.
    options = [] if importlib.util.find_spec("ensurepip") else ["--without-pip"]
    if subprocess.call([sys.executable, "-m", "venv", "--clear", *options, VENV], stdout=sys.stderr):
        sys.exit(f"{VENV} could not be made. Copy the planner to a folder that you may write to.")


def fingerprint() -> str:
    """An editable install remembers its folder, so a moved one needs installing again."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts", "gui-scripts")]
    return hashlib.sha256(ascii([ROOT, needs, (ROOT / "constraints.txt").read_bytes()]).encode()).hexdigest()


def install_system_packages(libraries: dict[str, str]) -> None:
    if sys.platform != "linux":
        return
    missing = [package for library, package in libraries.items() if not can_load(library)]
    if shutil.which("apt-get") and not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing.append("fonts-dejavu-core")
    if not missing:
        return
    command = ["apt-get", "install", "--yes", "--no-install-recommends", *missing]
    if os.geteuid() == 0 and shutil.which("apt-get"):
        tell(f"Installing what Qt needs from the system: {' '.join(missing)}")
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], env=environment, stdout=sys.stderr)
        if subprocess.call([*command, "-qq"], env=environment, stdout=sys.stderr) == 0:
            return
    sys.exit(f"Qt needs more system packages. On Debian or Ubuntu, run this and try again:\n  sudo {' '.join(command)}")


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def succeeds(command: Sequence[str | Path]) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The planner needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
