"""The licences of whatever was frozen, taken from the installed libraries."""

from __future__ import annotations

import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from product import NAME, PACKAGING

_OWN = ("tdvrp", "gui", "resources")
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|third.party)", re.IGNORECASE)
# Their wheels carry no licence text.
_QT = ("pyside6-essentials", "shiboken6")
_QT_NOTICE = """\
Qt and Qt for Python, copyright The Qt Company Ltd. and other contributors, are used unchanged under the GNU Lesser
General Public License, version 3, which is at the end of this file. They are separate libraries in the folder
_internal, and you may replace them. Their source is at https://code.qt.io/, and the notices of the code that Qt itself
includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html."""


def notices(modules: Iterable[str]) -> str:
    """`modules` are top-level names. Refuses a library whose licence it cannot find."""
    owners = metadata.packages_distributions()
    names = {name for module in set(modules).difference(_OWN) for name in owners.get(module, ())}
    sections = [(f"Python {sys.version.split()[0]}", _python_licence())]
    # PyInstaller's launcher is part of each program.
    sections += map(_section, sorted({*names, "pyinstaller"}, key=str.lower))
    sections += [(path.stem, _text(path)) for path in sorted((PACKAGING / "licences").iterdir(), reverse=True)]
    rule = "=" * 100
    body = (f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in sections)
    return "\n".join([f"{NAME} includes the following software.\n", *body])


def _section(name: str) -> tuple[str, str]:
    library = metadata.distribution(name)
    title = f"{library.name} {library.version}"
    if name.lower().replace("_", "-") in _QT:
        return title, _QT_NOTICE
    own_files = (file for file in library.files or () if file.parts[0].endswith(".dist-info"))
    texts = [_text(Path(file.locate())) for file in own_files if _LICENCE_FILE.search(file.name)]
    if not texts:
        sys.exit(f"{title} has no licence file. Leave it out in tdvrp.spec, or give its licence in notices.py.")
    return title, "\n\n".join(dict.fromkeys(texts))


def _python_licence() -> str:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return _text(path)
    sys.exit("This Python has no LICENSE.txt to ship. Build with one from python.org.")


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
