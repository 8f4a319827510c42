import shutil
from dataclasses import replace

from tdvrp.roads.attach import attach_roads
from tdvrp.roads.maps import map_of
from tdvrp.roads.measure import with_table
from tests.days import plan_of
from tests.roads.town import town_day


def test_a_day_that_missed_signs_is_measured_again_and_says_so(desk, town):
    day, _ = attach_roads(town_day(), town)
    table, prepared, listed = day.roads.table, map_of(day.roads.table), []
    shutil.move(prepared.graph_folder("van"), prepared.folder / "van-00000000")
    earlier = replace(table, source=f"town.osm.pbf ({prepared.key})", distance=table.distance / 2)
    desk.roads.noted.connect(listed.extend)
    desk.open(with_table(day, earlier), plan=plan_of("ABDC"))
    assert (desk.document.problem, len(desk.document.map_geometry.paths)) == (day, 5)
    assert [note.kind for note in listed] == ["measured again"]
