import contextlib
import datetime
import gc
import math
import random
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import pytest

from tdvrp.errors import OutputError
from tdvrp.model import LegTable
from tdvrp.planning.closing import close_day
from tdvrp.register import Driver, StoredDay
from tdvrp.storage import database, parts
from tdvrp.storage.open_file import OpenFile, fingerprint_of
from tdvrp.storage.road_tables import without_copies
from tdvrp.storage.workspace import UnusableWorkspaceError, looks_like_workspace, read_workspace, save_workspace
from tests.planning.firm import MON, TUE, WED, dated, firm, planned, supplier, with_supplier
from tests.storage.small_workspace import small_workspace, unpacked, with_table

OLD = small_workspace()
NEW = close_day(OLD, TUE)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    def set_to(date):
        monkeypatch.setattr("tdvrp.storage.workspace._today", lambda: date)

    set_to(MON)
    return set_to


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "office" / "Łódź #1 100%.tdvrpw"
    path.parent.mkdir()
    save_workspace(path, OLD)
    return path


def opened(path):
    return unpacked(read_workspace(path))


def sql(path, statement):
    with contextlib.closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def tables_in(path):
    return sql(path, "SELECT count(*) FROM parts")[0][0] - sql(path, "SELECT count(*) FROM contents")[0][0]


def backup_of(path, date):
    return path.parent / f"{path.stem} backups" / f"{path.stem} {date}.tdvrpw"


def files_beside(path):
    return {file: file.read_bytes() for file in path.parent.rglob("*") if file.is_file()}


def test_a_workspace_reopens_exactly_and_leaves_nothing_open_or_beside_it(path):
    assert opened(path) == OLD
    save_workspace(path, NEW, backup=False)
    assert opened(path) == NEW
    assert not [file for file in psutil.Process().open_files() if file.path.endswith(path.name)]
    assert list(path.parent.iterdir()) == [path]
    assert sql(path, "PRAGMA journal_mode") == [("delete",)]


def test_days_are_unpacked_only_when_asked_for_and_outlive_their_file(path, tmp_path, monkeypatch):
    workspace = read_workspace(path)
    with monkeypatch.context() as patch:
        patch.setattr(StoredDay, "whole", property(lambda _: pytest.fail("A day was unpacked.")))
        assert [workspace.state(date) for date in (MON, TUE, WED)] == ["closed", "planned", "open"]
        save_workspace(path, firm())
        save_workspace(tmp_path / "copy.tdvrpw", workspace)
    assert opened(path) == firm()
    path.unlink()
    assert unpacked(workspace) == opened(tmp_path / "copy.tdvrpw") == OLD


def test_a_save_packs_and_writes_only_what_changed(path, monkeypatch):
    workspace, before = read_workspace(path), path.read_bytes()
    save_workspace(path, OLD)
    assert path.read_bytes() == before
    rows, packed, pack = set(sql(path, "SELECT rowid, digest FROM parts")), [], parts._pack
    monkeypatch.setattr(parts, "_pack", lambda value: packed.append(type(value).__name__) or pack(value))
    edited = planned(workspace.with_day(workspace.days[MON].whole), TUE, "CBA")
    save_workspace(path, edited)
    save_workspace(path, edited)
    assert packed.count("Day") == 1
    assert len(rows - set(sql(path, "SELECT rowid, digest FROM parts"))) <= 2  # Tuesday, and perhaps the register
    assert opened(path) == unpacked(edited)


def test_a_road_table_is_stored_once_and_goes_with_its_last_user(path):
    save_workspace(path, planned(with_table(OLD, 1), WED, "ABC"))
    workspace = read_workspace(path)
    assert tables_in(path) == len({id(day.whole.project.problem.roads.table) for day in workspace.days.values()}) == 1
    save_workspace(path, with_table(OLD, 2))
    assert tables_in(path) == 2
    save_workspace(path, firm())
    assert tables_in(path) == 0


def test_days_with_further_calls_at_different_sites_share_their_road_table(path):
    orders = [dated("A", 700, MON)] * 3 + [dated("B", 700, TUE)] * 2
    workspace = with_table(firm(*orders, supplier("C")), 1)
    workspace = planned(planned(workspace, MON, "A"), TUE, "B")
    assert [len(day.project.problem.roads.table.ids) for day in workspace.days.values()] == [5, 4]
    save_workspace(path, workspace)
    assert (tables_in(path), opened(path)) == (1, workspace)


def test_places_that_are_alike_only_in_distance_keep_their_own_times():
    table = LegTable(kind="matrix", ids="AB", distance=np.ones((3, 3)), time=np.arange(9.0).reshape(3, 3))
    assert without_copies(table) == (table, ())


@pytest.mark.parametrize("statement", ["PRAGMA user_version = 99", "DELETE FROM seal"])
def test_a_newer_or_damaged_workspace_that_is_saved_over_is_set_aside(path, statement):
    sql(path, statement)
    before = path.read_bytes()
    save_workspace(path, NEW)
    assert backup_of(path, f"replaced {MON}").read_bytes() == before


def test_a_new_day_is_not_taken_for_one_that_lived_at_its_address(path):
    for load in range(1, 6):
        workspace = planned(with_supplier(firm(), MON, "A", load=(load,)), MON, "ABC")
        save_workspace(path, workspace)
        assert opened(path) == workspace
        del workspace
        gc.collect(0)


def test_a_value_that_could_not_be_read_back_is_not_written(path):
    tuesday = NEW.days[TUE]
    with pytest.raises(OutputError, match="worked"):
        save_workspace(path, NEW.with_day(replace(tuesday, record=replace(tuesday.record, worked={"d": math.nan}))))
    assert opened(path) == OLD


def test_half_a_surrogate_pair_does_not_cost_the_save(path):
    driver = Driver(id="d", name="Ana \ud83d", vans_on={MON: "v1#1"})
    save_workspace(path, OLD.with_register(replace(OLD.register, drivers=[driver])))
    assert read_workspace(path).register.drivers == (replace(driver, name="Ana ?"),)


def test_a_worker_thread_saves_a_recovery_copy(path, tmp_path):
    with ThreadPoolExecutor(1) as worker:
        for workspace in (read_workspace(path), NEW):
            worker.submit(save_workspace, tmp_path / "copy", workspace, backup=False).result()
    assert opened(tmp_path / "copy") == NEW
    assert not (tmp_path / "copy backups").exists()


def test_a_workspace_is_known_by_its_content_or_its_suffix(path, tmp_path):
    sql(tmp_path / "other.sqlite", "CREATE TABLE other (one)")
    renamed = path.rename(tmp_path / "renamed.xlsx")
    files = [renamed, tmp_path / "gone.TDVRPW", tmp_path / "other.sqlite", tmp_path / "gone.xlsx", tmp_path]
    assert list(map(looks_like_workspace, files)) == [True, True, False, False, False]


def test_the_fingerprint_follows_every_save_without_reading_the_days(path, monkeypatch):
    file = OpenFile(path, fingerprint_of(path))
    read_workspace(path)
    assert not file.has_changed()
    fingerprint = save_workspace(path, NEW)
    monkeypatch.setattr("hashlib.file_digest", None)
    monkeypatch.setattr(database, "_checked_contents", None)
    assert file.has_changed()
    assert fingerprint == fingerprint_of(path)
    monkeypatch.undo()
    sql(path, "PRAGMA user_version = 99")
    assert OpenFile(path, fingerprint).has_changed()


def other_database(path):
    path.unlink()
    sql(path, "CREATE TABLE other (one)")


HARMS = {
    "empty": (lambda path: path.write_bytes(b""), "is empty"),
    "text": (lambda path: path.write_bytes(b"id,name\n" * 50), "no workspace"),
    "other database": (other_database, "no workspace"),
    "last byte gone": (lambda path: path.write_bytes(path.read_bytes()[:-1]), "damaged"),
    "half gone": (lambda path: path.write_bytes(path.read_bytes()[:8192]), "damaged"),
    "only the header": (lambda path: path.write_bytes(path.read_bytes()[:80]), "damaged"),
    "day gone": (lambda path: sql(path, f"DELETE FROM contents WHERE name = '{MON}'"), "damaged"),
    "day reopened": (lambda path: sql(path, "UPDATE contents SET state = 'open'"), "damaged"),
    "part gone": (lambda path: sql(path, "DELETE FROM parts WHERE rowid = (SELECT max(rowid) FROM parts)"), "damaged"),
    "write-ahead log": (lambda path: sql(path, "PRAGMA journal_mode = WAL"), "damaged"),
    "newer": (lambda path: sql(path, "PRAGMA user_version = 99"), "newer planner .* version 99.* Update"),
    "gone": (lambda path: path.unlink(), "no such file"),
}


@pytest.mark.parametrize(("harm", "message"), HARMS.values(), ids=HARMS)
def test_an_unusable_file_is_refused_untouched_with_its_backup_and_can_be_saved_over(path, clock, harm, message):
    save_workspace(path, NEW)
    harm(path)
    before = files_beside(path)
    with pytest.raises(UnusableWorkspaceError, match=message) as refusal:
        read_workspace(path)
    assert files_beside(path) == before
    assert refusal.value.backup == backup_of(path, MON)
    assert str(refusal.value).startswith(str(path))
    assert str(backup_of(path, MON)) in str(refusal.value)
    clock(TUE)
    save_workspace(path, read_workspace(refusal.value.backup))
    assert opened(path) == OLD
    assert not backup_of(path, TUE).exists()


def test_a_flipped_byte_is_refused_at_opening_or_changes_nothing(path):
    data, whole, draw, refused = path.read_bytes(), database.read_contents(path), random.Random(1), 0
    used = [at for at, byte in enumerate(data) if byte]
    for at in [*range(108), *draw.sample(used, 400)]:
        harmed = data[:at] + bytes([data[at] ^ 1 << draw.randrange(8)]) + data[at + 1 :]
        path.write_bytes(harmed)
        try:
            read_workspace(path)
        except UnusableWorkspaceError:
            refused += 1
        else:
            assert database.read_contents(path) == whole
        assert files_beside(path) == {path: harmed}
    assert refused > 400


def test_a_save_mends_a_file_that_was_damaged_while_it_was_open(path):
    workspace = read_workspace(path)
    sql(path, "UPDATE parts SET data = zeroblob(9000)")
    save_workspace(path, workspace, backup=False)
    assert opened(path) == OLD


def test_damage_that_leaves_no_trace_in_the_files_times_is_not_backed_up_the_next_day(path, clock, monkeypatch):
    status, stat = path.stat(), Path.stat
    sql(path, "UPDATE parts SET data = x'00'")
    monkeypatch.setattr(Path, "stat", lambda file, **options: status if file == path else stat(file, **options))
    clock(TUE)
    save_workspace(path, NEW)
    assert (opened(path), backup_of(path, TUE).exists()) == (NEW, False)


def test_the_first_save_of_each_day_keeps_the_file_as_it_was(path, clock):
    for date, workspace in [(MON, NEW), (TUE, OLD)]:
        clock(date)
        before = path.read_bytes()
        save_workspace(path, workspace)
        save_workspace(path, planned(workspace, WED, "A"))
        assert backup_of(path, date).read_bytes() == before


def test_a_damaged_backup_is_passed_over(path, clock):
    for date in (MON, TUE, WED):
        clock(date)
        save_workspace(path, NEW)
    for harmed in (path, backup_of(path, WED)):
        harmed.write_bytes(harmed.read_bytes()[:-5000])
    with pytest.raises(UnusableWorkspaceError) as refusal:
        read_workspace(path)
    assert refusal.value.backup == backup_of(path, TUE)


def test_ten_days_and_six_months_of_backups_are_kept(path, clock):
    folder = backup_of(path, MON).parent
    folder.mkdir()
    others = [folder / "notes.txt", backup_of(path, "20300101"), backup_of(path, "2040-01-01")]
    for file in [*others, *(backup_of(path, MON - datetime.timedelta(days)) for days in range(1, 300))]:
        file.touch()
    save_workspace(path, NEW)
    days = [MON - datetime.timedelta(days) for days in range(10)]
    months = ["2031-02-01", "2031-01-01", "2030-12-01", "2030-11-01", "2030-10-01"]
    assert set(folder.iterdir()) == {*others, *(backup_of(path, date) for date in [*days, *months])}


def test_a_backup_that_cannot_be_made_does_not_stop_the_save(path):
    backup_of(path, MON).parent.write_text("in the way")
    save_workspace(path, NEW)
    assert opened(path) == NEW


def test_a_file_that_another_program_is_writing_is_neither_called_damaged_nor_replaced(path, monkeypatch):
    monkeypatch.setattr(database, "_BUSY_SECONDS", 0.01)
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(UnusableWorkspaceError, match="Another program"):
            read_workspace(path)
        with pytest.raises(OutputError, match="open in another program"):
            save_workspace(path, NEW)
    assert opened(path) == OLD


def test_a_save_that_cannot_be_made_says_why(path, monkeypatch):
    with pytest.raises(OutputError, match="folder does not exist"):
        save_workspace(path.parent / "gone" / path.name, NEW)
    with pytest.raises(OutputError, match=r"That is a folder|open in another program"):
        save_workspace(path.parent, NEW)
    write = database._write

    def on_a_full_disk(connection, *arguments):
        connection.execute("PRAGMA max_page_count = 1")
        write(connection, *arguments)

    monkeypatch.setattr(database, "_write", on_a_full_disk)
    with pytest.raises(OutputError, match="disk is full"):
        save_workspace(path, with_table(NEW, 2, [f"S{number}" for number in range(50)]))
    assert opened(path) == OLD
