"""Wraps a Windows build in dist/tdvrp as a portable zip and an installer: python packaging/wrap.py

It runs on any platform that has NSIS.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from product import BUILD, DIST, FOLDER, ICON, NAME, PACKAGING, VERSION


def main() -> None:
    if not (FOLDER / "tdvrp-planner.exe").is_file():
        sys.exit(f"{FOLDER} holds no Windows build. Run packaging/build.py on Windows, or packaging/wine.sh.")
    print("Made", shutil.make_archive(str(DIST / f"tdvrp-{VERSION}-portable"), "zip", DIST, FOLDER.name))
    print("Made", make_installer())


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
        # NSIS for Windows makes only 32-bit installers, and a plain 64-bit Wine runs none.
        "TARGET": "x86-unicode" if sys.platform == "win32" else "amd64-unicode",
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    if subprocess.call([makensis, "-V2", *defines, PACKAGING / "installer.nsi"]):
        sys.exit("The installer could not be made; NSIS says why above.")
    return installer


if __name__ == "__main__":
    main()
