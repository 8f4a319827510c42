import json
import os
import time
from pathlib import Path

import pytest

from tdvrp.storage.lock import STALE_SECONDS, Lock
from tdvrp.storage.open_file import OpenFile, fingerprint_of
from tests.storage.others import lock_elsewhere, make_older, stalled


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "day.any").write_bytes(b"Monday")
    return path


def test_a_lock_has_one_holder_until_it_is_released(path):
    first, second = Lock(path), Lock(path)
    assert first.acquire() is None and first.acquire() is None
    assert second.acquire().process.pid == os.getpid()
    first.release()
    assert second.acquire() is None
    second.release()
    assert list(path.parent.iterdir()) == [path]


def test_a_lock_on_this_computer_lasts_exactly_as_long_as_its_process(path):
    lock = Lock(path)
    with stalled("from tdvrp.storage.lock import Lock\nLock(path).acquire()\nstall()", path) as child:
        make_older(lock.path, 10 * STALE_SECONDS)
        assert lock.acquire() is not None
        make_older(lock.path, 0)
        pid = json.loads(lock.path.read_bytes())["process"]["pid"]
        os.kill(pid, 9)
        child.wait()
    assert lock.acquire() is None


def test_a_process_number_that_was_used_again_holds_nothing(path):
    lock = Lock(path)
    lock.acquire()
    written = json.loads(lock.path.read_bytes())
    written["process"]["started"] -= 1000
    lock.path.write_text(json.dumps(written))
    assert Lock(path).acquire() is None


@pytest.mark.parametrize(("age", "user"), [(STALE_SECONDS - 60, "ana"), (STALE_SECONDS + 60, None)])
def test_another_computers_lock_lasts_while_it_is_refreshed(path, age, user):
    lock_elsewhere(path, age=age)
    assert getattr(Lock(path).acquire(), "user", None) == user


def test_a_held_lock_is_refreshed(path, monkeypatch):
    monkeypatch.setattr("tdvrp.storage.lock.REFRESH_SECONDS", 0.01)
    lock = Lock(path)
    lock.acquire()
    os.utime(lock.path, (10**9, 10**9))
    deadline = time.monotonic() + 60
    while lock.path.stat().st_mtime == 10**9 and time.monotonic() < deadline:
        time.sleep(0.01)
    assert lock.path.stat().st_mtime != 10**9
    lock.release()


def test_the_loser_of_a_takeover_finds_out_and_leaves_the_new_lock_alone(path):
    first, second = Lock(path), Lock(path)
    first.acquire()
    assert second.acquire(take_over=True) is None
    assert first.acquire() is not None
    first.release()
    assert Lock(path).acquire() is not None


@pytest.mark.parametrize("content", [b"", b"\xff\xfe", b'{"user": 3}'])
def test_an_unreadable_lock_counts_only_while_it_may_still_be_being_written(path, content):
    lock = Lock(path)
    lock.path.write_bytes(content)
    assert lock.acquire().user == ""
    make_older(lock.path, 60)
    assert lock.acquire() is None


def test_a_folder_that_cannot_be_written_is_in_nobodys_way_but_still_shows_a_holder(path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    opens = Path.open
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", lambda self, mode, **more: (opens if mode == "rb" else refuse)(self, mode, **more))
        assert Lock(path).acquire() is None and list(path.parent.iterdir()) == [path]
    lock_elsewhere(path)
    monkeypatch.setattr(Path, "unlink", refuse)
    assert Lock(path).acquire(take_over=True).user == "ana"


def test_a_change_is_told_by_content_and_not_by_time(path):
    file, stamp = OpenFile(path, fingerprint_of(path)), path.stat()
    make_older(path, 500)
    assert not file.has_changed()
    path.write_bytes(b"Friday")
    os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert file.has_changed()
    path.unlink()
    assert not file.has_changed()
