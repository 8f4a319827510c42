"""The dialogs in which a dispatcher reports what has happened, and sees its effect before it is recorded."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from gui.editors import typed
from gui.planning.wording import route_title
from gui.under_way.change_list import change_list
from gui.under_way.dialog import PreviewDialog
from tdvrp.display.units import fixed, plural
from tdvrp.model import Project
from tdvrp.replanning import events
from tdvrp.replanning.past import log_of, van_of
from tdvrp.replanning.positions import whereabouts
from tdvrp.replanning.recording import record
from tdvrp.schedule import Evaluator


class TimeDialog(PreviewDialog):
    """Moves the day on, and shows where that puts each van."""

    def __init__(self, parent: QWidget, project: Project, now: float, evaluator: Evaluator | None = None) -> None:
        super().__init__(parent, "What time is it?", project, now, "&Set the time", evaluator)
        self.listing.setColumnCount(3)
        self.listing.setHeaderLabels(["Van", "Stops done", "Where it should be"])

    def preview(self) -> None:
        project = self.day_at(now := self.read_now())
        schedule = self.schedule_of(project)
        routes = [route for route in schedule.routes if route.activities]
        done = [sum(stop.finish <= now for stop in route.stops) for route in routes]
        total = plural(sum(len(route.stops) for route in routes), "stop")
        self.say(
            f"By the plan, {fixed(sum(done))} of {total} are done at {self.units.time(now)}.",
            "Those, and the stops that vans are driving to, will be protected from replanning. "
            "Report what went differently in the Today menu.",
        )
        self.listing.show_rows(
            (None, (route_title(route), f"{count} of {len(route.stops)}", whereabouts(project.problem, route)))
            for route, count in zip(routes, done, strict=True)
        )
        self.offer(project)


class ReportDialog(PreviewDialog):
    """A subclass defines `report`, which gives None while `prompt` is unanswered."""

    title = prompt = undo_name = ""

    def __init__(
        self,
        parent: QWidget,
        project: Project,
        now: float,
        supplier: str | None,
        van: str | None,
        evaluator: Evaluator | None = None,
    ) -> None:
        super().__init__(parent, self.title, project, now, "&Record", evaluator)
        self.schedule = self.schedule_of(project)
        self.offer_replanning("Record and re&plan…")
        self.add_fields(supplier, van)

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        raise NotImplementedError

    def report(self) -> events.Event | None:
        raise NotImplementedError

    def preview(self) -> None:
        before = self.day_at(now := self.read_now())
        if (event := self.report()) is None:
            self.say(self.prompt)
            return
        after = record(before, now, [event], self.evaluator)
        old, new = self.schedule_of(before), self.schedule_of(after)
        self.show_changes(change_list(before.problem, old, after.problem, new, only_news=True))
        self.offer(after)


class _StopDialog(ReportDialog):
    prompt = "Choose the supplier."
    lists_those_without_van = False

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        stops = {
            stop.id: f"{stop.supplier.label} · {route_title(route)} at {self.units.time(stop.start)}"
            for route in self.schedule.routes
            for stop in route.stops
        }
        if self.lists_those_without_van:
            stops |= {one.id: f"{one.supplier.label} · no van" for one in self.schedule.unassigned}
        self.stop = self.add_choice(
            "&Supplier", dict(sorted(stops.items(), key=lambda one: one[1].casefold())), supplier
        )
        self.stop.setFocus()


class CollectedDialog(_StopDialog):
    title, undo_name = "A stop is collected", "mark a stop as collected"

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        super().add_fields(supplier, van)
        self.at = self.add_field("Loading &ended at", hint="As planned, or else now")
        self.weight = self.add_field("&Weight (kg)" if self.units.real else "&Weight")
        self.volume = self.add_field("&Volume (m³)" if self.units.real else "&Volume")
        self.form.setRowVisible(self.volume, any(one.volume for one in self.project.problem.suppliers))

    def report(self) -> events.Event | None:
        if self.stop.currentData() is None:
            return None
        supplier = self.project.problem.supplier(self.stop.currentData())
        self.weight.setPlaceholderText(f"As ordered: {typed.number_text(supplier.weight)}")
        self.volume.setPlaceholderText(f"As ordered: {typed.number_text(supplier.volume)}")
        weight = self.read(self.weight, lambda text: typed.read_number(text, "kg"))
        volume = self.read(self.volume, lambda text: typed.read_number(text, "m³"))
        load = (supplier.weight if weight is None else weight, supplier.volume if volume is None else volume)
        return events.Collected(supplier.id, self.read_time(self.at), None if weight is volume is None else load)


class FailedDialog(_StopDialog):
    title, undo_name = "A stop has failed", "mark a stop as failed"

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        super().add_fields(supplier, van)
        self.retry = self.add_field("Call &again from", hint="Not again today")

    def report(self) -> events.Event | None:
        supplier = self.stop.currentData()
        return None if supplier is None else events.Failed(supplier, self.read_time(self.retry))


class CancelledDialog(_StopDialog):
    title, undo_name = "A stop is cancelled", "cancel a stop"
    lists_those_without_van = True

    def report(self) -> events.Event | None:
        supplier = self.stop.currentData()
        return None if supplier is None else events.Cancelled(supplier)


class _VanDialog(ReportDialog):
    prompt = "Choose the van."
    lists_out_of_service = False

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        vans = {
            route.label: route_title(route)
            for route in self.schedule.routes
            if log_of(self.project.problem, van_of(route.route)).out_of_service == self.lists_out_of_service
        }
        self.van = self.add_choice("&Van", vans, next(iter(vans)) if len(vans) == 1 else van)
        self.van.setFocus()


class LateDialog(_VanDialog):
    title, undo_name, prompt = "A van is late", "mark a van as late", "Choose the van, and say how late it is."

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        super().add_fields(supplier, van)
        self.minutes = self.add_field("&Minutes late", hint="Against the times now shown")
        if self.van.currentData():
            self.minutes.setFocus()

    def report(self) -> events.Event | None:
        minutes = self.read(self.minutes, lambda text: typed.read_duration(text, self.units))
        return (
            None if minutes is None or not self.van.currentData() else events.Delayed(self.van.currentData(), minutes)
        )


class OutOfServiceDialog(_VanDialog):
    title, undo_name = "A van is out of service", "take a van out of service"

    def report(self) -> events.Event | None:
        return events.OutOfService(self.van.currentData()) if self.van.currentData() else None


class BackInServiceDialog(_VanDialog):
    title, undo_name = "A van is back in service", "put a van back in service"
    lists_out_of_service = True

    def report(self) -> events.Event | None:
        return events.BackInService(self.van.currentData()) if self.van.currentData() else None


class TrafficDialog(ReportDialog):
    title, undo_name = "Traffic is slower", "change today's traffic"
    prompt = "Say how much longer driving takes than usual. 0 is back to normal."

    def add_fields(self, supplier: str | None, van: str | None) -> None:
        state = self.project.problem.under_way
        extra = 1 / state.pace.factors[-1] - 1 if state else 0.0
        self.extra = self.add_field(
            "Driving takes &longer by (%)", typed.percent_text(extra) * bool(extra), "Such as 25"
        )
        self.extra.setFocus()

    def report(self) -> events.Event | None:
        extra = self.read(self.extra, typed.read_percent)
        return None if extra is None else events.SlowerTraffic(extra)


DIALOGS: dict[str, type[ReportDialog]] = {
    "collected": CollectedDialog,
    "failed": FailedDialog,
    "cancelled": CancelledDialog,
    "late": LateDialog,
    "out of service": OutOfServiceDialog,
    "back in service": BackInServiceDialog,
    "traffic": TrafficDialog,
}
