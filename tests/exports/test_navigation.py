from urllib.parse import parse_qs, urlsplit

from tdvrp.exports.navigation import stages
from tdvrp.model import Point


def test_a_link_has_at_most_the_three_waypoints_that_phones_take():
    first, second = stages((number, Point(-8.5, 41 + number)) for number in range(1, 6))
    assert parse_qs(urlsplit(first.link).query) == {
        "api": ["1"],
        "waypoints": ["42.00000,-8.50000|43.00000,-8.50000|44.00000,-8.50000"],
        "destination": ["45.00000,-8.50000"],
        "travelmode": ["driving"],
    }
    assert (first.caption, second.caption) == ("Stops 1–4", "Stop 5")
    assert "waypoints" not in second.link


def test_no_link_leads_past_a_stop_without_a_position():
    here = Point(1, 2)
    assert [stage.caption for stage in stages([(1, here), (2, None), (3, here), (4, here)])] == ["Stop 1", "Stops 3–4"]


def test_a_link_ends_at_the_depot_where_the_van_unloads():
    here, dock = Point(1, 2), Point(3, 4)
    found = stages([(None, dock), (1, here), (2, here), (None, dock), (3, here)])
    assert [stage.caption for stage in found] == ["Depot", "1–2, depot", "Stop 3"]
    assert parse_qs(urlsplit(found[1].link).query)["destination"] == ["4.00000,3.00000"]
