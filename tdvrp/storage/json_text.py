"""JSON that people can read and compare: one field, or one item of a list, to a line."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Iterator
from typing import Any

import msgspec

_BASE64_BLOCK = 3 * 2**20


def json_bytes(document: object) -> bytes:
    """The document as JSON. Takes plain values, msgspec records and numpy numbers."""
    return b"".join(json_parts(document))


def json_parts(document: object) -> Iterator[bytes]:
    """The same text in pieces, for a file too large to hold twice."""
    yield from _lay_out(document, b"\n")
    yield b"\n"


def json_as_utf8(data: bytes) -> bytes:
    """The JSON as UTF-8, without the byte-order mark or the UTF-16 that Notepad and PowerShell may give it."""
    encoding = json.detect_encoding(data)
    return data if encoding == "utf-8" else data.decode(encoding, "replace").encode()


def explain_json_error(error: Exception, data: bytes) -> str:
    """msgspec counts bytes, where an editor counts lines."""

    def line_of(offset: re.Match[str]) -> str:
        return "in line " + str(data.count(b"\n", 0, int(offset[1])) + 1)

    return re.sub(r"\(byte (\d+)\)$", line_of, str(error)) + "."


def _plain(value: Any) -> object:
    """What msgspec does not take itself is a note, or a numpy number or string."""
    return str(value) if isinstance(value, str) else value.item()


_encode = msgspec.json.Encoder(enc_hook=_plain).encode


def compact_json(value: object) -> bytes:
    """For JSON that no person reads."""
    try:
        return _encode(value)
    except UnicodeEncodeError:
        # Half a surrogate pair, as a file name or a paste can hold, must not cost the whole save.
        return json.dumps(msgspec.to_builtins(value, enc_hook=_plain), ensure_ascii=False).encode(errors="replace")


def _one_line(value: object) -> bytes:
    encoded = compact_json(value)
    return encoded if isinstance(value, str) else msgspec.json.format(encoded, indent=0)


def _holds_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | msgspec.Struct)


def _is_nested(item: object) -> bool:
    if isinstance(item, msgspec.Struct):
        return any(_holds_records(field) or _holds_bytes(field) for field in msgspec.structs.astuple(item))
    return isinstance(item, dict) and any(map(_holds_records, item.values()))


def _holds_bytes(value: object) -> bool:
    return isinstance(value, msgspec.Struct) and bytes in map(type, msgspec.structs.astuple(value))


def _lay_out(value: object, margin: bytes) -> Iterator[bytes]:
    inner = margin + b"  "
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.asdict(value)
    if isinstance(value, dict) and value:
        for index, (key, field) in enumerate(value.items()):
            yield (b"," if index else b"{") + inner + _one_line(key) + b": "
            yield from _lay_out(field, inner)
        yield margin + b"}"
    elif isinstance(value, list) and _holds_records(value):
        for index, item in enumerate(value):
            yield (b"," if index else b"[") + inner
            yield from _lay_out(item, inner) if _is_nested(item) else [_one_line(item)]
        yield margin + b"]"
    elif isinstance(value, bytes):
        yield b'"'
        yield from (base64.b64encode(value[at : at + _BASE64_BLOCK]) for at in range(0, len(value), _BASE64_BLOCK))
        yield b'"'
    else:
        yield _one_line(value)
