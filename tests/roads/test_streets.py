import numpy as np

from tdvrp.model import Point
from tdvrp.roads.drawing.streets import StreetWriter, streets_around


def test_a_large_map_keeps_main_roads_everywhere_and_small_streets_near_the_places(tmp_path):
    writer = StreetWriter(tmp_path)
    for y in np.linspace(0, 1, 300):
        for rank in (0, 2):
            writer.add(rank, np.column_stack([np.linspace(0, 1, 300), np.full(300, y)]))
    writer.add(2, np.array([(40.0, 40.0), (41.0, 41.0)]))
    writer.close()
    minor, _, main = streets_around(tmp_path, [Point(0.1, 0.1), Point(0.9, 0.9)])
    assert 0 < len(minor) <= 40_000
    assert np.nanmin(np.hypot(*(minor - 0.1).T)) < 0.005
    assert np.nanmax(np.abs(np.diff(minor, axis=0))) < 0.004
    assert len(main) < 90_000
    assert (np.isnan(main[:, 0]).sum(), np.nanmax(main)) == (300, 1)
