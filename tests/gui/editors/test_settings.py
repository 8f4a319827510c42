from dataclasses import replace

import pytest
from PySide6.QtWidgets import QDialogButtonBox

from gui.editors.settings import SettingsDialog
from tdvrp.model import PaperSettings, Project, SearchSettings, Uncertainty
from tests.days import line_day, plan_of, with_supplier
from tests.gui.editors.driving import click, fill, press, shown, steps, turn_wheel


@pytest.fixture
def dialog(qtbot, document):
    return shown(qtbot, SettingsDialog(document, None))


def choose(dialog, path, *keys):
    dialog.choices[path].setFocus()
    press(*keys)


def test_ok_makes_one_step_and_dates_the_plan(dialog, document):
    start = document.project
    choose(dialog, "problem.objective", "End")
    choose(dialog, "problem.finish_by_closing", "Down")
    fill(dialog.fields["problem.safety"], "50", then="Tab")
    fill(dialog.fields["problem.roads.detour"], "1,4", then="Tab")
    assert document.project is start
    fill(dialog.fields["problem.roads.speed"], "35")
    roads = replace(start.problem.roads, detour=1.4, speed=35)
    assert document.problem == replace(start.problem, objective="cost", finish_by_closing=True, safety=0.5, roads=roads)
    assert document.project.plan_is_stale
    assert steps(document) == ["change settings"]
    document.undo_stack.undo()
    assert document.project == start


def test_advanced_settings_leave_the_plan_up_to_date(dialog, document):
    assert not dialog.fields["search.seed"].isVisible()
    dialog.advanced.setFocus()
    press("Space")
    choose(dialog, "search.algorithm", "Down")
    texts = {"seed": "7", "threads": "2", "generations": "50", "stagnation": "9", "time_limit": "4", "target": "800"}
    paper = {"population": "60", "tournament": "4", "overlap": "20", "mutation_rate": "2", "heuristic_share": "25"}
    spreads = {"driving": "30", "loading": "10", "whole_day": "5", "days": "200"}
    for prefix, entries in (("search", texts), ("search.paper", paper), ("uncertainty", spreads)):
        for name, text in entries.items():
            fill(dialog.fields[f"{prefix}.{name}"], text, then="Tab")
    click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))
    assert document.project.search == SearchSettings(
        algorithm="paper",
        paper=PaperSettings(population=60, tournament=4, overlap=0.2, mutation_rate=0.02, heuristic_share=0.25),
        **{name: int(text) for name, text in texts.items()},
    )
    assert document.project.uncertainty == Uncertainty(driving=0.3, loading=0.1, whole_day=0.05, days=200)
    assert not document.project.plan_is_stale


def test_a_bad_value_keeps_the_dialog_open_and_cancel_changes_nothing(dialog, document):
    choose(dialog, "problem.objective", "Down")
    fill(dialog.fields["problem.roads.speed"], "0")
    assert dialog.isVisible()
    assert "above 0" in dialog.fields["problem.roads.speed"].fault
    click(dialog.buttons.button(QDialogButtonBox.StandardButton.Cancel))
    assert steps(document) == []


def test_the_wheel_changes_nothing(dialog, document):
    for control in (*dialog.choices.values(), *dialog.fields.values()):
        turn_wheel(control)
    dialog.accept()
    assert steps(document) == []


def test_a_plan_that_arrives_meanwhile_is_kept(dialog, document):
    document.edit_plan("plan", plan_of("ABCD"))
    fill(dialog.fields["problem.roads.speed"], "35")
    assert document.plan == plan_of("ABCD")


def test_opening_advanced_keeps_the_buttons_on_the_screen(qtbot, dialog):
    room = dialog.screen().availableGeometry()
    dialog.move(0, room.bottom() - dialog.height() - 40)
    closed = dialog.height()
    dialog.advanced.setChecked(True)
    qtbot.waitUntil(lambda: dialog.height() > closed + 40)
    assert room.contains(dialog.frameGeometry().bottomLeft())


def test_balance_and_margin_show_their_price_until_they_change(qtbot, document, monkeypatch):
    monkeypatch.setattr("tdvrp.analysis.balance.price_of_balance", lambda day, *_, **__: f"At {day.balance}")
    monkeypatch.setattr("tdvrp.analysis.margin.price_of_margin", lambda day, *_, **__: f"At {day.safety}")
    document.open(Project(problem=line_day(safety=0.5)))
    dialog = shown(qtbot, SettingsDialog(document, None))
    assert not dialog.balance_price.button.isEnabled()
    dialog.balance.setFocus()
    press("Right", "Right")
    for price, text in ((dialog.balance_price, "At 0.2"), (dialog.margin_price, "At 0.5")):
        click(price.button)
        qtbot.waitUntil(lambda price=price, text=text: price.note.text() == text)
    click(dialog.no_margin_button)
    assert dialog.margin_price.note.text() != "At 0.5"
    dialog.accept()
    assert document.problem == line_day(balance=0.2)


def test_prices_of_grace_and_of_the_usual_van_show_where_the_day_uses_them(qtbot, dialog, document):
    assert not {"problem.late_price", "problem.loyalty"} & dialog.fields.keys()
    document.open(Project(problem=with_supplier(line_day(), "A", grace=10, usual_vehicle="Van 1")))
    dialog = shown(qtbot, SettingsDialog(document, None))
    fill(dialog.fields["problem.late_price"], "2.5", then="Tab")
    fill(dialog.fields["problem.loyalty"], "12")
    assert (document.problem.late_price, document.problem.loyalty) == (2.5, 12)
