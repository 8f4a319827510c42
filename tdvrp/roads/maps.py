"""Map extracts, prepared once and kept in the cache folder under a digest of their content."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tdvrp.errors import Fault, InputError, OutputError, bad_input
from tdvrp.folders import cache_folder, new_folder
from tdvrp.model import LegTable, Point
from tdvrp.roads.describe import map_name_and_key, map_source
from tdvrp.roads.extracts.area import Area, area_around
from tdvrp.roads.extracts.file import PBF, Extract, identify
from tdvrp.roads.extracts.room import require_disk, require_room
from tdvrp.roads.extracts.towns import towns_of, write_towns
from tdvrp.roads.osrm.embedded import EmbeddedRouter
from tdvrp.roads.osrm.graph import VEHICLES, build_graph, copy_file, osrm_folder, profile_text, require_osrm, tool_path
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken

_DRAFT = "draft-"
_ABANDONED_AFTER = 2 * 24 * 3600
_ORIGIN = "origin.json"


class NoAreaError(InputError):
    """A large map cannot be cut, since nothing says where the day lies."""


class Origin(NamedTuple):
    """The extract from which a map was made, and the `area` that was cut out of it, if any."""

    extract: Extract
    area: Area | None


@dataclass(frozen=True)
class PreparedMap:
    """A whole small extract, or an area of a large one."""

    name: str
    key: str
    folder: Path

    @property
    def source(self) -> str:
        return map_source(self.name, self.key)

    @property
    def extract_folder(self) -> Path:
        """The map's own copy, from which a graph for another vehicle is built."""
        return self.folder / "extract"

    @property
    def features_folder(self) -> Path:
        """Streets and addresses."""
        return self.folder / "features-2"

    def graph_folder(self, vehicle: str) -> Path:
        return self.folder / f"{vehicle}-{_recipe(vehicle)}"

    def can_route(self, vehicle: str) -> bool:
        return vehicle in VEHICLES and osrm_folder() is not None and self.graph_folder(vehicle).is_dir()

    def router(self, vehicle: str) -> EmbeddedRouter:
        return EmbeddedRouter(self.graph_folder(vehicle), self.source, vehicle)

    def origin(self) -> Origin | None:
        try:
            path, extension, key, area = json.loads((self.extract_folder / _ORIGIN).read_bytes())
            return Origin(Extract(Path(path), extension, key, bool(area)), Area(*area) if area else None)
        except (OSError, ValueError, TypeError):
            return None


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


def prepare_map(
    path: str | os.PathLike[str],
    vehicle: str,
    progress: ProgressToken = NO_PROGRESS,
    *,
    points: Sequence[Point] = (),
    addresses: Sequence[str] = (),
) -> PreparedMap:
    """The map, ready for routing. A large one is cut to the area of these points and of these addresses' towns.

    It does only what the cache lacks. A cancelled or failed step leaves nothing behind.
    """
    _require_vehicle(vehicle)
    extract, area = identify(path, progress.part(0, 0.05)), None
    if extract.is_large:
        points = _with_towns(extract, points, addresses, progress.part(0.05, 0.15))
        if not points:
            remedy = "Add the town to the depot's address, or give its coordinates."
            raise NoAreaError([Fault(cause="The day's addresses name no town of this map.", remedy=remedy)], path)
        area = _area_of_cut(extract, points) or area_around(points)
    return _prepare(extract, area, vehicle, progress.part(0.15 if area else 0.05, 1))


def widened(
    prepared: PreparedMap, vehicle: str, progress: ProgressToken, points: Sequence[Point], addresses: Sequence[str] = ()
) -> PreparedMap:
    """This map if it covers the day, else another area of its extract, ready for routing.

    If that needs the extract, and the file has gone, the map stays as it is.
    """
    if (origin := prepared.origin()) and origin.area:
        extract, is_at_hand = origin.extract, os.path.isfile(origin.extract.path)
        if is_at_hand or _towns_folder(extract).is_dir():
            points = _with_towns(extract, points, addresses, progress.part(0, 0.1))
        if points and not origin.area.holds(area_around(points, 0.5)):
            if area := _area_of_cut(extract, points):
                return _prepare(extract, area, vehicle, progress.part(0.1, 1))
            if is_at_hand:
                return prepare_map(extract.path, vehicle, progress.part(0.1, 1), points=points)
    prepare_graph(prepared, vehicle, progress.part(0.1, 1))
    return prepared


def prepare_graph(prepared: PreparedMap, vehicle: str, progress: ProgressToken) -> None:
    def build(draft: Path) -> None:
        if (copy := next(prepared.extract_folder.glob("map.*"), None)) is None:
            raise bad_input(f"The prepared map {prepared.name} is incomplete.", "Choose the map again.")
        require_room(prepared.name, copy.stat().st_size, copy.name.removeprefix("map"), draft)
        build_graph(copy, prepared.name, vehicle, draft, progress)

    _require_vehicle(vehicle)
    _make(prepared.graph_folder(vehicle), build)


def _require_vehicle(vehicle: str) -> None:
    if vehicle not in VEHICLES:
        raise bad_input(f'"{vehicle}" is no road profile.', f"Use {' or '.join(VEHICLES)}.")
    require_osrm()


def _prepare(extract: Extract, area: Area | None, vehicle: str, progress: ProgressToken) -> PreparedMap:
    key = hashlib.sha256(f"{extract.key} {list(area)}".encode()).hexdigest()[:16] if area else extract.key
    prepared = PreparedMap(extract.path.name, key, maps_folder() / key)
    copy, copied = prepared.extract_folder / f"map{extract.extension}", 0.5 if area else 0.02

    def take(draft: Path) -> None:
        from tdvrp.roads.extracts.cutting import cut

        if area:
            require_disk(prepared.name, extract.path.stat().st_size // 10, draft)
            cut(extract.path, area, draft / f"map{PBF}", progress.part(0, copied))
        else:
            require_room(prepared.name, extract.path.stat().st_size, extract.extension, draft)
            copy_file(extract.path, draft / copy.name, progress)
        origin = [str(extract.path.absolute()), extract.extension, extract.key, area]
        (draft / _ORIGIN).write_text(json.dumps(origin), encoding="ascii")

    def read(draft: Path) -> None:
        from tdvrp.roads.features import read_features

        require_room(prepared.name, copy.stat().st_size, extract.extension, draft)
        read_features(copy if area else extract.path, extract.extension, draft, progress.part(copied, copied + 0.2))

    _make(prepared.extract_folder, take)
    _make(prepared.features_folder, read)
    prepare_graph(prepared, vehicle, progress.part(copied + 0.2, 1))
    return prepared


def _area_of_cut(extract: Extract, points: Sequence[Point]) -> Area | None:
    """The smallest area that is already cut out of this extract, and has enough margin around the points."""
    needed = area_around(points, 0.5)
    origins = (PreparedMap("", "", folder).origin() for folder in maps_folder().glob("*"))
    areas = [one.area for one in origins if one and one.extract.key == extract.key and one.area]
    fitting = [area for area in areas if area.holds(needed)]
    return min(fitting, key=lambda area: (area.east - area.west) * (area.north - area.south), default=None)


def _towns_folder(extract: Extract) -> Path:
    return maps_folder() / extract.key / "towns-1"


def _with_towns(
    extract: Extract, points: Sequence[Point], addresses: Sequence[str], progress: ProgressToken
) -> list[Point]:
    if not addresses:
        return list(points)
    _make(_towns_folder(extract), lambda draft: write_towns(extract.path, draft, progress))
    return [*points, *towns_of(addresses, _towns_folder(extract), list(points))]


@cache
def _recipe(vehicle: str) -> str:
    """A digest of the profile and of the build of OSRM, whose files no other build reads."""
    recipe = f"{tool_path('osrm-extract').stat().st_size} {profile_text(vehicle)}"
    return hashlib.sha256(recipe.encode()).hexdigest()[:8]


def _make(folder: Path, fill: Callable[[Path], None]) -> None:
    """Fills a folder that is missing. It appears whole or not at all, even when two programs prepare one map."""
    if folder.is_dir():
        return
    try:
        _delete_abandoned_drafts()
        draft = new_folder(maps_folder(), _DRAFT)
        try:
            fill(draft)
            folder.parent.mkdir(exist_ok=True)
            _rename(draft, folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise OutputError(
            f"The map could not be prepared in {maps_folder()}. The system says: {error.strerror or error}. "
            "Check that you may write there and that it has free space, or set TDVRP_HOME to another folder."
        ) from error


def _delete_abandoned_drafts() -> None:
    for old in maps_folder().glob(f"{_DRAFT}*"):
        with contextlib.suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(old)


def _rename(draft: Path, folder: Path) -> None:
    """Windows refuses while a virus scanner, or a tool that has just ended, still holds a file."""
    for _ in range(50):
        with contextlib.suppress(OSError):
            draft.rename(folder)
        if folder.is_dir():
            return
        time.sleep(0.1)
    draft.rename(folder)
