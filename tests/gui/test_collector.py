import gc
import random
import threading
import weakref
from dataclasses import replace

from gui.planning.planner import Planner
from gui.session.background import Job, stop_all_jobs
from gui.session.document import Document
from tdvrp.model import Project, SearchSettings
from tests.days import line_day


def test_cycles_are_freed_on_the_windows_thread_even_while_a_job_allocates(qtbot):
    freed_on = []

    class Cycle:
        def __del__(self):
            freed_on.append(threading.current_thread())

    def litter(job):
        cycle = Cycle()
        cycle.itself = cycle
        del cycle
        kept = [[] for _ in range(100_000)]
        while not job.cancelled():
            job.msleep(5)
        return kept

    job = Job(litter)
    job.begin()
    try:
        qtbot.waitUntil(lambda: bool(freed_on), timeout=60_000)
    finally:
        job.cancel()
        job.wait()
    assert freed_on == [threading.main_thread()]


def test_a_full_collection_waits_until_a_search_has_ended(qtbot, monkeypatch):
    collected, document = [], Document(Project(problem=line_day(), search=SearchSettings(time_limit=600)))
    planner = Planner(document)
    planner.plan()
    monkeypatch.setattr(gc, "get_count", lambda: (10**6,) * 3)
    monkeypatch.setattr(gc, "collect", collected.append)
    qtbot.waitUntil(lambda: bool(collected), timeout=60_000)
    planner.stop_now()
    assert set(collected) == {1}
    qtbot.waitUntil(lambda: 2 in collected, timeout=60_000)
    stop_all_jobs()


def test_a_document_is_freed_whichever_of_its_parts_the_collector_meets_first(qapp):
    gc.collect()
    gc.freeze()
    for seed in range(30):
        document = Document()
        for name in "abc":
            document.edit_problem("rename", replace(document.problem, name=name))
        alive, parts = weakref.ref(document), gc.get_objects()
        random.Random(seed).shuffle(parts)
        # Reaching them only through this list puts them in its order.
        del document
        parts = parts.copy()
        gc.collect()
        parts.clear()
        gc.collect()
        assert alive() is None
