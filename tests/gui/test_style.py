from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gui.widgets.style import PlannerStyle


def test_an_empty_tick_box_in_a_dark_list_can_be_seen(qtbot):
    view, style, palette = QListWidget(), PlannerStyle(), QPalette(QColor("#24272c"))
    qtbot.addWidget(view)
    style.setParent(view)
    view.setStyle(style)
    view.setPalette(palette)
    QListWidgetItem("", view).setCheckState(Qt.CheckState.Unchecked)
    picture = view.viewport().grab().toImage()
    assert max(picture.pixelColor(x, y).lightness() for x in range(20) for y in range(16)) > 110
