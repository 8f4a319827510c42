"""Map extracts, prepared once and kept in the cache folder under a digest of their content."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tdvrp.errors import OutputError, bad_input
from tdvrp.folders import cache_folder
from tdvrp.model import LegTable
from tdvrp.roads.describe import map_name_and_key, map_source
from tdvrp.roads.osrm.graph import VEHICLES, build_graph, osrm_folder, profile_text, require_osrm, tool_path
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken

EXTRACT_ENDINGS = (".pbf", ".osm", ".osm.bz2")
_DRAFT = "draft-"
_ABANDONED_AFTER = 2 * 24 * 3600


@dataclass(frozen=True)
class PreparedMap:
    name: str
    key: str
    folder: Path

    @property
    def source(self) -> str:
        return map_source(self.name, self.key)

    @property
    def features_folder(self) -> Path:
        """Streets and addresses."""
        return self.folder / "features-2"

    def graph_folder(self, vehicle: str) -> Path:
        return self.folder / f"{vehicle}-{_recipe(vehicle)}"

    def can_route(self, vehicle: str) -> bool:
        return vehicle in VEHICLES and osrm_folder() is not None and self.graph_folder(vehicle).is_dir()


def maps_folder() -> Path:
    folder = cache_folder().absolute() / "maps"
    if sys.platform != "win32" or str(folder).isascii():
        return folder
    # There OSRM cannot open such a folder, whether by a relative name or by its short name.
    digest = hashlib.sha256(os.fsencode(folder)).hexdigest()[:12]
    return Path(os.environ.get("PROGRAMDATA", "C:\\ProgramData"), f"tdvrp-maps-{digest}")


def map_of(table: LegTable | None) -> PreparedMap | None:
    """The table's map, if the user has prepared it on this computer."""
    return map_named(table.source) if table and table.kind == "map" else None


def map_named(source: str) -> PreparedMap | None:
    name, key = map_name_and_key(source)
    prepared = PreparedMap(name, key, maps_folder() / key)
    return prepared if key and prepared.features_folder.is_dir() else None


def is_extract(path: str | os.PathLike[str]) -> bool:
    """By name, or failing that by content."""
    with contextlib.suppress(OSError, ValueError):
        return str(path).lower().endswith(EXTRACT_ENDINGS) or (Path(path).is_file() and bool(_extension(Path(path))))
    return False


def prepare_map(path: str | os.PathLike[str], vehicle: str, progress: ProgressToken = NO_PROGRESS) -> PreparedMap:
    """Does only what the cache lacks. A cancelled or failed step leaves nothing behind."""
    from tdvrp.roads.features import read_features

    if vehicle not in VEHICLES:
        raise bad_input(f'"{vehicle}" is no kind of vehicle.', f"Use {' or '.join(VEHICLES)}.")
    require_osrm()
    extract = Path(path)
    extension, key = _identify(extract, progress.part(0, 0.05))
    prepared = PreparedMap(extract.name, key, maps_folder() / key)
    try:
        _make(
            prepared.features_folder, lambda draft: read_features(extract, extension, draft, progress.part(0.05, 0.3))
        )
        _make(
            prepared.graph_folder(vehicle),
            lambda draft: build_graph(extract, extension, vehicle, draft, progress.part(0.3, 1)),
        )
    except OSError as error:
        raise OutputError(
            f"The map could not be prepared in {maps_folder()}. The system says: {error.strerror or error}. "
            "Free some space there, or set TDVRP_HOME to another folder."
        ) from error
    return prepared


def _identify(extract: Path, progress: ProgressToken) -> tuple[str, str]:
    if not os.path.isfile(extract):
        raise bad_input("There is no such file.", "Check the map's name and folder.", path=extract)
    try:
        if not (extension := _extension(extract)):
            raise bad_input("This is not an OpenStreetMap extract.", "Download an .osm.pbf file.", path=extract)
        digest, size = hashlib.sha256(), extract.stat().st_size
        with extract.open("rb") as file:
            while piece := file.read(2**22):
                progress.report("Checking the map", file.tell() / size)
                digest.update(piece)
    except OSError as error:
        raise bad_input(f"It cannot be read: {error.strerror}.", "Copy it to this computer.", path=extract) from error
    return extension, digest.hexdigest()[:16]


def _extension(extract: Path) -> str:
    with extract.open("rb") as file:
        start = file.read(1024)
    if b"OSMHeader" in start[:32]:
        return ".osm.pbf"
    if start.startswith(b"BZh") and start[4:10] == b"1AY&SY":
        return ".osm.bz2"
    return ".osm" if start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<") and b"<osm" in start else ""


@cache
def _recipe(vehicle: str) -> str:
    """Changes with the profile and with the build of OSRM, whose files no other build reads."""
    return hashlib.sha256(f"{tool_path('osrm-extract').stat().st_size} {profile_text(vehicle)}".encode()).hexdigest()[
        :8
    ]


def _make(folder: Path, fill: Callable[[Path], None]) -> None:
    """The folder appears whole or not at all, even when two programs prepare one map."""
    if folder.is_dir():
        return
    maps_folder().mkdir(parents=True, exist_ok=True)
    for old in maps_folder().glob(f"{_DRAFT}*"):
        with contextlib.suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(old)
    draft = Path(tempfile.mkdtemp(prefix=_DRAFT, dir=maps_folder()))
    try:
        fill(draft)
        folder.parent.mkdir(exist_ok=True)
        _rename(draft, folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _rename(draft: Path, folder: Path) -> None:
    """Windows refuses while a virus scanner, or a tool that has just ended, still holds a file."""
    for _ in range(50):
        with contextlib.suppress(OSError):
            draft.rename(folder)
        if folder.is_dir():
            return
        time.sleep(0.1)
    draft.rename(folder)
