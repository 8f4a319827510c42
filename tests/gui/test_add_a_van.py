"""Only vans that are free can be added to the plan."""

from dataclasses import replace

from PySide6.QtWidgets import QInputDialog

from tdvrp.model import Project, UnderWay, VehicleLog, VehicleType
from tests.days import line_day, plan_of, with_van
from tests.gui.desk import open_day


def labels(window):
    return [route.label for route in window.document.schedule.routes]


def test_no_van_is_added_beyond_the_fleets_count(window):
    open_day(window, "AB", "CD", day=with_van(line_day(), count=3))
    window.plan_actions.add_van.trigger()
    assert not window.plan_actions.add_van.isEnabled()
    window.edits.add_van("Van")
    assert labels(window) == ["Van 1", "Van 2", "Van 3"]


def test_only_types_with_a_free_van_are_offered(window, dialogs):
    counts = {"Van": 2, "Truck": 1, "Bike": None, "Sold": 0}
    fleet = [VehicleType(name=name, count=count) for name, count in counts.items()]
    open_day(window, "AB", "CD", day=line_day(fleet=[*fleet, VehicleType(name="Hired", available=False)]))
    offered = []
    dialogs.answers = [lambda dialog: (offered.extend(dialog.comboBoxItems()), QInputDialog.accept(dialog))]
    window.plan_actions.add_van.trigger()
    assert (offered, labels(window)[-1]) == (["Truck", "Bike"], "Truck 1")


def test_a_van_out_of_service_is_passed_over(window):
    broken = VehicleLog(vehicle_type="Van", number=2, out_of_service=True)
    day = replace(with_van(line_day(), count=3), under_way=UnderWay(now=480, logs=[broken]))
    window.files.show_day(Project(problem=day, plan=plan_of("ABCD")))
    window.plan_actions.add_van.trigger()
    assert (labels(window), window.plan_actions.add_van.isEnabled()) == (["Van 1", "Van 3"], False)
