"""The names and folders that the packaging scripts share. It needs no library."""

from __future__ import annotations

import re
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build" / "frozen", ROOT / "dist"
FOLDER, ICON = DIST / "tdvrp", BUILD / "tdvrp.ico"
NAME = "Pickup Route Planner"
VERSION = re.findall(r'__version__ = "(.+)"', (ROOT / "tdvrp" / "version.py").read_text(encoding="utf-8"))[0]
