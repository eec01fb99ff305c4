from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.load import crowd
from benchmarks.load.processes import ROOT
from tests.chores_site.hosting.steps import member, split_fields


@pytest.fixture(params=["sqlite", "postgresql"])
def filled(request):
    if request.param == "sqlite":
        return request.getfixturevalue("site"), request.getfixturevalue("people")
    return request.getfixturevalue("shared_postgres")


def test_a_kill_in_mid_split_leaves_no_part_of_the_round_and_loses_no_mark(filled):
    site, people = filled
    admin, path = people[0], people[0]["pages"]["household"] + "rounds/new/"
    chore, mark_path = admin["marks"][0]

    with site.serve(
        "--settings=tests.chores_site.hosting.stalling", "--pythonpath", ROOT
    ) as server:
        visitor = member(server, admin)
        assert visitor.post(mark_path, {f"mark-{chore}": "cannot"}, htmx=True).status == 200
        # The mark has had the running round repaired.
        before = crowd.state(site, people)
        with ThreadPoolExecutor() as pool:
            answer = pool.submit(visitor.post, path, split_fields(visitor, path))
            server.wait_until(lambda: "stalled" in server.log or answer.done())
            server.kill()
        assert isinstance(answer.exception(), ConnectionError)

    after = crowd.state(site, people)
    assert after["rows"] == before["rows"]
    assert after["marks"][f"{admin['member']} {chore}"] == "cannot"
    with site.serve() as server:
        visitor = member(server, admin)
        result = visitor.post(path, split_fields(visitor, path)).headers["Location"]
        assert result != admin["pages"]["result"]
        assert visitor.get(result).status == 200
