"""The licences of whatever was frozen, taken from the installed libraries, and from licences/ where they lack them."""

from __future__ import annotations

import json
import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

from product import NAME, PACKAGING

_OWN = ("tdvrp", "gui", "resources")
_LAUNCHER = ("pyinstaller",)  # part of each program
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|third.party)", re.IGNORECASE)
# Their wheels carry no licence text.
_QT = ("pyside6-essentials", "shiboken6")
_QT_NOTICE = """\
Qt and Qt for Python, copyright The Qt Company Ltd. and other contributors, are used unchanged under the GNU Lesser
General Public License, version 3, which is at the end of this file. They are separate libraries in the folder
_internal, and you may replace them. Their source is at https://code.qt.io/, and the notices of the code that Qt itself
includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html."""
_LICENCES = PACKAGING / "licences"
# What these wheels have compiled in, without its licence. Each name is a file in licences/libraries.
COMPILED_IN = {
    "highspy": "pybind11",
    "osmium": "bzip2 Expat libosmium LZ4 protozero pybind11 zlib",
    "osrm-bindings": "Boost bzip2 Expat FlatBuffers fmt libarchive liblzma libosmium Lua LZ4 nanobind oneTBB OpenSSL "
    "protozero RapidJSON robin-map sol2 vtzero zlib Zstandard",
    "python-calamine": "Rust",
}
_UNDER_APACHE = "Used under the Apache License, version 2.0, which is at the end of this file."
# Crates of pydantic-core, which the command line's library needs. Their own licence files are not at hand, so each is
# credited to the authors in the wheel's bill of materials, under the standard text of its licence.
_STANDARD_TERMS = {
    "MIT": "aho-corasick bitvec funty jiter lru radium speedate strum strum_macros synstructure tap wyz zmij",
    "Unicode-3.0": "icu_collections icu_locid icu_locid_transform icu_locid_transform_data icu_normalizer "
    "icu_normalizer_data icu_properties icu_properties_data icu_provider icu_provider_macros litemap tinystr writeable "
    "yoke yoke-derive zerofrom zerofrom-derive zerovec zerovec-derive",
    "Zlib": "foldhash",
}


def notices(modules: Iterable[str]) -> str:
    """`modules` are top-level names. Refuses a library whose licence it cannot find."""
    owners = metadata.packages_distributions()
    names = {name for module in set(modules).difference(_OWN) for name in owners.get(module, ())}
    sections = [(f"Python {sys.version.split()[0]}", _python_licence())]
    sections += map(_section, sorted({*names, *_LAUNCHER}, key=str.lower))
    sections += _compiled_in(names)
    sections += (crate for name in sorted(names) for crate in _crates(name))
    sections += [(path.stem, _text(path)) for path in sorted(_LICENCES.glob("*.txt"), reverse=True)]
    rule = "=" * 100
    body = (f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in sections)
    return "\n".join([f"{NAME} includes the following software.\n", *body])


def _section(name: str) -> tuple[str, str]:
    library = metadata.distribution(name)
    title = f"{library.name} {library.version}"
    if _normal(name) in _QT:
        return title, _QT_NOTICE
    own_files = (file for file in library.files or () if file.parts[0].endswith(".dist-info"))
    texts = [_text(Path(file.locate())) for file in own_files if _LICENCE_FILE.search(file.name)]
    if not texts:
        sys.exit(f"{title} has no licence file. Leave it out in tdvrp.spec, or give its licence in notices.py.")
    return title, "\n\n".join(dict.fromkeys(texts))


def _compiled_in(names: Iterable[str]) -> list[tuple[str, str]]:
    hosts: dict[str, list[str]] = {}
    for name in sorted(map(_normal, names)):
        for library in COMPILED_IN.get(name, "").split():
            hosts.setdefault(library, []).append(name)
    return [
        (f"{library} (in {', '.join(hosts[library])})", _text(_LICENCES / "libraries" / f"{library}.txt"))
        for library in sorted(hosts, key=str.lower)
    ]


def _crates(name: str) -> Iterator[tuple[str, str]]:
    """The Rust crates that a wheel's own bill of materials lists, less those that only build it."""
    for file in metadata.distribution(name).files or ():
        if file.parent.name == "sboms" and file.name.endswith(".cyclonedx.json"):
            for crate in json.loads(_text(Path(file.locate())))["components"]:
                if crate.get("purl", "").startswith("pkg:cargo/") and crate.get("scope") != "excluded":
                    yield f"{crate['name']} {crate['version']} (in {_normal(name)})", crate_licence(crate)


def crate_licence(crate: dict[str, Any]) -> str:
    """Apache's, where the crate may be used under that alone. Any other must be listed, or in licences/crates."""
    terms = " AND ".join(licence.get("expression", "") for licence in crate.get("licenses", ()))
    choices, authors = [] if " AND " in terms else re.split(r"\s+OR\s+", terms), crate.get("author")
    if "Apache-2.0" in choices:
        return f"By {authors or 'its contributors'}.\n{_UNDER_APACHE}"
    for licence in choices:
        if crate["name"] in _STANDARD_TERMS.get(licence, "").split():
            return f"By {authors or 'its contributors'}.\nUsed under the {licence} licence, at the end of this file."
    if not (path := _LICENCES / "crates" / f"{crate['name']}.txt").is_file():
        sys.exit(f"The crate {crate['name']} ({terms}) has no licence text. Copy that to {path}.")
    return _text(path)


def _normal(name: str) -> str:
    return name.lower().replace("_", "-")


def _python_licence() -> str:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return _text(path)
    sys.exit("This Python has no LICENSE.txt to ship. Build with one from python.org.")


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
