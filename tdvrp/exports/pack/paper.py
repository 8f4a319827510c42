"""Which paper this computer's region uses."""

from __future__ import annotations

import locale
import os
import re
import sys

PAPERS = ("A4", "Letter")
_LETTER_REGIONS = re.compile(r"[_-](US|CA|MX|PH|CL|CO|VE|PR|CR|GT|PA)\b")


def local_paper() -> str:
    return "Letter" if _LETTER_REGIONS.search(_region()) else "A4"


def _region() -> str:
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultLCID(), "")
    return os.environ.get("LC_ALL") or os.environ.get("LC_PAPER") or os.environ.get("LANG", "")
