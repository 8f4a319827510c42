"""Real processes, killed in the middle of real saves."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tdvrp.storage import database
from tdvrp.storage.backups import backups_of
from tdvrp.storage.open_file import fingerprint_of
from tdvrp.storage.workspace import UnusableWorkspaceError, read_workspace, save_workspace
from tests.planning.firm import firm
from tests.storage.others import stalled
from tests.storage.small_workspace import before_and_after, unpacked

OLD, NEW = before_and_after()
# With no room in its cache, SQLite changes the file before the commit, which is where this stands still.
STALLED_COMMIT = """
from tdvrp.storage import database, workspace
from tests.storage.small_workspace import before_and_after

write = database._write
database._write = lambda file, *rest: (file.execute("PRAGMA cache_size = 1"), write(file, *rest), stall())
workspace.save_workspace(path, before_and_after()[1], backup=False)
"""


def opened(path):
    return unpacked(read_workspace(path))


def journal_of(path):
    return Path(f"{path}-journal")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_save_killed_at_any_moment_leaves_the_old_workspace_or_the_new(tmp_path):
    command = [sys.executable, "-m", "tests.storage.killed_saves", tmp_path]
    subprocess.run(command, cwd=Path(__file__).parents[2], env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}, check=True)
    old, torn = (tmp_path / "old.tdvrpw").read_bytes(), 0
    for kind, before in (("first", None), ("later", OLD), ("with backup", OLD)):
        outcomes = []
        for path in (folder / "firm.tdvrpw" for folder in (tmp_path / kind).iterdir()):
            torn += journal_of(path).exists() and path.read_bytes() != old
            fingerprint = fingerprint_of(path)
            outcomes.append([before, NEW].index(opened(path) if path.exists() else None))
            assert fingerprint_of(path) == fingerprint
            assert all(backup.read_bytes() == old for backup in backups_of(path).values())
            save_workspace(path, NEW, backup=False)
            assert fingerprint_of(path) == fingerprint_of(tmp_path / "new.tdvrpw")
        assert outcomes.count(0) > 15
        assert outcomes.count(1) > 3
    assert torn > 5


@pytest.fixture(scope="module")
def torn_folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("torn") / "firm.tdvrpw"
    save_workspace(path, OLD)
    before = path.read_bytes()
    with stalled(STALLED_COMMIT, path) as child:
        child.kill()
    assert journal_of(path).exists()
    assert path.read_bytes() != before
    return path.parent


@pytest.fixture
def torn(torn_folder, tmp_path):
    """A half-written workspace, with the journal that undoes it."""
    return shutil.copytree(torn_folder, tmp_path / "office") / "firm.tdvrpw"


def test_opening_undoes_a_killed_save_so_that_the_file_alone_is_whole(torn):
    assert opened(torn) == OLD
    assert not journal_of(torn).exists()
    assert opened(torn) == OLD


def test_someone_who_may_only_read_opens_it_too(torn, monkeypatch):
    connected, before = database._connected, (torn.read_bytes(), journal_of(torn).read_bytes())
    # SQLite falls back on reading in the same way where the system refuses to let it write.
    monkeypatch.setattr(database, "_connected", lambda path, how: connected(path, "mode=ro" if path == torn else how))
    assert opened(torn) == OLD
    assert (torn.read_bytes(), journal_of(torn).read_bytes()) == before


def test_a_file_that_is_damaged_as_well_is_left_with_its_journal(torn):
    torn.write_bytes(torn.read_bytes()[:4096])
    before = torn.read_bytes(), journal_of(torn).read_bytes()
    with pytest.raises(UnusableWorkspaceError, match="damaged"):
        read_workspace(torn)
    assert (torn.read_bytes(), journal_of(torn).read_bytes()) == before


@pytest.mark.parametrize("harm", [lambda _: None, Path.unlink, lambda path: path.write_text("notes")])
def test_the_journal_of_a_killed_save_does_not_spoil_the_next(torn, harm):
    harm(torn)
    save_workspace(torn, firm())
    assert not journal_of(torn).exists()
    assert opened(torn) == firm()


def test_the_journal_does_not_spoil_a_backup_that_is_copied_over_the_file(torn, tmp_path):
    save_workspace(tmp_path / "backup.tdvrpw", NEW)
    shutil.copy(tmp_path / "backup.tdvrpw", torn)
    assert opened(torn) == NEW
    assert not journal_of(torn).exists()
