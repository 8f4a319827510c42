import math
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from tdvrp.exports.pack.street_names import paint_street_names
from tdvrp.roads.attach import attach_roads
from tdvrp.roads.drawing.labels import place_labels
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.drawing.street_names import StreetNameWriter, names_within
from tests.days import plan_of
from tests.roads.town import at, drawn, town_day

KM = 1 / 111.195  # degrees


def labels_of(tmp_path, streets, scale=400, marks=()):
    """Streets are in km, on a drawing of 400 x 400 whose top left corner is at (0, 1) km."""
    writer = StreetNameWriter(tmp_path)
    for name, *corners in streets:
        writer.add(name, 0, np.array(corners) * KM)
    writer.write()
    assert Projection(True).to_plane(np.array([KM, 0]))[0] == pytest.approx(1, abs=1e-4)
    names = names_within(tmp_path, (-1, -1, 1, 1))
    return place_labels(
        names, lambda at: (at - (0, 1)) * (scale, -scale), (400, 400), 10, lambda text: 6 * len(text), np.array(marks)
    )


def test_a_street_in_many_pieces_is_named_once_beside_its_visible_part_and_upright(tmp_path):
    pieces = [("Long Road", ((x + 1) / 50, 0.5), (x / 50, 0.5)) for x in range(-200, 60)]
    (label,) = labels_of(tmp_path, pieces[::2] + pieces[1::2])
    assert (label.x, abs(label.y - 200), label.angle) == pytest.approx((200, 9, 0), abs=0.1)


def test_a_name_follows_the_straight_part_of_a_bent_street(tmp_path):
    (label,) = labels_of(tmp_path, [("Bend", (0.1, 0.1), (0.7, 0.7), (0.8, 0.5))])
    assert label.angle == pytest.approx(-45, abs=0.1)


def test_a_name_waits_until_it_fits(tmp_path):
    street = [("A Very Long Name Indeed", (0.4, 0.9), (0.6, 0.9))]
    assert (len(labels_of(tmp_path, street)), len(labels_of(tmp_path, street, scale=600))) == (0, 1)


def test_names_keep_off_each_other_and_the_stops_whose_streets_come_first(tmp_path):
    streets = [(f"Street {row:02}", (0.4, 0.4 + row / 200), (0.6, 0.4 + row / 200)) for row in range(40)]
    labels = labels_of(tmp_path, [*streets, ("Far Road", (0, 0.9), (1, 0.9))], marks=[(200, 200)])
    assert 4 < len(labels) < 12
    assert abs(labels[0].y - 200) < 25
    assert all(math.dist(one[1:3], other[1:3]) >= 10 for one, other in combinations(labels, 2))
    assert all(abs(label.y - 200) >= 10 for label in labels)


def test_a_printed_route_map_names_its_streets(town, qapp):
    geometry = drawn(attach_roads(town_day(), town)[0], plan_of("ABDC"))
    corner, picture = Projection(True).to_plane(np.array(at(-1, 5))), QImage(600, 600, QImage.Format.Format_RGB32)
    picture.fill(QColor("white"))
    blank = picture.copy()
    with QPainter(picture) as painter:
        stops = np.array([(200.0, 400.0), (300.0, 200.0)])
        paint_street_names(
            painter, geometry.street_names, lambda to: (to - corner) * (220, -220), (600, 600), stops, height=12
        )
    assert picture != blank
