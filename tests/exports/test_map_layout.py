import numpy as np
import pytest

from tdvrp.display.units import round_length
from tdvrp.exports.pack.map_layout import Frame, spread_labels, visible_lines

SIZE = np.array([180.0, 100.0])


def test_a_frame_keeps_proportions_with_north_up():
    points = np.array([(0.0, 0.0), (10.0, 10.0)])
    frame = Frame.around(points, (180, 100), margin=10, least_span=1)
    assert frame.place(points).tolist() == [[50, 90], [130, 10]]


def test_one_place_alone_sits_in_the_middle():
    point = np.array([(3.0, 4.0)])
    assert Frame.around(point, (180, 100), margin=10, least_span=1).place(point).tolist() == [[90, 50]]


@pytest.mark.parametrize("spread", [0, 3, 15])
def test_crowded_stop_numbers_all_find_room(spread):
    anchors = np.random.default_rng(0).normal(SIZE / 2, spread, (60, 2))
    centres = spread_labels(anchors, np.empty((0, 2)), SIZE, 2.3)
    gaps = np.linalg.norm(centres[:, None] - centres, axis=-1)[np.triu_indices(60, 1)]
    assert gaps.min() >= 4.6
    assert (centres >= 2.3).all() and (centres <= SIZE - 2.3).all()


def test_a_label_stays_on_its_stop_unless_the_depot_is_there():
    anchors = np.array([(20.0, 20.0), (60.0, 60.0)])
    centres = spread_labels(anchors, anchors[1:], SIZE, 2.3)
    assert centres[0].tolist() == [20, 20]
    assert 4.6 <= np.linalg.norm(centres[1] - anchors[1]) < 8


def test_only_lines_that_cross_the_map_are_kept():
    gap = (np.nan, np.nan)
    lines = np.array([(-50, 10), (500, 10), gap, (-9, 0), (-9, 90), gap, (2, 2), (2.01, 2), (5, 5)])
    points, starts = visible_lines(lines, SIZE, 0.4)
    assert points.tolist() == [[-50, 10], [500, 10], [2, 2], [5, 5]]
    assert starts.tolist() == [True, False, True, False]
    assert len(visible_lines(np.empty((0, 2)), SIZE, 0.4)[0]) == 0


@pytest.mark.parametrize(("most", "length"), [(0.34, 0.2), (1, 1), (7, 5), (199, 100)])
def test_scale_bars_have_round_lengths(most, length):
    assert round_length(most) == pytest.approx(length)
