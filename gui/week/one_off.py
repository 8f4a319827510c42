"""The banner that says an edit holds for this day only, and offers to make it the rule."""

from __future__ import annotations

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from gui.session.document import Document
from gui.widgets.banner import Banner
from tdvrp.display.names import listed
from tdvrp.display.region import WEEKDAYS
from tdvrp.model.basics import WEEK
from tdvrp.register import Register, changes


class OneOffBanner(Banner):
    """It names the suppliers that have been changed since the day came on show, or since it was last dismissed."""

    def __init__(self, document: Document) -> None:
        weekly, daily = QAction("Every week"), QAction("Every day")
        super().__init__("accent", weekly, daily)
        self._document, self._actions = document, (weekly, daily)
        self.every_week, self.every_day = self.findChildren(QPushButton)
        self._changed: list[str] = []
        weekly.triggered.connect(lambda: self._keep(is_daily=False))
        daily.triggered.connect(lambda: self._keep(is_daily=True))
        self.close_button.clicked.connect(self._forget)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._forget)
        document.day_edited.connect(self._follow)
        document.workspace_changed.connect(self._show)

    def _forget(self) -> None:
        self._changed = []
        self.hide()

    def _follow(self, before: Register) -> None:
        workspace, day = self._document.workspace, self._document.day
        if workspace and day and workspace.register is not before:
            register = workspace.register
            self._changed += [
                site.id
                for site in changes.sites_changed_on(register, day.date)
                if before.has_site(site.id) and _exceptions(before, site.id) != _exceptions(register, site.id)
            ]
            self._show()

    def _show(self) -> None:
        workspace, day = self._document.workspace, self._document.day
        if not (workspace and day and self._changed):
            self.hide()
            return
        changed = set(self._changed)
        names = [site.label for site in changes.sites_changed_on(workspace.register, day.date) if site.id in changed]
        self.every_week.setText(f"Every {WEEKDAYS[day.date.weekday()]}")
        self.say([f"Changed for this day only: {listed(names)}."] if names else [])

    def _keep(self, *, is_daily: bool) -> None:
        workspace, day = self._document.workspace, self._document.day
        if workspace and day:
            weekdays = WEEK if is_daily else frozenset({day.date.weekday()})
            register = changes.with_changes_kept(workspace.register, day.date, set(self._changed), weekdays)
            self._forget()
            self._document.edit_register("keep a change for other days", register)


def _exceptions(register: Register, site_id: str) -> object:
    site = register.site(site_id)
    return site.special_hours, site.away, [order.on_dates for order in register.standing_at(site_id)]
