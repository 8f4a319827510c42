"""Tells an extract by its content, and names it by a digest of that."""

from __future__ import annotations

import contextlib
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from tdvrp.errors import InputError, bad_input
from tdvrp.folders import cache_folder
from tdvrp.roads.progress import ProgressToken

EXTRACT_ENDINGS = (".pbf", ".osm", ".osm.bz2")
PBF = ".osm.pbf"
# Bytes. A larger extract is cut to the day's area.
LARGEST_WHOLE = 20 * 2**20


@dataclass(frozen=True)
class Extract:
    path: Path
    extension: str
    key: str
    is_large: bool


def is_extract(path: str | os.PathLike[str]) -> bool:
    """By name, or failing that by content."""
    with contextlib.suppress(OSError, ValueError):
        return str(path).lower().endswith(EXTRACT_ENDINGS) or (Path(path).is_file() and bool(_extension(Path(path))))
    return False


def identify(name: str | os.PathLike[str], progress: ProgressToken) -> Extract:
    path = Path(name)
    if not os.path.isfile(path):
        raise bad_input("There is no such file.", "Check the map's name and folder.", path=path)
    try:
        if not (extension := _extension(path)):
            raise bad_input("This is not an OpenStreetMap extract.", "Download an .osm.pbf file.", path=path)
        is_large = extension == PBF and path.stat().st_size > LARGEST_WHOLE
        return Extract(path, extension, _kept_digest(path, progress) if is_large else _digest(path, progress), is_large)
    except OSError as error:
        raise bad_input(f"It cannot be read: {error.strerror}.", "Copy it to this computer.", path=path) from error


def damaged(path: Path, error: Exception) -> InputError:
    return bad_input(f"The map is damaged or cut short ({error}).", "Download it again.", path=path)


def _digest(path: Path, progress: ProgressToken) -> str:
    digest, size = hashlib.sha256(), path.stat().st_size
    with path.open("rb") as file:
        while piece := file.read(2**22):
            progress.report("Checking the map", file.tell() / size)
            digest.update(piece)
    return digest.hexdigest()[:16]


def _kept_digest(path: Path, progress: ProgressToken) -> str:
    """Gigabytes are not read again while the file's name, size and date stay the same."""
    facts = path.stat()
    stamp = hashlib.sha256(os.fsencode(f"{path.absolute()} {facts.st_size} {facts.st_mtime_ns}")).hexdigest()[:32]
    kept = cache_folder() / "digests" / stamp
    with contextlib.suppress(OSError, ValueError):
        if len(digest := bytes.fromhex(kept.read_text(encoding="ascii"))) == 8:
            return digest.hex()
    key = _digest(path, progress)
    with contextlib.suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(key, encoding="ascii")
    return key


def _extension(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(1024)
    if b"OSMHeader" in start[:32]:
        return PBF
    if start.startswith(b"BZh") and start[4:10] == b"1AY&SY":
        return ".osm.bz2"
    return ".osm" if start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<") and b"<osm" in start else ""
