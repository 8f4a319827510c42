"""Prepared maps in a folder that is shared, or read-only."""

import os
import stat

import pytest

from tdvrp.errors import OutputError
from tdvrp.roads.maps import maps_folder, prepare_map
from tests.read_only import make_read_only


def test_a_read_only_folder_is_named_at_once(town_file, monkeypatch):
    make_read_only(maps_folder(), monkeypatch)
    with pytest.raises(OutputError, match=r"Access is denied\. Check that you may write there"):
        prepare_map(town_file, "van")


def test_a_map_that_is_prepared_opens_from_a_read_only_folder(town, monkeypatch):
    refused = make_read_only(maps_folder(), monkeypatch)
    assert prepare_map(town, "van").can_route("van") and not refused


def test_other_users_may_read_a_prepared_map(town_file, monkeypatch):
    # Windows too goes by the mode that is asked for, though it shows none afterwards.
    modes, make = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), make(path, mode)))
    prepare_map(town_file, "van")
    assert modes and all(mode & stat.S_IROTH for mode in modes)
