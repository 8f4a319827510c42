"""Something to tell the user, as a code with values. The words for each code are in `catalogue`."""

from __future__ import annotations

from collections.abc import Callable
from string import Formatter
from typing import Any

from tdvrp.display.catalogue import wording_of
from tdvrp.display.region import in_region, region
from tdvrp.display.units import Units, fixed, format_number, format_speed
from tdvrp.notes import Note

# What may follow the colon in a wording's field, as in "{late:duration}".
FORMS: dict[str, Callable[[Units, Any], str]] = {
    "": lambda _, value: str(value),
    "time": Units.time,
    "window": Units.window,
    "duration": Units.duration,
    "distance": Units.distance,
    "cost": Units.cost,
    "load": Units.load,
    "amount": lambda units, part_and_amount: units.amount(*part_and_amount),
    "speed": lambda _, kmh: format_speed(kmh),
    "whole": lambda _, number: fixed(number),
    "tenths": lambda _, number: fixed(number, 1),
    "number": lambda _, number: format_number(number),
    "percent": lambda _, share: f"{share:.0%}",
    "or_none": lambda _, count: str(count or Message("word:none")),
    "and": lambda _, items: str(Message("word:and")).join(map(str, items)),
    "or": lambda _, items: str(Message("word:or")).join(map(str, items)),
    "commas": lambda _, items: ", ".join(map(str, items)),
    "list": lambda _, items: str(Message("word:and")).join(filter(None, [", ".join(items[:-1]), items[-1]])),
    "mid_sentence": lambda _, sentence: str(sentence)[:1].lower() + str(sentence)[1:],
}
_REAL_UNITS = Units()


class Message:
    """A code with its values, which may be messages too. `str` gives its words.

    Most of the evaluator's messages are never read, so they are worded only on demand. Figures then follow the
    region that held when the message was made.
    """

    __slots__ = ("_region", "_text", "_units", "code", "values")

    def __init__(self, code: str, units: Units = _REAL_UNITS, /, **values: Any) -> None:
        self.code, self.values = code, values
        self._units, self._region = units, region()
        self._text: str | None = None

    def __str__(self) -> str:
        if self._text is None:
            self._text = self._worded(in_window=False)
        return self._text

    def __repr__(self) -> str:
        return f"Message({self.code!r}, {self.values!r})"

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        # Pickle's first protocols refuse slots without this.
        return None, {name: getattr(self, name) for name in self.__slots__}

    def in_window(self) -> str:
        """As the window says it, where it can point to its own tabs and menus."""
        return self._worded(in_window=True)

    def note(self, kind: str = "") -> Note:
        """Worded now, to stand among other notes. Its kind is the code, unless several codes share one."""
        return Note(str(self), kind or self.code)

    def _worded(self, *, in_window: bool) -> str:
        wording = wording_of(self.code, self.values.get("count"), in_window=in_window)
        with in_region(self._region):
            return "".join(
                words + (FORMS[form or ""](self._units, self.values[name]) if name else "")
                for words, name, form, _ in Formatter().parse(wording)
            )


def sentences(*parts: Message | None) -> str:
    """Those that are given, in a row."""
    return " ".join(str(part) for part in parts if part)


class Worded:
    """A field of a dataclass that is given a message or a text, and always reads as a plain `str`.

    Equality, `repr` and `asdict` therefore see the words. `vars` shows the message itself.
    """

    def __init__(self, default: str | None = None) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type | None = None) -> str:
        if instance is not None:
            return str(vars(instance)[self._name])
        if self._default is None:
            raise AttributeError(self._name)  # tells the dataclass that the field is required
        return self._default

    def __set__(self, instance: object, value: Message | str) -> None:
        vars(instance)[self._name] = value
