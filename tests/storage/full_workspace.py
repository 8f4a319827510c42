"""A workspace in which no field has its default. Give a new field of the register its value here."""

import datetime
from dataclasses import replace

from tdvrp.register import (
    Calendar,
    Call,
    Day,
    Driver,
    Goods,
    Order,
    Outcome,
    OwnTerms,
    Record,
    Register,
    Site,
    StandingOrder,
    Vehicle,
    Workspace,
)
from tests.formats.full_project import full_project

MON, TUE, WED, THU = (datetime.date(2026, 3, day) for day in (9, 10, 11, 12))


def full_workspace():
    project = full_project()
    supplier = project.problem.suppliers[0]
    goods = Goods.of(supplier)
    terms = OwnTerms(fields=frozenset({"notes", "service"}), values=supplier)
    order = Order(
        id="o4",
        site="007",
        goods=goods,
        from_date=TUE,
        by_date=THU,
        terms=terms,
        standing="s3",
        since=MON,
        setback="stranded",
        reason="Clutch gone",
        on_van="v1#2",
        is_loaded=True,
    )
    site = Site(
        details=supplier,
        hours={0: ((480, 720), (780, 960)), 4: ()},
        special_hours={TUE: ((500, 600),)},
        agreed_grace={TUE: 12},
        away={WED, THU},
        added_on=MON,
    )
    driver = Driver(
        id="d2",
        name="Ana",
        phone="+44 117 496 0001",
        email="ana@example.com",
        language="pt",
        days={0, 1},
        away={WED},
        shift_start=390,
        shift_end=990,
        week_hours=37.5,
        vehicle="v1#1",
        vans_on={TUE: "v1#2"},
    )
    register = Register(
        base=project,
        sites=[site],
        standing_orders=[
            StandingOrder(id="s3", site="007", goods=goods, days={0, 4}, terms=terms, on_dates={TUE: Goods(load=(7,))})
        ],
        orders=[order],
        cancelled=[Order(id="o5", site="007", goods=Goods())],
        vehicles=[Vehicle(id="v1", type=project.problem.fleet[0], days={0, 1, 5}, away={THU})],
        drivers=[driver],
        only_listed_drivers=True,
        calendar=Calendar(working_days={0, 1, 2, 3, 5}, holidays={WED}),
        last_number=5,
    )
    monday = Day(
        date=MON,
        project=project,
        calls={"007": Call(site="007", orders=(order,))},
        vehicles={"Truck": "v1"},
        drivers={"Ana": "d2"},
        to_unload=(order,),
        record=Record(outcomes=(Outcome(order=order, status="open"),), worked={"d2": 412.5}),
    )
    return Workspace(register=register, start=TUE, days={MON: monday, TUE: replace(monday, date=TUE, record=None)})
