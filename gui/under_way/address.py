"""Looks up the address of a new order while its dialog stays in use."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal

from gui.roads.choices import choices
from gui.roads.tasks import address_finder
from gui.session.background import Job
from tdvrp.model import Problem, Supplier
from tdvrp.roads.addresses.locate import Match
from tdvrp.roads.addresses.pins import pin_keys, remembered_pins
from tdvrp.roads.addresses.words import key_of
from tdvrp.roads.maps import map_named, map_of
from tdvrp.roads.progress import ProgressToken

_NO_SOURCE = "There is no map to look it up in. Choose one in the Roads menu."


class AddressSearch(QObject):
    """Asks the day's own suppliers, the remembered pins and the map; then the address server, if it is turned on."""

    found = Signal(object)  # Match

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def look_up(self, problem: Problem, address: str, name: str) -> None:
        self.cancel()
        chosen = choices()
        server = chosen.address_server if chosen.address_server_on else ""

        def work(job: Job) -> Match:
            if known := _known(problem, address, name):
                return known
            prepared = map_of(problem.roads.table) or map_named(chosen.usual_map)
            if not (prepared or server):
                return Match(doubt=_NO_SOURCE)
            return address_finder(problem, prepared, server, ProgressToken(should_stop=job.cancelled))(address, name)

        self._job = job = Job(work)
        job.succeeded.connect(self._answer)
        job.failed.connect(self._answer)
        job.begin()

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None

    def _answer(self, answer: Match | str) -> None:
        if self._job is not None and self.sender() is self._job:
            self._job = None
            self.found.emit(Match(doubt=answer) if isinstance(answer, str) else answer)


def _known(problem: Problem, address: str, name: str) -> Match | None:
    key = key_of(address)
    gates = {one.position: one for one in problem.suppliers if key and one.position and key_of(one.address) == key}
    if len(gates) == 1:
        position, supplier = gates.popitem()
        return Match(position, f"the address of {supplier.label}")
    pins = remembered_pins()
    keys = pin_keys(Supplier(id="new", name=name, address=address)) if key else []
    return next((Match(pins[one], "where you placed this address before") for one in keys if one in pins), None)
