import json
import shutil
import socket
from uuid import uuid4

import pytest

from benchmarks.load import crowd, postgres
from benchmarks.load.processes import Site


@pytest.fixture(scope="session")
def prepared(tmp_path_factory):
    """A data folder to copy, with the example household and two more."""
    site = Site(tmp_path_factory.mktemp("prepared"))
    demo = json.loads(site.output("demo", "--json"))
    return site.data, demo, crowd.fill(site, visited=2, stored=2)["people"]


@pytest.fixture
def demo(prepared):
    return prepared[1]


@pytest.fixture
def people(prepared):
    return prepared[2]


@pytest.fixture
def site(prepared, tmp_path):
    site = Site(tmp_path / "site")
    shutil.copytree(prepared[0], site.data)
    return site


@pytest.fixture
def empty_site(tmp_path):
    return Site(tmp_path / "empty")


@pytest.fixture(scope="session")
def cluster():
    programs = postgres.programs() or pytest.skip(postgres.MISSING)
    with postgres.cluster(programs) as cluster:
        yield cluster


@pytest.fixture(scope="session")
def shared_postgres(cluster, tmp_path_factory):
    """A site with two households, and their members. Tests compare before with after."""
    site = Site(tmp_path_factory.mktemp("shared"), DATABASE_URL=cluster.create("shared"))
    return site, crowd.fill(site, visited=2, stored=2)["people"]


@pytest.fixture
def postgres_site(cluster, tmp_path):
    return Site(tmp_path / "postgres", DATABASE_URL=cluster.create(f"site_{uuid4().hex}"))


@pytest.fixture
def closed_port():
    """Ours, so that nothing else can answer on it."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield unused.getsockname()[1]


@pytest.fixture
def second_address():
    """Another loopback address, to play another machine."""
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.2", 0))
        except OSError:
            pytest.skip("Needs a second loopback address: sudo ifconfig lo0 alias 127.0.0.2")
    return "127.0.0.2"
