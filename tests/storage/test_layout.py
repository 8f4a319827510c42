"""Saved files rely on the names, types and defaults of the model's fields, so those are frozen."""

import dataclasses
import datetime
import json
import shutil
from collections.abc import Mapping

import msgspec
import numpy as np
import pytest

from tdvrp.model import Supplier, Window
from tdvrp.storage.codec import FORMER_DEFAULTS, Codec, Context, default_of
from tdvrp.storage.project.file import decode_project
from tdvrp.storage.workspace import read_workspace, save_workspace
from tests.formats.full_project import full_project
from tests.storage.freeze import PROJECT, WORKSPACE, frozen_layout, present_layout, saved_classes
from tests.storage.full_workspace import full_workspace
from tests.storage.small_workspace import unpacked

ADDED = """Give each new field a default that keeps the meaning of older files, and a value in full_project or
full_workspace. If a release has written the latest version, raise VERSION in tdvrp/storage/database.py and, for a field
of a day, in tdvrp/storage/project/layout.py, and keep a test of the old version's frozen file.
Then run: python -m tests.storage.freeze"""
CHANGED = """Saved files rely on these. To change a default, keep the old one in FORMER_DEFAULTS of
tdvrp/storage/codec.py. To remove, rename or retype a field, raise the files' versions, convert older files as they are
read, and only then take its line out of tests/storage/fixtures/layout.txt."""


def test_no_saved_field_is_removed_or_changes_its_type_or_default():
    frozen, present = frozen_layout(), present_layout()
    assert {name: present.get(name) for name in frozen} == frozen, CHANGED


def test_no_saved_field_is_added_unnoticed():
    assert sorted(present_layout().keys() - frozen_layout().keys()) == [], ADDED


def parts_of(value):
    if dataclasses.is_dataclass(value):
        yield value
        value = tuple(getattr(value, field.name) for field in dataclasses.fields(value))
    if isinstance(value, tuple | Mapping):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from parts_of(item)


def test_the_full_workspace_sets_every_field_and_reopens_exactly(tmp_path):
    unset = {(kind, field.name) for kind in saved_classes() for field in dataclasses.fields(kind)}
    for part in parts_of(full_workspace()):
        for field in dataclasses.fields(part):
            value = getattr(part, field.name)
            if isinstance(value, np.ndarray) or value != default_of(field):
                unset.discard((type(part), field.name))
    assert unset == set(), ADDED
    save_workspace(tmp_path / "full.tdvrpw", full_workspace())
    assert unpacked(read_workspace(tmp_path / "full.tdvrpw")) == full_workspace()


def test_the_latest_frozen_files_open_whole(tmp_path):
    assert decode_project(PROJECT.read_bytes(), PROJECT) == full_project(), ADDED
    assert unpacked(read_workspace(shutil.copy(WORKSPACE, tmp_path))) == full_workspace(), ADDED


@dataclasses.dataclass(frozen=True, kw_only=True)
class Novelty:
    size: int = 2
    slots: Mapping[datetime.date, tuple[Window, ...]] = dataclasses.field(default_factory=dict)
    owner: Supplier | None = None


def round_trip(value):
    codec = Codec(table_type=str)
    text = msgspec.json.encode(codec.pack(value, Context()))
    record = msgspec.json.decode(text, type=codec.record_type(type(value)))
    return json.loads(text), codec.unpack(type(value), record, Context())


def test_a_class_that_storage_has_never_heard_of_is_saved():
    value = Novelty(slots={datetime.date(2031, 3, 3): (Window(1, 2),)}, owner=Supplier(id="A"))
    saved, reopened = round_trip(value)
    assert (saved, reopened) == ({"slots": {"2031-03-03": [[1, 2]]}, "owner": {"id": "A"}}, value)
    assert reopened.slots[datetime.date(2031, 3, 3)][0].closes == 2


def test_files_keep_a_default_that_the_model_has_given_up(monkeypatch):
    monkeypatch.setitem(FORMER_DEFAULTS, (Novelty, "size"), 1)
    assert round_trip(Novelty(size=1)) == ({}, Novelty(size=1))
    assert round_trip(Novelty()) == ({"size": 2}, Novelty())


def test_a_field_that_cannot_be_saved_is_named_rather_than_dropped():
    with pytest.raises(TypeError, match="complex"):
        round_trip(dataclasses.make_dataclass("Odd", [("value", complex)])(1j))
