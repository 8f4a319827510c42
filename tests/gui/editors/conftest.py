import pytest

from gui.session.document import Document
from tdvrp.model import Project
from tests.days import line_day, plan_of
from tests.gui.editors.driving import WaitingMap


@pytest.fixture
def document(qapp):
    return Document(Project(problem=line_day(), plan=plan_of("AB", "CD")))


@pytest.fixture
def canvas():
    return WaitingMap()
