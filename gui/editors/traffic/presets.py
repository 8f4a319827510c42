"""The line that picks, saves and deletes traffic presets."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QInputDialog, QLabel, QWidget

from gui.editors.controls import Choice, button, line_of
from gui.session.document import Document
from gui.widgets.messages import confirm, show_error
from tdvrp.errors import PlannerError
from tdvrp.model import Traffic
from tdvrp.model.presets import FIGLIOZZI_PRESETS, PRESET_TITLES, find_preset, traffic_preset
from tdvrp.storage.project.saved_traffic import delete_preset, save_preset, saved_presets

OWN_TRAFFIC = "custom"


def keep_as_preset(parent: QWidget, traffic: Traffic) -> bool:
    """Asks before it replaces other speeds of that name, and shows its own errors."""
    name = traffic.name
    is_taken = any(key.casefold() == name.casefold() and old != traffic for key, old in saved_presets().items())
    if is_taken and not confirm(parent, "Replace the preset?", f'Replace the saved preset "{name}"?'):
        return False
    try:
        save_preset(traffic)
    except PlannerError as error:
        show_error(parent, "The preset was not saved", str(error))
        return False
    return True


class PresetBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._saved: dict[str, Traffic] = saved_presets()
        self._listed: tuple[str, bool] | None = None
        self.choice = Choice("Traffic preset")
        self.save_button = button("Save…", "Keep these speeds and zones for other days", self._save)
        self.delete_button = button("Forget", "Delete this saved preset; today's traffic stays", self._delete)
        layout = line_of(QLabel("Preset"), self.choice, self.save_button, self.delete_button, growing=self.choice)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.choice.activated.connect(self._apply)
        document.problem_changed.connect(self._follow)
        self._list()

    def _follow(self) -> None:
        problem = self._document.problem
        if self._listed != (problem.traffic.name, problem.real_units):
            self._list()

    def _list(self) -> None:
        name, real = self._listed = self._document.problem.traffic.name, self._document.problem.real_units
        titles = {key: title for key, title in PRESET_TITLES.items() if not (real and key in FIGLIOZZI_PRESETS)}
        if real:
            # Saved presets are in clock times, which mean nothing to a benchmark file.
            self._saved = saved_presets()
            titles |= {key: key for key in self._saved}
        titles.setdefault(name, "Your own speeds" if name == OWN_TRAFFIC else PRESET_TITLES.get(name, name))
        self.choice.clear()
        for key, title in titles.items():
            self.choice.addItem(title, key)
        self.choice.setCurrentIndex(list(titles).index(name))
        self.save_button.setEnabled(real)
        self.delete_button.setEnabled(real and name in self._saved)

    def _apply(self) -> None:
        problem, name = self._document.problem, self.choice.currentData()
        if name not in PRESET_TITLES and name not in self._saved:
            return
        traffic = traffic_preset(name, problem) if name in PRESET_TITLES else self._saved[name]
        if name != "none" and not traffic.zones:
            traffic = replace(traffic, zones=problem.traffic.zones)
        self._document.edit_problem("choose a traffic preset", replace(problem, traffic=traffic))

    def _save(self) -> None:
        problem = self._document.problem
        suggestion = problem.traffic.name if problem.traffic.name in self._saved else ""
        name, agreed = QInputDialog.getText(self, "Save traffic preset", "Name of the preset:", text=suggestion)
        if not agreed or not (name := name.strip()):
            return
        if find_preset(name) or name == OWN_TRAFFIC:
            show_error(self, "The preset was not saved", f'"{name}" is a built-in name. Choose another.')
            return
        traffic = replace(problem.traffic, name=name)
        if not keep_as_preset(self, traffic):
            return
        self._document.edit_problem("name the traffic", replace(problem, traffic=traffic), stale=False)
        self._list()

    def _delete(self) -> None:
        name = self._document.problem.traffic.name
        if confirm(self, "Forget the preset?", f'Delete the saved preset "{name}"? This cannot be undone.'):
            try:
                delete_preset(name)
            except PlannerError as error:
                show_error(self, "The preset was not deleted", str(error))
            self._list()
