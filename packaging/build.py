"""Freezes the planner into dist/tdvrp for this platform: python packaging/build.py

On Windows it then makes the portable zip and the installer, as packaging/wrap.py does.
"""

from __future__ import annotations

import argparse
import importlib.util
import shutil
import subprocess
import sys

from product import BUILD, DIST, FOLDER, PACKAGING, ROOT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder-only", action="store_true", help="make neither the zip nor the installer")
    options = parser.parse_args()
    if not all(map(importlib.util.find_spec, ("PyInstaller", "PySide6", "numba"))):
        # That installs them in .venv, and runs this again from there.
        return subprocess.call([sys.executable, ROOT / "run.py", "build", *sys.argv[1:]])
    freeze()
    if sys.platform == "win32" and not options.folder_only:
        import wrap

        wrap.main()
    return 0


def freeze() -> None:
    from PyInstaller.__main__ import run

    if importlib.util.find_spec("osrm") is None:
        sys.exit("The build ships OSRM, which needs Python 3.12 or later. Build with that.")
    folders = ["--distpath", str(DIST), "--workpath", str(BUILD)]
    run([str(PACKAGING / "tdvrp.spec"), "--noconfirm", "--log-level", "WARN", *folders])
    # PyInstaller puts all data under _internal, where nobody would look for these.
    shutil.copyfile(ROOT / "LICENSE", FOLDER / "LICENSE.txt")
    shutil.copyfile(BUILD / "notices.txt", FOLDER / "THIRD-PARTY-NOTICES.txt")
    (FOLDER / "samples").mkdir()
    for pattern in ("*.csv", "*.tdvrp"):
        for sample in (ROOT / "resources" / "samples").glob(pattern):
            shutil.copyfile(sample, FOLDER / "samples" / sample.name)
    print(f"Built {FOLDER}")


if __name__ == "__main__":
    sys.exit(main())
