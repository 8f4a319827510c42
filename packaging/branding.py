"""The icon and the version that Windows shows for the programs."""

from __future__ import annotations

import struct
from typing import Any

from product import ICON, NAME, ROOT, VERSION
from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)
_US_ENGLISH, _UNICODE = 0x0409, 1200


def write_icon() -> None:
    """An icon file is a directory of pictures, which may be PNGs. A side of 256 is written as 0."""
    pictures = [_png(size) for size in _SIZES]
    directory, offset = struct.pack("<3H", 0, 1, len(_SIZES)), 6 + 16 * len(_SIZES)
    for size, picture in zip(_SIZES, pictures, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    ICON.write_bytes(b"".join([directory, *pictures]))


def _png(size: int) -> bytes:
    image, file = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer((ROOT / "resources" / "icons" / "app.svg").read_bytes()).render(painter)
    file.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(file, b"png").write(image)
    return bytes(file.data().data())


def version_resource(program: str, description: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    facts = {
        "ProductName": NAME,
        "FileDescription": description,
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{program}.exe",
        "LegalCopyright": "MIT licence",
    }
    table = info.StringTable(f"{_US_ENGLISH:04X}{_UNICODE:04X}", [info.StringStruct(*fact) for fact in facts.items()])
    languages = info.VarFileInfo([info.VarStruct("Translation", [_US_ENGLISH, _UNICODE])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), languages])
