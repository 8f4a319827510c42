import pytest

from tdvrp.storage.atomic import write_atomically
from tests.storage.others import make_older, stalled

STALLED_WRITE = "from tdvrp.storage.atomic import write_atomically\nos.fsync = stall\nwrite_atomically(path, b'new')"


def test_the_next_write_to_a_folder_clears_a_killed_writes_draft_but_not_a_running_ones(tmp_path):
    other = tmp_path / "other.csv"
    with stalled(STALLED_WRITE, tmp_path / "plan.pdf") as child:
        write_atomically(other, b"1")
        assert len(list(tmp_path.iterdir())) == 2
        child.kill()
    write_atomically(other, b"2")
    assert list(tmp_path.iterdir()) == [other]


@pytest.mark.parametrize(
    ("name", "age", "stays"),
    [
        (".tdvrp-0123456789ab.tmp", 7200, False),
        (".tdvrp-00000000-4-1-0123456789ab.tmp", 7200, False),
        (".tdvrp-00000000-4-1-0123456789ab.tmp", 60, True),
        (".tdvrp-notes.tmp", 7200, True),
    ],
)
def test_a_draft_from_elsewhere_goes_once_it_is_old(tmp_path, name, age, stays):
    (draft := tmp_path / name).write_bytes(b"")
    make_older(draft, age)
    write_atomically(tmp_path / "plan.csv", b"")
    assert draft.exists() == stays
