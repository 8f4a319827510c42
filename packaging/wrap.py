"""Wraps a Windows build in dist/tdvrp as a portable zip and an installer: python packaging/wrap.py

It runs on any platform that has NSIS, and signs all that it wraps if signing.py has a command.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import signing
from product import BUILD, DIST, FOLDER, ICON, NAME, PACKAGING, VERSION

# NSIS for Windows makes only 32-bit installers, and a plain 64-bit Wine runs none.
_TARGET = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"


def main() -> None:
    if not (FOLDER / "tdvrp-planner.exe").is_file():
        sys.exit(f"{FOLDER} holds no Windows build. Run packaging/build.py on Windows, or packaging/wine.sh.")
    signing.sign(signing.code_in(FOLDER))
    print("Made", shutil.make_archive(str(DIST / f"tdvrp-{VERSION}-portable"), "zip", DIST, FOLDER.name))
    print("Made", make_installer())
    if not signing.is_set_up():
        print(f"Nothing is signed, so Smart App Control will block it. To sign, set {signing.VARIABLE}.")


def make_installer() -> Path:
    usual_folder = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual_folder)
    if makensis is None:
        sys.exit("The installer needs NSIS 3. Install it, then run packaging/wrap.py.")
    installer = DIST / f"tdvrp-{VERSION}-setup.exe"
    # By name, since the user may have saved days of their own beside them.
    removal = BUILD / "remove-samples.nsh"
    lines = [f'Delete "$INSTDIR\\samples\\{sample.name}"\n' for sample in sorted((FOLDER / "samples").iterdir())]
    removal.write_text("".join(lines), encoding="utf-8")
    values = {
        "SAMPLE_REMOVAL": removal,
        "NAME": NAME,
        "VERSION": VERSION,
        "FILES": FOLDER / "*",
        "ICON": ICON,
        "OUTPUT": installer,
        "KILOBYTES": sum(path.stat().st_size for path in FOLDER.rglob("*")) // 1024,
        "TARGET": _TARGET,
    }
    environment = dict(os.environ)
    if signing.is_set_up():
        values |= {"PYTHON": sys.executable, "SIGNING": PACKAGING / "signing.py"}
        environment["NSISDIR"] = str(_nsis_with_signed_plugins(makensis))
    defines = [f"-D{name}={value}" for name, value in values.items()]
    if subprocess.call([makensis, "-V2", *defines, PACKAGING / "installer.nsi"], env=environment):
        sys.exit("The installer could not be made; NSIS says why above.")
    signing.sign([installer])
    return installer


def _nsis_with_signed_plugins(makensis: str) -> Path:
    """A copy of NSIS's own folder. An installer unpacks its plug-ins and loads them, so they are judged too."""
    facts = subprocess.run([makensis, "-HDRINFO"], capture_output=True, text=True).stdout
    if (found := re.search(r"NSISDIR=([^,\n]+)", facts)) is None:
        sys.exit("NSIS does not say where its plug-ins are, so they cannot be signed. Install NSIS 3.08 or later.")
    copy = BUILD / "nsis"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(found[1], copy)
    signing.sign(signing.code_in(copy / "Plugins" / _TARGET))
    return copy


if __name__ == "__main__":
    main()
