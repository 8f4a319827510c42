"""Real key and mouse events, and a map that answers as told."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

AWKWARD_NAMES = ["=1+1", "<b>A&B</b>", "Łódź 北京"]
LEFT = Qt.MouseButton.LeftButton


class WaitingMap:
    """Stands where the canvas would, and keeps what it was asked."""

    def pick_point(self, prompt, on_picked):
        self.prompt, self.answer = prompt, on_picked

    draw_outline = pick_point


def shown(qtbot, widget, width=400, height=520):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def press(*keys):
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()


def type_text(text):
    for letter in text:
        # QTest knows only ASCII keys.
        key = ord(letter.upper()) if letter.isascii() else Qt.Key.Key_unknown
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, letter)
        QApplication.sendEvent(QApplication.focusWidget(), event)


def click(widget):
    QTest.mouseClick(widget, LEFT)


def fill(field, text, then="Return"):
    field.setFocus()
    press("Ctrl+A", "Del")
    type_text(text)
    press(then)


def click_cell(table, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    index = table.model().index(row, column)
    table.scrollTo(index)
    table.setFocus()
    QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())


def type_cell(table, row, column, text):
    click_cell(table, row, column)
    press("F2")
    fill(QApplication.focusWidget(), text)


def drag(widget, start, end, *, release=True, shift=False):
    start, end = QPointF(*start), QPointF(*end)
    widget.setFocus()
    keys = Qt.KeyboardModifier.ShiftModifier if shift else Qt.KeyboardModifier.NoModifier
    QTest.mousePress(widget, LEFT, keys, start.toPoint())
    for share in (0.3, 0.7, 1.0):
        QTest.mouseMove(widget, (start + (end - start) * share).toPoint())
    if release:
        QTest.mouseRelease(widget, LEFT, pos=end.toPoint())


def turn_wheel(widget):
    widget.setFocus()
    middle = QPointF(widget.rect().center())
    turn = QPointF(0, -120).toPoint()
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(widget, QWheelEvent(middle, middle, turn, turn, *nothing))


def steps(document):
    return [document.undo_stack.text(step) for step in range(document.undo_stack.index())]
