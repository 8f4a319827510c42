from dataclasses import fields, replace

import pytest

from tdvrp.model import Depot, Supplier, VehicleType
from tdvrp.model.fields import columns_of, fields_of
from tdvrp.register import Driver


@pytest.mark.parametrize("record_type", [Supplier, VehicleType, Depot, Driver])
def test_every_field_is_declared(record_type):
    own = {"id", "vans_on"} if record_type is Driver else set()
    assert list(fields_of(record_type)) == [field.name for field in fields(record_type) if field.name not in own]


@pytest.mark.parametrize("record_type", [Supplier, VehicleType, Driver])
def test_each_column_has_a_header_of_its_own_and_explains_itself(record_type):
    columns = columns_of(record_type)
    assert len({column.header for column in columns}) == len(columns)
    assert [column.key for column in columns if not (column.header and column.label and column.hint)] == []


def test_header_and_noun_follow_from_key_and_label_unless_they_are_given():
    declared = fields_of(Supplier)
    assert (declared["phone"].header, declared["phone"].noun) == ("phone", "phone")
    assert (declared["grace"].header, declared["grace"].noun) == ("grace_minutes", "grace period")
    assert [column.header for column in declared["load"].columns] == ["load", "volume"]
    assert declared["fault"].columns == ()


def test_a_supplier_still_needs_an_id():
    with pytest.raises(TypeError, match="id"):
        Supplier()


@pytest.mark.parametrize(
    ("key", "value", "is_used"),
    [("deliver", (0, 0), False), ("deliver", (0, 2), True), ("due_at_depot", 0, True), ("grace", 0, False)],
)
def test_a_field_is_used_when_it_says_more_than_its_default(key, value, is_used):
    assert fields_of(Supplier)[key].is_used_by(replace(Supplier(id="A"), **{key: value})) is is_used
