from gui.session.recovery import abandoned_copies
from tests.gui.desk import choose_file, open_day, orders, start_planner


def copies(home):
    return list((home / "data").glob("recovery/*.tdvrp"))


def test_a_process_killed_after_an_edit_offers_recovery(qtbot, new_window, dialogs, own_home):
    process = start_planner("""
        from tests.gui.desk import open_day
        open_day(window, "AB", "CD")
        window.edits.move_stops("A", 1)
    """)
    try:
        qtbot.waitUntil(lambda: bool(copies(own_home)), timeout=120_000)
        window = new_window()
        assert not window.files.offer_recovery() and dialogs.seen == []
    finally:
        process.kill()
        process.communicate()
    (left_behind,) = copies(own_home)

    dialogs.answers = ["Ask next time"]
    assert not window.files.offer_recovery()
    dialogs.answers = ["Recover"]
    assert window.files.offer_recovery()
    assert orders(window) == ["B", "ACD"] and window.isWindowModified()
    (own_copy,) = copies(own_home)
    assert own_copy != left_behind


def test_two_windows_keep_their_own_copies_until_the_work_is_saved(new_window, own_home, monkeypatch, tmp_path):
    windows = new_window(), new_window()
    for window in windows:
        open_day(window, "AB", "CD")
        window.edits.set_locked(0, True)
        assert window.files.autosave.flush()
    assert len(copies(own_home)) == 2
    assert list(abandoned_copies()) == []
    choose_file(monkeypatch, tmp_path / "day.tdvrp")
    windows[0].files.save()
    windows[0].files.autosave.flush()
    assert len(copies(own_home)) == 1


def test_an_unreadable_copy_is_kept_and_mentioned_once(window, dialogs, own_home):
    folder = own_home / "data" / "recovery"
    folder.mkdir(parents=True)
    (folder / "old.tdvrp").write_bytes(b"{")
    assert not window.files.offer_recovery() and not window.files.offer_recovery()
    assert len(dialogs.seen) == 1
    assert (folder / "old.unreadable").read_bytes() == b"{"


def test_the_user_is_told_when_autosave_cannot_write(qtbot, window, own_home):
    (own_home / "data").mkdir(exist_ok=True)
    (own_home / "data" / "recovery").write_bytes(b"")
    open_day(window, "AB", "CD")
    window.edits.set_locked(0, True)
    assert not window.files.autosave.flush()
    qtbot.waitUntil(lambda: "Autosave is not working" in window.day.notice.label.text())
