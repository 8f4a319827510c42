import threading

from gui.background import Job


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
