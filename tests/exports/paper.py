"""Reading a pack back."""

import io
from itertools import combinations

from pypdf import PdfReader
from PySide6.QtCore import QRectF

from tdvrp.exports.pack.flow import FOOTER, MARGIN
from tdvrp.exports.pack.page import text_width
from tdvrp.exports.pack.pdf import pdf_bytes


def pages_of(project, **options):
    return [page.extract_text() for page in PdfReader(io.BytesIO(pdf_bytes(project, **options)), strict=True).pages]


def words(page):
    return " ".join(page.split())


def misplaced_texts(printout):
    """The lines that leave the margins, and the pairs that cover each other."""
    inside = QRectF(0, 0, printout.size.width(), printout.size.height() - FOOTER)
    inside.adjust(MARGIN - 0.1, MARGIN - 0.1, 0.1 - MARGIN, 0.1 - MARGIN)
    found = []
    for page in printout.pages:
        boxes = []
        for x, top, line, align in page.texts:
            width = text_width(line.text, line.style)
            boxes.append((QRectF(x - align * width, top, width, line.style.size), line.text))
        found += [text for box, text in boxes if not inside.contains(box)]
        found += [(a, b) for (one, a), (other, b) in combinations(boxes, 2) if one.intersects(other)]
    return found
