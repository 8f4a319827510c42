"""The computer's printers."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from tdvrp.errors import OutputError
from tdvrp.exports.pack.layout import Printout
from tdvrp.roads.progress import ProgressToken


def printer_names() -> list[str]:
    """The default printer comes first."""
    default = QPrinterInfo.defaultPrinterName()
    return sorted(QPrinterInfo.availablePrinterNames(), key=lambda name: name != default)


def open_printer(name: str) -> QPrinter:
    info = QPrinterInfo.printerInfo(name)
    if info.isNull():
        raise OutputError(f'The printer "{name}" was not found. Choose another, or save a PDF.')
    return QPrinter(info, QPrinter.PrinterMode.HighResolution)


def set_up(printer: QPrinter, printout: Printout) -> QPrinter:
    printer.setDocName("Dispatch pack")
    printer.setPageSize(printout.page_size)
    printer.setPageOrientation(QPageLayout.Orientation.Portrait)
    # On both sides, one driver's sheet would be on the back of another's.
    printer.setDuplex(QPrinter.DuplexMode.DuplexNone)
    return printer


def ask_for_options(parent: QWidget, printer: QPrinter, copies: int) -> int:
    """Gives the number of copies, which is 0 if the user cancelled."""
    printer.setCopyCount(copies)
    dialog = QPrintDialog(printer, parent)
    # The preview chooses the pages.
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    return printer.copyCount() if is_accepted else 0


def send(printout: Printout, printer: QPrinter, copies: int, progress: ProgressToken) -> None:
    """Prints the pages. Cancelling takes back the copy that is being drawn, where the system can."""
    # The pages bring their own margins.
    printer.setFullPage(True)
    printer.setPageMargins(QMarginsF())
    # A job for each copy also suits printers that cannot count or collate.
    printer.setCopyCount(1)

    def should_stop() -> bool:
        if is_cancelled := bool(progress.should_stop and progress.should_stop()):
            printer.abort()
        return is_cancelled

    for copy in range(copies):
        part = progress.part(copy / copies, (copy + 1) / copies)
        printout.print_on(printer, progress=replace(part, should_stop=should_stop))
