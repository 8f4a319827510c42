"""Recognises a day's suppliers in another list of them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from tdvrp.model import Supplier


def match(known: Sequence[Supplier], others: Sequence[Supplier], *, by_id: bool = True) -> dict[str, str]:
    """For each of `others` that is known, its id and the known one's: by id, else by name and address.

    A name or an address alone counts where the other is missing, and only one supplier on each side has it.
    """
    ids = {supplier.id for supplier in known}
    pairs = {other.id: other.id for other in others if by_id and other.id in ids}

    def pair_up(
        key: Callable[[Supplier], Hashable], may_pair: Callable[[list[Supplier], list[Supplier]], bool]
    ) -> None:
        taken = set(pairs.values())
        groups: dict[Hashable, tuple[list[Supplier], list[Supplier]]] = defaultdict(lambda: ([], []))
        for supplier in known:
            if supplier.id not in taken:
                groups[key(supplier)][0].append(supplier)
        for other in others:
            if other.id not in pairs:
                groups[key(other)][1].append(other)
        for value, (ours, theirs) in groups.items():
            if value and ours and theirs and may_pair(ours, theirs):
                pairs.update((other.id, supplier.id) for supplier, other in zip(ours, theirs, strict=False))

    def lacks(part: str) -> Callable[[list[Supplier], list[Supplier]], bool]:
        return lambda ours, theirs: (
            len(ours) == len(theirs) == 1 and not (getattr(ours[0], part) and getattr(theirs[0], part))
        )

    pair_up(lambda one: one.name and one.address and (words(one.name), words(one.address)), lambda *_: True)
    pair_up(lambda one: one.position and (words(one.name), one.position), lambda *_: True)
    pair_up(lambda one: words(one.name), lacks("address"))
    pair_up(lambda one: words(one.address), lacks("name"))
    return pairs


def words(text: str) -> str:
    """Without case, accents and punctuation."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"\w+", "".join(letters).casefold()))
