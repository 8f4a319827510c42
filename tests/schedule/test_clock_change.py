"""Nights on which the clocks change, in zones that the tests make themselves."""

import datetime
import time
from functools import partial

import pytest

from tdvrp.model import Depot, Plan, Route, Window
from tdvrp.schedule import clock_change as module
from tdvrp.schedule import evaluate
from tdvrp.schedule.clock_change import clock_change
from tests.days import line_day

SPRING, AUTUMN = datetime.date(2027, 3, 27), datetime.date(2027, 10, 30)
HOUR = datetime.timedelta(hours=1)


class Britain(datetime.tzinfo):
    """In 2027, summer time runs from 01:00 UTC on 28 March to 01:00 UTC on 31 October."""

    begins, ends = datetime.datetime(2027, 3, 28, 1), datetime.datetime(2027, 10, 31, 1)

    def utcoffset(self, moment):
        return HOUR * (self.begins + HOUR <= moment.replace(tzinfo=None) < self.ends + HOUR * (not moment.fold))

    def fromutc(self, moment):
        utc = moment.replace(tzinfo=None)
        return (moment + HOUR * (self.begins <= utc < self.ends)).replace(fold=self.ends <= utc < self.ends + HOUR)


@pytest.mark.parametrize(
    ("date", "span", "change"),
    [
        (SPRING, (1320, 1800), (1500, 60)),
        (AUTUMN, (1320, 1800), (1560, -60)),
        (SPRING + 24 * HOUR, (30.5, 90), (60, 60)),
        (SPRING, (1320, 1490), None),
        (SPRING + 24 * HOUR, (480, 1080), None),
        (datetime.date.max, (1320, 1800), None),
    ],
)
def test_the_change_is_found_by_the_old_clock(date, span, change):
    assert clock_change(date, Window(*span), Britain()) == change


def night_warnings(date):
    """Van 1 is out from 00:30 to 02:00, and Van 2 is back before midnight."""
    day = line_day(date=date, depot=Depot(position=(0, 0), hours=(1320, 1800)))
    plan = Plan(routes=[Route(stops="D", departure=1470), Route(number=2, stops="A")])
    return [[one.message for one in route.warnings] for route in evaluate(day, plan).routes]


def test_a_van_that_is_out_when_the_clocks_change_gets_a_warning(monkeypatch):
    monkeypatch.setattr(module, "clock_change", partial(clock_change, zone=Britain()))
    (message,), others = night_warnings(SPRING)
    assert message.startswith("The clocks go forward 1 h at 01:00")
    assert ("1 h later" in message, others) == (True, [])
    assert night_warnings(AUTUMN)[0][0].startswith("The clocks go back 1 h at 02:00")
    assert night_warnings(None) == night_warnings(SPRING - 24 * HOUR) == [[], []]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="A process cannot set its own zone here.")
def test_the_zone_is_the_computers_own(monkeypatch):
    try:
        with monkeypatch.context() as patch:
            for zone, change in (("CET-1CEST,M3.5.0,M10.5.0/3", (1560, 60)), ("UTC0", None)):
                patch.setenv("TZ", zone)
                time.tzset()
                assert clock_change(SPRING, Window(1320, 1800)) == change
    finally:
        time.tzset()
