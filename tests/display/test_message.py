"""Messages are worded on demand, and results that hold them still read as plain text."""

import copy
import pickle
from dataclasses import asdict, replace

import pytest

import tdvrp
from tdvrp.display import message
from tdvrp.display.catalogue import WORDING
from tdvrp.display.message import Message
from tdvrp.display.region import Region, in_region
from tdvrp.schedule import Violation, evaluate
from tests.days import line_day, plan_of, with_van

COMMAS = Region(decimal_mark=",", group_mark=".")


def overloaded():
    """A is too heavy for its van, and the others are left out."""
    return with_van(line_day(), capacity=[99.5]), plan_of("A")


def test_evaluating_words_nothing(monkeypatch):
    monkeypatch.setattr(message, "wording_of", None)
    schedule = evaluate(*overloaded())
    assert (len(schedule.violations), bool(schedule.unassigned)) == (1, True)
    crowded = evaluate(with_van(line_day(), capacity=[100], count=1), plan_of("A"))
    assert vars(crowded)["shortfall"].code == "shortfall:collect"


def test_figures_follow_the_region_in_which_a_message_was_made():
    with in_region(COMMAS):
        in_window, from_api = evaluate(*overloaded()), tdvrp.evaluate(*overloaded())
        assert "99.5 kg" in from_api.violations[0].message
        assert "99.5 kg" in from_api.unassigned[0].reason
    assert "99,5 kg" in in_window.violations[0].message


def test_a_result_reads_as_if_it_held_the_text():
    schedule = tdvrp.evaluate(*overloaded())
    [violation], entry = schedule.violations, schedule.unassigned[0]
    fields = {"rule": "weight", "amount": 0.5, "message": "Van 1 carries 0.5 kg more than its 99.5 kg."}
    plain = Violation(**fields)
    assert (violation, hash(violation), repr(violation)) == (plain, hash(plain), repr(plain))
    assert asdict(violation) == {**fields, "supplier_id": None}
    assert violation != replace(violation, message="Another text.")
    assert {type(text) for text in (violation.message, entry.reason, entry.remedy, schedule.shortfall)} == {str}
    assert tdvrp.Schedule(routes=(), unassigned=(), value=0).shortfall == ""
    with pytest.raises(TypeError, match="message"):
        Violation(rule="late", amount=1)


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_results_survive_pickling_before_they_are_read(protocol):
    with in_region(COMMAS):
        schedule = evaluate(*overloaded())
    copies = pickle.loads(pickle.dumps(schedule, protocol)), copy.deepcopy(schedule)
    assert copies == (schedule, schedule)
    assert "99,5 kg" in copies[0].violations[0].message


def test_another_catalogue_changes_the_words_and_their_order(monkeypatch):
    schedule = evaluate(*overloaded())
    monkeypatch.setitem(WORDING, "broken:load", "{excess:amount} zu viel auf {van}.")
    assert schedule.violations[0].message == "0.5 kg zu viel auf Van 1."


def test_a_users_text_is_never_taken_as_a_wording():
    assert str(Message("broken:not_available", van="{van} {0:x}")) == "{van} {0:x} is not available today."


def test_the_count_chooses_singular_or_plural():
    assert [str(Message("offer:minutes_late", count=count)) for count in (1, 2)] == ["1 minute late", "2 minutes late"]


def test_the_window_has_its_own_words_for_some_codes():
    own, shared = Message("remedy:fault"), Message("remedy:insert")
    assert (str(own), "under Suppliers" in own.in_window()) == ("Mend the row, or dismiss it.", True)
    assert shared.in_window() == str(shared)
