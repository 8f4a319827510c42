"""Asks how long a stop takes, for a sheet that does not say."""

from __future__ import annotations

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from gui.widgets.messages import plain_label

_USUAL_MINUTES = 10


class LoadingTimeDialog(QDialog):
    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("How long does a stop take?")
        self.setMinimumWidth(420)
        question = plain_label(
            "The sheet gives no loading times, and without them the plan would be too tight to drive. "
            "You can change each supplier's time later."
        )
        question.setWordWrap(True)
        self.minutes = QSpinBox(minimum=0, maximum=480, singleStep=5, value=_USUAL_MINUTES, suffix=" min")
        self.minutes.selectAll()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        layout = QFormLayout(self)
        layout.setVerticalSpacing(12)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        layout.addRow(question)
        layout.addRow("&Time at each stop", self.minutes)
        layout.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
