import pytest

from tests.chores_site.api.calling import Caller
from tests.chores_site.scenes import make_scene


@pytest.fixture
def scene(db, clock):
    return make_scene(timed=True)


@pytest.fixture
def ada(scene):
    return Caller(scene.admin)


@pytest.fixture
def ben(scene):
    return Caller(scene.guest)
