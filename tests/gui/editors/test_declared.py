"""A field that only travels needs its declaration and nothing else. `email` is named in no editor."""

from dataclasses import replace

from gui.editors.suppliers.search import matches
from gui.editors.suppliers.tab import SuppliersEditor
from gui.importing.update import UpdateDialog
from gui.under_way.new_order import NewOrderDialog
from tdvrp.replanning.updating import Revision, Update
from tdvrp.solver.supported import uncovered_rules
from tests.days import line_day, with_supplier
from tests.gui.editors.driving import shown
from tests.gui.editors.test_rule_columns import keys, put
from tests.replanning.test_events import morning

EMAIL = "gate@example.com"


def test_it_gets_a_column_and_leaves_the_plan_up_to_date(qtbot, document, canvas):
    editor = shown(qtbot, SuppliersEditor(document, canvas))
    assert "email" not in keys(editor)
    put(editor, 0, "email", EMAIL)
    supplier = document.problem.suppliers[0]
    assert (supplier.email, keys(editor)[-1], document.project.plan_is_stale) == (EMAIL, "email", False)
    assert matches(supplier, ["gate@"])
    assert list(uncovered_rules(document.problem, "paper")) == []


def test_a_new_order_asks_for_it_only_on_a_day_that_uses_it(qtbot):
    days = line_day(), with_supplier(line_day(), "A", email=EMAIL)
    plain, dialog = (shown(qtbot, NewOrderDialog(None, morning(day), 485, None, has_map=False)) for day in days)
    assert "email" not in plain.boxes
    for box, text in ((dialog.position, "30, 0"), (dialog.weight, "5"), (dialog.boxes["email"], "mill@example.com")):
        box.setText(text)
    dialog.refresh()
    assert dialog.outcome.problem.supplier("Rush").email == "mill@example.com"


def test_an_update_words_its_change_like_any_other(qtbot):
    before = line_day().suppliers[0]
    after = replace(before, email=EMAIL, due_at_depot=900, days={0, 4})
    revision = Revision(before=before, after=after, fields=("email", "due_at_depot", "days"))
    update = Update(new=(), changed=(revision,), gone=(), past=(), matched=1)
    dialog = shown(qtbot, UpdateDialog(None, line_day(), "new.csv", update, None, may_open=False))
    assert dialog.listing.rows[0][2] == f"Email none → {EMAIL}; cut-off none → 15:00; weekdays every day → Mon, Fri"
