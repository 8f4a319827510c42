"""The SQLite file of a workspace: packed parts, each stored once under its digest, and a sealed list of them.

SQLite makes a save atomic, but does not notice changed bytes. The digests and the seal do.
"""

from __future__ import annotations

import contextlib
import errno
import hashlib
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import quote

from tdvrp.storage.atomic import write_atomically

APPLICATION_ID = b"TDVW"
VERSION = 1
_MAGIC = b"SQLite format 3\0"
_HEADER_BYTES = 100
_NO_WAL = b"\1\1"
_BUSY_SECONDS = 5.0
_SCHEMA = (
    "CREATE TABLE contents (name TEXT PRIMARY KEY, state TEXT, part TEXT, road_tables TEXT) WITHOUT ROWID",
    "CREATE TABLE parts (digest TEXT PRIMARY KEY, data BLOB)",
    "CREATE TABLE seal (digest TEXT)",
)
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_TOOBIG)
_ERRNO_OF = {
    sqlite3.SQLITE_BUSY: errno.EBUSY,
    sqlite3.SQLITE_CANTOPEN: errno.EACCES,
    sqlite3.SQLITE_FULL: errno.ENOSPC,
    sqlite3.SQLITE_READONLY: errno.EACCES,
}

Result = TypeVar("Result")


class Entry(NamedTuple):
    """The register or a day. `part` is a digest, and `road_tables` has those of its tables, with spaces between."""

    name: str
    state: str
    part: str
    road_tables: str


class Contents(NamedTuple):
    entries: frozenset[Entry]
    parts: Mapping[str, bytes]


class NotWholeError(Exception):
    """The file is not a workspace that this planner can use. The text is a sentence for the user."""


class NewerError(NotWholeError):
    pass


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def has_our_header(path: str | os.PathLike[str]) -> bool:
    try:
        return os.path.isfile(path) and _is_ours(_header(path))
    except OSError:
        return False


def read_contents(path: Path) -> Contents:
    """All that the file holds, checked to the last byte. Raises NotWholeError or OSError."""
    return _read(path, _checked_contents)


def read_seal(path: Path) -> str:
    """A digest of all that was saved, for the price of reading the list alone. Raises as `read_contents` does."""
    return _read(path, lambda database: seal_of(_sealed_entries(database)))


def seal_of(entries: frozenset[Entry]) -> str:
    return digest_of(repr(sorted(map(tuple, entries))).encode())


def update(path: Path, contents: Contents) -> None:
    """Writes what differs from a whole file, in one transaction."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    with _connected(path, "mode=rw") as database:
        database.execute("PRAGMA synchronous = FULL")
        database.execute("BEGIN IMMEDIATE")
        _write(database, _sealed_entries(database), contents)
        database.execute("COMMIT")


def create(path: Path, contents: Contents) -> None:
    """Puts a new file in the place of whatever is there."""
    with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        database.execute(f"PRAGMA application_id = {int.from_bytes(APPLICATION_ID)}")
        for statement in _SCHEMA:
            database.execute(statement)
        _write(database, frozenset(), contents)
        data = database.serialize()
    # SQLite would play the old file's journal back into the new one.
    if (journal := _journal(path)).exists():
        _roll_back(path)
        journal.unlink(missing_ok=True)
    write_atomically(path, data)


def _write(database: sqlite3.Connection, old: frozenset[Entry], contents: Contents) -> None:
    if old == contents.entries:
        return
    stored = {digest for (digest,) in database.execute("SELECT digest FROM parts")}
    database.executemany("DELETE FROM contents WHERE name = ?", [(entry.name,) for entry in old - contents.entries])
    database.executemany("INSERT INTO contents VALUES (?, ?, ?, ?)", sorted(contents.entries - old))
    database.executemany("DELETE FROM parts WHERE digest = ?", [(one,) for one in stored - contents.parts.keys()])
    new_parts = [(digest, data) for digest, data in contents.parts.items() if digest not in stored]
    database.executemany("INSERT INTO parts VALUES (?, ?)", new_parts)
    database.execute("DELETE FROM seal")
    database.execute("INSERT INTO seal VALUES (?)", [seal_of(contents.entries)])
    database.execute(f"PRAGMA user_version = {VERSION}")


def _read(path: Path, query: Callable[[sqlite3.Connection], Result]) -> Result:
    _check_header(path)
    try:
        return _queried(path, "mode=ro", query)
    except _InterruptedSaveError:
        pass
    # Undoing a killed save means writing. That is done to a copy, as the file may be read-only or turn out damaged.
    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "copy")
            with contextlib.suppress(FileNotFoundError):  # another program has undone it meanwhile
                shutil.copyfile(_journal(path), _journal(copy))
            shutil.copyfile(path, copy)
            _queried(copy, "mode=rw", _checked_contents)
            result = _queried(copy, "mode=ro", query)
    except NotWholeError:
        # The journal may belong to a file that a backup has been copied over.
        _queried(path, "immutable=1", _checked_contents)
        with contextlib.suppress(OSError):
            _journal(path).unlink()
        return _queried(path, "immutable=1", query)
    _roll_back(path)
    return result


def _queried(path: Path, access: str, query: Callable[[sqlite3.Connection], Result]) -> Result:
    with _connected(path, access) as database:
        database.execute("BEGIN")
        return query(database)


def _roll_back(path: Path) -> None:
    """Undoes a killed save if the file can be written, so that it is whole without its journal."""
    with contextlib.suppress(OSError, NotWholeError), _connected(path, "mode=rw") as database:
        database.execute("PRAGMA schema_version")


class _InterruptedSaveError(OSError):
    pass


@contextlib.contextmanager
def _connected(path: Path, access: str) -> Iterator[sqlite3.Connection]:
    """Turns SQLite's errors into NotWholeError or OSError. Closing undoes a transaction that was not committed."""
    # Not `as_uri`: it makes a shared drive's server the host, which SQLite refuses.
    name = Path(os.path.realpath(path)).as_posix()
    uri = f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?{access}"
    try:
        with contextlib.closing(sqlite3.connect(uri, _BUSY_SECONDS, isolation_level=None, uri=True)) as database:
            yield database
    except UnicodeDecodeError as error:
        raise _damaged() from error
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)
        if code == sqlite3.SQLITE_READONLY_ROLLBACK:
            raise _InterruptedSaveError(errno.EACCES, str(error)) from error
        if code & 0xFF in _DAMAGE:
            raise _damaged() from error
        raise OSError(_ERRNO_OF.get(code & 0xFF, errno.EIO), str(error)) from error


def _checked_contents(database: sqlite3.Connection) -> Contents:
    entries = _sealed_entries(database)
    if database.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
        raise _damaged()
    parts = dict(database.execute("SELECT digest, data FROM parts"))
    listed = {digest for entry in entries for digest in (entry.part, *entry.road_tables.split())}
    if listed != parts.keys() or any(type(data) is not bytes or digest_of(data) != key for key, data in parts.items()):
        raise _damaged()
    return Contents(entries, parts)


def _sealed_entries(database: sqlite3.Connection) -> frozenset[Entry]:
    schema = {statement for (statement,) in database.execute("SELECT sql FROM sqlite_master")}
    if not schema.issuperset(_SCHEMA):
        raise _damaged()
    rows = database.execute("SELECT name, state, part, road_tables FROM contents").fetchall()
    if any(type(cell) is not str for row in rows for cell in row):
        raise _damaged()
    entries = frozenset(map(Entry._make, rows))
    if database.execute("SELECT digest FROM seal").fetchall() != [(seal_of(entries),)]:
        raise _damaged()
    return entries


def _check_header(path: Path) -> None:
    """Before SQLite sees the file, since it would make files beside one in WAL mode, and take an empty one as new."""
    header = _header(path)
    if not header:
        raise NotWholeError("The workspace is empty.")
    if not _is_ours(header):
        raise NotWholeError("The file is no workspace of this planner, or its start is damaged.")
    if (version := int.from_bytes(header[60:64])) > VERSION:
        raise NewerError(f"A newer planner saved this workspace, as version {version}; this one reads up to {VERSION}.")
    if version < 1 or header[18:20] != _NO_WAL:
        raise _damaged()


def _header(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        return file.read(_HEADER_BYTES)


def _is_ours(header: bytes) -> bool:
    return header.startswith(_MAGIC) and header[68:72] == APPLICATION_ID


def _journal(path: Path) -> Path:
    return Path(f"{os.path.realpath(path)}-journal")


def _damaged() -> NotWholeError:
    return NotWholeError("The workspace is damaged: part of it is missing or has been changed.")
