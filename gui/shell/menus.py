"""The menu bar and the toolbar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QMainWindow, QMenu, QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from gui.session.preferences import recent_files
from gui.session.region import choose_miles
from gui.shell.controllers import Controllers
from gui.shell.help import show_about, show_guide
from gui.widgets import theme
from gui.widgets.actions import action, commit_typing, fill
from gui.widgets.icons import icon, set_icon
from gui.widgets.messages import menu_text, tooltip
from resources.samples import SAMPLES
from tdvrp.display.region import region

if TYPE_CHECKING:
    from gui.shell.panes import Panes


class Menus(QObject):
    _roads_menu: QMenu
    _view_menu: QMenu

    def __init__(
        self,
        window: QMainWindow,
        controllers: Controllers,
        edit_settings: Callable[[], None],
        learn_traffic: Callable[[str], None],
    ) -> None:
        super().__init__(window)
        self._window, self._controllers, self._document = window, controllers, controllers.document
        self._has_day = False
        files, stack = controllers.files, controllers.document.undo_stack
        self.open = action(self, "&Open…", files.ask_and_open, "Ctrl+O", icon="open", tip="Open a sheet or a saved day")
        self.save = action(self, "&Save", files.save, "Ctrl+S", icon="save", tip="Save the day and its plan")
        self.save_as = action(self, "Save &as…", files.save_as, "Ctrl+Shift+S")
        self.save_day = action(self, "Save this &day on its own…", files.save_day)
        self.paste = action(self, "&Paste a sheet as a new day", files.paste, "Ctrl+V")
        self.undo = action(self, "&Undo", stack.undo, "Ctrl+Z", icon="undo")
        self.redo = action(self, "&Redo", stack.redo, "Ctrl+Y; Ctrl+Shift+Z", icon="redo")
        self.settings = action(self, "&Settings…", edit_settings, "Ctrl+,", icon="settings")
        self.learn = action(self, "Learn traffic from t&rips…", partial(learn_traffic, ""))
        self.guide = action(self, "&Guide", partial(show_guide, window), "F1", icon="info")
        self.recent = QMenu("Open &recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        self._view_actions: list[QAction] = []
        set_icon(controllers.output.print_action, "print")
        set_icon(controllers.output.export_menu.menuAction(), "export")
        self._fill_menu_bar()
        self._fill_toolbar()
        for signal in (stack.indexChanged, self._document.searching_changed, self._document.workspace_changed):
            signal.connect(self._enable)
        self._enable()

    def enable_day(self) -> None:
        """Offers what needs an open day."""
        self._has_day = True
        self._enable()

    def add_day_menus(self, roads: QMenu, panes: Panes) -> None:
        bar, stand_in = self._window.menuBar(), self._roads_menu.menuAction()
        self._roads_menu = roads
        bar.insertMenu(stand_in, self._roads_menu)
        bar.removeAction(stand_in)
        self._fill_view_menu(self._view_menu, panes)
        self._enable()

    def _fill_menu_bar(self) -> None:
        window, controllers, bar = self._window, self._controllers, self._window.menuBar()
        files, search = controllers.files, controllers.search
        samples = [action(self, menu_text(sample.title), partial(files.open, sample.path)) for sample in SAMPLES]
        fill(
            bar.addMenu("&File"),
            action(self, "&New empty day", files.new, "Ctrl+N", icon="new"),
            self.open,
            action(self, "Open, and check the &columns…", partial(files.ask_and_open, preview=True), "Ctrl+Shift+O"),
            self.recent,
            fill(QMenu("Try a sa&mple day", window), *samples),
            None,
            self.save,
            self.save_as,
            self.save_day,
            action(self, "Save a blank &template…", files.save_template, icon="sheet"),
            None,
            controllers.output.print_action,
            controllers.output.export_menu,
            None,
            action(self, "E&xit", window.close, "Ctrl+Q"),
        )
        fill(bar.addMenu("&Edit"), self.undo, self.redo, None, self.paste, self.learn, None, self.settings)
        fill(bar.addMenu("&Plan"), search.plan, search.improve, search.stop, None, *controllers.plan_actions.entries())
        bar.addMenu(controllers.today.menu)
        bar.addMenu(controllers.week.menu)
        self._roads_menu, self._view_menu = bar.addMenu("&Roads"), bar.addMenu("&View")
        fill(bar.addMenu("&Help"), self.guide, action(self, "&About", partial(show_about, window)))

    def _fill_view_menu(self, menu: QMenu, space: Panes) -> None:
        pages: dict[str, Callable[[], None]] = {
            "&Suppliers": partial(space.show_tab, space.suppliers),
            "&Fleet": partial(space.show_tab, space.fleet),
            "T&raffic": partial(space.show_tab, space.traffic),
            "R&outes": space.routes.tree.setFocus,
            "&Timeline": partial(space.show_tab, space.timeline),
            "Pro&gress": partial(space.show_tab, space.progress),
            "Traffic i&mpact": partial(space.show_tab, space.impact),
            "&Problems": partial(space.show_tab, space.problems),
        }
        places = [action(self, title, show, f"Ctrl+{number}") for number, (title, show) in enumerate(pages.items(), 1)]
        zooms = [
            action(self, "Zoom &in", space.canvas.zoom_in, "Ctrl++; Ctrl+=", icon="plus"),
            action(self, "Zoom o&ut", space.canvas.zoom_out, "Ctrl+-", icon="minus"),
            action(self, "Show &all", space.canvas.fit, "Ctrl+0", icon="fit"),
        ]
        self._view_actions = [*places, *zooms]
        themes = QActionGroup(self)
        for choice, title in theme.THEMES.items():
            option = themes.addAction(action(self, title, partial(theme.choose_theme, choice)))
            option.setCheckable(True)
            option.setChecked(choice == theme.chosen_theme())
        colours = fill(QMenu("&Colours", self._window), *themes.actions())
        self.miles = action(self, "&Distances in miles", self._choose_miles)
        self.miles.setCheckable(True)
        self.miles.setChecked(region().miles)
        reset = action(self, "Reset the &layout", space.reset_layout)
        fill(menu, *places, None, *zooms, None, self.miles, colours, reset)

    def _choose_miles(self) -> None:
        # What is half typed was meant in the old unit.
        commit_typing()
        choose_miles(self.miles.isChecked())
        self._document.restate()

    def _fill_toolbar(self) -> None:
        window, controllers, search = self._window, self._controllers, self._controllers.search
        bar = QToolBar("Toolbar", window, movable=False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(20, 20))
        bar.addActions([self.open, self.save])
        bar.addSeparator()
        self.plan_button = _MainButton(search.plan)
        for widget in (_gap(4), self.plan_button, _gap(4), search.effort, _gap(2)):
            bar.addWidget(widget)
        bar.addActions([search.stop, search.improve])
        bar.addSeparator()
        bar.addActions([self.undo, self.redo])
        bar.addSeparator()
        bar.addActions([controllers.output.print_action, controllers.output.export_menu.menuAction()])
        controllers.output.print_action.setIconText("Print")
        if isinstance(export := bar.widgetForAction(controllers.output.export_menu.menuAction()), QToolButton):
            export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        bar.addWidget(_gap(None))
        bar.addActions([self.settings, self.guide])
        window.addToolBar(bar)

    def _enable(self) -> None:
        stack, has_day, is_free = self._document.undo_stack, self._has_day, not self._document.searching
        menus = self._controllers.today.menu.menuAction(), self._roads_menu.menuAction()
        for entry in (self.save, self.save_as, *menus, *self._view_actions):
            entry.setEnabled(has_day)
        self.save_day.setVisible(self._document.workspace is not None)
        for entry in (self.settings, self.learn):
            entry.setEnabled(has_day and is_free and not self._document.is_closed)
        steps = (
            (self.undo, "Undo", stack.canUndo(), stack.undoText()),
            (self.redo, "Redo", stack.canRedo(), stack.redoText()),
        )
        for entry, verb, is_possible, step in steps:
            entry.setEnabled(is_possible and is_free)
            entry.setText("&" + menu_text(f"{verb} {step}"))
            entry.setToolTip(tooltip(f"{verb} {step}"))

    def _list_recent(self) -> None:
        files = self._controllers.files
        self.recent.clear()
        paths = recent_files()
        entries = [action(self.recent, menu_text(str(path)), partial(files.open, path)) for path in paths]
        clear = action(self.recent, "&Clear this list" if paths else "None yet", files.forget_recent)
        clear.setEnabled(bool(paths))
        fill(self.recent, *entries, None, clear)


class _MainButton(QPushButton):
    """The one button that stands out."""

    def __init__(self, main: QAction) -> None:
        super().__init__(f" {main.iconText()}")
        self.setToolTip(main.toolTip())
        self.setFont(theme.sized(self.font(), bold=True))
        self.setMinimumSize(88, 28)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setIcon(icon("plan", QColor("white")))
        colours = QPalette()
        for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
            colours.setColor(group, QPalette.ColorRole.Button, QColor("#0b4f9f"))
            colours.setColor(group, QPalette.ColorRole.ButtonText, QColor("white"))
        self.setPalette(colours)
        self.setEnabled(main.isEnabled())
        main.enabledChanged.connect(self.setEnabled)
        self.clicked.connect(main.trigger)


def _gap(width: int | None) -> QWidget:
    """None takes all the room that is left."""
    gap = QWidget()
    if width is None:
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    else:
        gap.setFixedWidth(width)
    return gap
