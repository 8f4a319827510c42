from PySide6.QtCore import QTimer

from gui.session.background import Job, stop_all_jobs


def until_cancelled(job):
    while not job.cancelled():
        job.msleep(1)


def test_a_job_that_begins_while_the_others_are_stopped_is_stopped_too(qapp):
    first, late = Job(until_cancelled), Job(until_cancelled)
    first.begin()
    QTimer.singleShot(0, late.begin)
    try:
        stop_all_jobs()
        assert first.isFinished() and late.isFinished()
    finally:
        late.cancel()
        late.wait()
