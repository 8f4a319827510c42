"""Notes for the user."""

import pickle

from tdvrp.notes import Note, kind_of, without_flag_advice


def test_advice_on_a_flag_is_for_the_command_line_alone():
    note = Note("Read as km.", "grid", "If not, use --coordinates.")
    assert note == pickle.loads(pickle.dumps(note)) == "Read as km. If not, use --coordinates."
    shown = without_flag_advice(note, "Check the columns.")
    assert (shown, kind_of(shown)) == ("Read as km. Check the columns.", "grid")
    assert without_flag_advice(Note("A supplier is called --x."), "Check.") == "A supplier is called --x."
