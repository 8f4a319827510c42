"""A dispatcher who does things at random, and keeps books of their own on what was ordered."""

import datetime
import random
from collections import Counter
from dataclasses import replace

import tdvrp
from tdvrp.model import Plan, Route, VehicleType
from tdvrp.model.renaming import Renames, renamed
from tdvrp.planning.absences import with_driver_off, with_van_off
from tdvrp.planning.absorbing import with_edit
from tdvrp.planning.actuals import Actual
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.register import Driver, Goods, changes
from tdvrp.register.crew import van_id
from tdvrp.replanning.recording import record
from tdvrp.replanning.tomorrow import without_progress
from tests.planning.firm import GATES, MON, firm, hours, supplier, with_problem, with_supplier, with_van

DATES = [MON + datetime.timedelta(days) for days in (0, 1, 2, 3, 4, 7, 8)]


class Dispatcher:
    """The books count kg by (gate, "load" or "deliver"). A site's gate is the first letter of its id."""

    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.usual, rows = {}, []
        for gate in GATES:
            days = chance.choice([set(range(5)), {0, 2, 4}, {1, 3}])
            load, deliver = chance.randrange(50, 700, 10), chance.choice([0, 0, 40])
            rows.append(supplier(gate, load, days=days, deliver=(deliver,), windows=hours(8, chance.choice([12, 18]))))
            self.usual[gate] = days, load, deliver
        drivers = [
            Driver(id="", name=name, vehicle=chance.choice(["", "Van"]), week_hours=chance.choice([None, 3, 5]))
            for name in ("Ana", "Ben", "Cy")[: chance.choice([0, 2, 3, 3])]
        ]
        fleet = [VehicleType(name="Van", count=chance.choice([2, 3, None]), capacity=(1000,))]
        self.workspace = firm(*rows, fleet=fleet, drivers=tuple(drivers))
        self.once, self.more_on, self.begun = Counter(), Counter(), {}
        self.holidays, self.skipped, self.gone = set(), set(), set()

    def ordered(self):
        """A standing order counts from the moment that its day is closed."""
        return sum((self.begun[date] for date in self.workspace.dates("closed")), self.once)

    def standing(self, date):
        amounts = Counter()
        for gate, (days, load, deliver) in self.usual.items():
            is_off = date in self.holidays or (gate, date) in self.skipped or gate in self.gone
            if date.weekday() in days and not is_off:
                amounts.update({(gate, "load"): load + self.more_on[gate, date], (gate, "deliver"): deliver})
        return amounts

    def act(self):
        """One thing, mostly on the first day that is open. Gives its name."""
        dates = [date for date in DATES if self.workspace.state(date) != "closed" and date not in self.holidays]
        if not dates:
            return "nothing"
        date = dates[0] if self.random.random() < 0.65 else self.random.choice(dates)
        [action] = self.random.choices(list(ACTIONS), ACTIONS.values())
        action(self, day_on(self.workspace, date))
        return f"{action.__name__} {date:%a %d}"

    def change(self, register):
        self.workspace = self.workspace.with_register(register)

    def plan(self, day):
        """Random routes within the drivers' hours, and now and then a stop left out."""
        if day.has_begun:
            return
        problem = day.project.problem
        rows = [row for row in problem.fleet if row.available]
        routes = {(row.name, number): () for row in rows for number in range(1, (row.count or 2) + 1)}
        for stop in self.random.sample(list(day.calls), len(day.calls)) if routes else ():
            name, number = van = self.random.choice(list(routes))
            route = Route(vehicle_type=name, number=number, stops=(*routes[van], stop))
            if self.random.random() < 0.85 and not tdvrp.evaluate(problem, Plan(routes=[route])).violations:
                routes[van] = route.stops
        plan = Plan(routes=[Route(vehicle_type=name, number=n, stops=stops) for (name, n), stops in routes.items()])
        self.workspace = with_edit(self.workspace, day.date, lambda it: replace(it, plan=plan, plan_is_stale=False))

    def begin(self, day):
        if not day.has_begun:
            if day.project.plan is None:
                self.plan(day)
            self.begun[day.date] = self.standing(day.date)
        return day_on(self.workspace, day.date)

    def report(self, day):
        day, chance = self.begin(day), self.random
        problem = day.project.problem
        now = (problem.under_way.now if problem.under_way else 470) + chance.choice([5, 25, 60])
        project = record(day.project, now)
        routes = [route for route in project.plan.routes if route.stops]
        events = [tdvrp.SlowerTraffic(0.2)]
        if routes:
            route = chance.choice(routes)
            stop, van = chance.choice(route.stops), problem.vehicle_type(route.vehicle_type).label(route.number)
            half = (problem.supplier(stop).weight // 2,)
            events += [tdvrp.Failed(stop), tdvrp.Failed(stop, retry_from=now + 30), tdvrp.Cancelled(stop)]
            events += [tdvrp.Collected(stop, load=half), tdvrp.Delayed(van, 20), *[tdvrp.OutOfService(van)] * 3]
            events += [tdvrp.BackInService(van)]
        if sites := self.workspace.register.sites:
            site = chance.choice(sites)
            events += [tdvrp.NewOrder(replace(site.details, id=f"{site.id}-{chance.randrange(10**6)}", load=(35,)))]
        event = chance.choice(events)
        try:
            project = record(project, now, [event])
        except tdvrp.InputError:
            event = None
        self.workspace = with_edit(self.workspace, day.date, lambda _: project)
        if isinstance(event, tdvrp.NewOrder):
            self.once[event.supplier.id[0], "load"] += 35

    def go_back_to_the_morning(self, day):
        self.workspace = with_edit(self.workspace, day.date, without_progress)

    def close(self, day):
        day, actuals = self.begin(day), []
        for stop in (site for site in dict.fromkeys(map(day.site_of, day.calls)) if self.random.random() < 0.3):
            load = sum(day.project.problem.supplier(one).weight for one in day.calls if day.site_of(one) == stop)
            said = self.random.choice([{"status": "failed"}, {}, {"load": load // 3}, {"load": load + 7}])
            actuals.append(Actual(id=stop, **said))
            self.once[stop[0], "load"] += max(said.get("load", 0) - load, 0)
        self.workspace = close_day(self.workspace, day.date, actuals)

    def is_only_call(self, day, stop):
        return sum(other[0] == stop[0] for other in day.calls) == 1

    def order(self, day):
        if sites := self.workspace.register.sites:
            site, load = self.random.choice(sites), self.random.randrange(10, 900)
            last = day.date + datetime.timedelta(self.random.choice([0, 0, 3]))
            self.change(changes.with_new_order(self.workspace.register, site.id, Goods(load=(load,)), day.date, last))
            self.once[site.id[0], "load"] += load

    def raise_a_load(self, day):
        stops = [stop for stop in day.calls if self.is_only_call(day, stop) and stop[0] not in self.gone]
        if not stops:
            return
        stop, standing = self.random.choice(stops), self.begun[day.date] if day.has_begun else self.standing(day.date)
        cancelled = {order.id for order in self.workspace.register.cancelled}
        if any(order.id in cancelled for order in day.calls[stop].orders):
            return
        load = day.project.problem.supplier(stop).weight + 13
        self.workspace = with_supplier(self.workspace, day.date, stop, load=(load,))
        if standing[stop[0], "load"]:
            standing[stop[0], "load"] += 13
            self.more_on[stop[0], day.date] += 13
        else:
            self.once[stop[0], "load"] += 13

    def skip(self, day):
        if day.calls and not day.has_begun:
            stop = self.random.choice(list(day.calls))
            self.workspace = with_supplier(self.workspace, day.date, stop, skipped=True)
            self.skipped.add((stop[0], day.date))

    def rename_a_site(self, day):
        stops = [stop for stop in day.calls if day.site_of(stop) == stop and stop[0] not in self.gone]
        if stops and set(self.workspace.dates("under way")) <= {day.date}:
            old = self.random.choice(stops)
            self.rename(day, suppliers={old: f"{old[0]}{self.random.randrange(10**6)}"})

    def remove_a_site(self, day):
        register = self.workspace.register
        if len(register.sites) == len(GATES):
            site = self.random.choice(register.sites)
            if day.has_begun or self.workspace.dates("under way") or site.id not in day.project.problem.numbers:
                self.change(changes.without_sites(register, [site.id]))
            else:
                others = [one for one in day.project.problem.suppliers if one.id[0] != site.id[0]]
                self.workspace = with_problem(self.workspace, day.date, suppliers=others)
            self.gone.add(site.id[0])

    def some_order(self):
        orders = self.workspace.register.orders
        return [self.random.choice(orders).id] if orders else []

    def cancel(self, _):
        self.change(changes.with_cancelled(self.workspace.register, self.some_order()))

    def postpone(self, _):
        self.change(changes.with_postponed(self.workspace.register, self.some_order(), self.random.choice(DATES)))

    def make_a_holiday(self, day):
        if not day.has_begun:
            self.holidays.add(day.date)
            register = self.workspace.register
            self.change(replace(register, calendar=replace(register.calendar, holidays=self.holidays)))

    def send_a_driver_home(self, day):
        if drivers := self.workspace.register.drivers:
            last = day.date + datetime.timedelta(self.random.randrange(3))
            self.workspace = with_driver_off(self.workspace, self.random.choice(drivers).id, day.date, last)

    def send_a_van_to_the_garage(self, day):
        van = van_id(self.random.choice(self.workspace.register.vehicles).id, 1)
        self.workspace = with_van_off(self.workspace, van, day.date, day.date + datetime.timedelta(1))

    def rename_a_van(self, day):
        van = self.random.choice(day.project.problem.fleet).name
        self.rename(day, vehicle_types={van: f"Van {self.random.randrange(10, 10**6)}"})

    def rename(self, day, **names):
        self.workspace = with_edit(self.workspace, day.date, lambda project: renamed(project, Renames(**names)))

    def choose_a_driver(self, day):
        vans = [row.name for row in day.project.problem.fleet if row.count == 1]
        names = [driver.name for driver in self.workspace.register.drivers if driver.works_on(day.date)]
        if vans and names:
            try:
                van, name = self.random.choice(vans), self.random.choice(names)
                self.workspace = with_van(self.workspace, day.date, van, driver=name)
            except tdvrp.InputError:
                assert day.has_begun


ACTIONS = {
    Dispatcher.plan: 6,
    Dispatcher.report: 8,
    Dispatcher.close: 5,
    Dispatcher.order: 2,
    Dispatcher.raise_a_load: 2,
    Dispatcher.cancel: 1.5,
    Dispatcher.postpone: 1.5,
    Dispatcher.skip: 1,
    Dispatcher.send_a_driver_home: 1,
    Dispatcher.send_a_van_to_the_garage: 1,
    Dispatcher.choose_a_driver: 1,
    Dispatcher.go_back_to_the_morning: 1,
    Dispatcher.rename_a_site: 1,
    Dispatcher.rename_a_van: 0.5,
    Dispatcher.make_a_holiday: 0.5,
    Dispatcher.remove_a_site: 0.3,
}
