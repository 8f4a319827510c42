"""Whatever is done, in whatever order, the views keep up with the document. An error in a slot fails the test."""

import random
from dataclasses import replace

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from tdvrp.model import Depot, Plan, Project, Route
from tdvrp.replanning.advancing import advance
from tests.days import random_day


def random_plan(draw, problem):
    ids = [supplier.id for supplier in problem.suppliers if not supplier.skipped and draw.random() < 0.9]
    count = draw.randint(1, 6)
    return Plan(routes=[Route(number=index + 1, stops=ids[index::count]) for index in range(count)])


def changes(draw, window):
    document, edits, space = window.document, window.edits, window.panes
    problem, routes = document.problem, range(len(edits.plan.routes))
    some = draw.sample(list(problem.numbers), min(len(problem.suppliers), draw.choice([1, 1, 3])))
    route = draw.choice([None, *routes])

    def open_another():
        day = random_day(draw.randrange(100), draw.choice([0, 1, 15]))
        if draw.random() < 0.5:
            home = Depot(id="home", position=(5, 5), is_home=True)
            day = replace(day, other_depots=[Depot(id="far", position=(20, 0)), home])
            day = replace(
                day,
                fleet=[
                    replace(van, trips=None, start="home", end=draw.choice(["home", "last stop"])) for van in day.fleet
                ],
            )
        window.files.show_day(Project(problem=day, plan=draw.choice([None, random_plan(draw, day)])))

    def change_suppliers(**change):
        suppliers = [replace(one, **change) if one.id in some else one for one in problem.suppliers]
        document.edit_problem("edit", replace(problem, suppliers=suppliers))

    def let_time_pass():
        earliest = problem.under_way.now if problem.under_way else problem.horizon.opens
        if document.plan:
            document.edit("set the time", advance(document.project, earliest + draw.randrange(150)))

    def change_an_unloading():
        if route is not None:
            first, second = (draw.randint(0, len(edits.plan.routes[route].stops)) for _ in range(2))
            edits.add_unload(route, first)
            draw.choice([edits.remove_selected, lambda: edits.move_unload(route, first, second), list])()

    def point_at_everything():
        for view in (space.timeline, space.canvas):
            for _ in range(20):
                view.details_at(QPointF(draw.randrange(view.width()), draw.randrange(min(view.height(), 100))))
        for row in space.routes.tree.rows:
            space.routes.tree.details_at(space.routes.tree.box_of(row).center())

    return [
        let_time_pass,
        change_an_unloading,
        point_at_everything,
        lambda: route is None or edits.move_to_best_position(some, route),
        lambda: edits.nudge(some, draw.choice([-1, 1])),
        open_another,
        document.undo_stack.undo,
        document.undo_stack.redo,
        lambda: document.select(some, route),
        lambda: document.select(route=route),
        lambda: document.edit_plan("plan", random_plan(draw, problem)),
        lambda: edits.move_stops(some, route, draw.randrange(4)),
        lambda: edits.add_van("Van"),
        lambda: space.routes.tree.set_open(route, draw.random() < 0.7),
        lambda: space.results.setCurrentIndex(draw.randrange(4)),
        lambda: space.canvas.zoom(draw.choice([0.01, 0.5, 30])),
        lambda: change_suppliers(skipped=True),
        lambda: change_suppliers(position=draw.choice([None, (0, 0)])),
        lambda: document.edit_problem("delete", replace(problem, suppliers=problem.suppliers[1:])),
    ]


def test_the_route_list_always_matches_the_plan(window):
    draw = random.Random(1)
    window.files.show_day(Project(problem=random_day(1, 15)))
    for _ in range(120):
        draw.choice(changes(draw, window))()
        QApplication.processEvents()
        rows, routes = window.panes.routes.tree.rows, window.edits.plan.routes
        headings = [row for row in rows if row.kind == "heading" and row.route is not None]
        assert [row.title for row in headings] == [route.label for route in routes]
        for heading, route in zip(headings, routes, strict=True):
            listed = tuple(row.supplier_id for row in rows if row.supplier_id and row.route == heading.route)
            assert listed == (route.stops if heading.is_open else ())
