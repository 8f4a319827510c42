"""The Traffic impact tab. It is short and wide, so its pages are listed down the side."""

from __future__ import annotations

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QListWidgetItem, QScrollArea, QStackedWidget, QWidget

from gui.analysis.compare_page import ComparePage
from gui.analysis.departure_page import DeparturePage
from gui.analysis.margin_page import MarginPage
from gui.analysis.risk_monitor import RiskMonitor
from gui.analysis.risk_page import RiskPage
from gui.session.document import Document


class TrafficImpactView(QWidget):
    def __init__(self, document: Document, risk_monitor: RiskMonitor) -> None:
        super().__init__()
        self.risk_page, self.margin_page = RiskPage(document, risk_monitor), MarginPage(document)
        self.compare_page, self.departure_page = ComparePage(document), DeparturePage(document, risk_monitor)
        pages = {
            "Cost of ignoring traffic": self.compare_page,
            "When to leave": self.departure_page,
            "Risk of running late": self.risk_page,
            "Safety margin": self.margin_page,
        }
        self.topics, stack, metrics = QListWidget(), QStackedWidget(), self.fontMetrics()
        self.topics.setAccessibleName("Traffic impact topics")
        self.topics.setFrameShape(QFrame.Shape.NoFrame)
        self.topics.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.topics.setFixedWidth(max(map(metrics.horizontalAdvance, pages)) + 24)
        for title, page in pages.items():
            QListWidgetItem(title, self.topics).setSizeHint(QSize(0, 2 * metrics.height()))
            # A page that does not fit scrolls, and so never forces the window to grow.
            scroller = QScrollArea(widgetResizable=True)
            scroller.setFrameShape(QFrame.Shape.NoFrame)
            scroller.setWidget(page)
            stack.addWidget(scroller)
        self.topics.currentRowChanged.connect(stack.setCurrentIndex)
        self.topics.setCurrentRow(0)
        self.setFocusProxy(self.topics)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.topics)
        layout.addWidget(stack, 1)

    def show_margin(self) -> None:
        """Turns to the safety margin and its price."""
        self.topics.setCurrentRow(self.topics.count() - 1)
