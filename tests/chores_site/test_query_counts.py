"""No page asks the database more for a large household than for a small one."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.chores_site.reading import HTMX
from tests.chores_site.scenes import crowd, make_scene, routes


def counts(scene, as_member):
    found = {}
    for who in ("admin", "guest"):
        client = as_member(getattr(scene, who))
        chore = scene.values()["chore_id"]
        for name in routes():
            url = scene.url(name)
            connection.queries_log.clear()
            with CaptureQueriesContext(connection) as queries:
                if name in ("mark", "tick"):
                    response = client.post(url, {f"mark-{chore}": "easy"}, headers=HTMX)
                else:
                    response = client.get(url)
            if response.status_code == 200:
                found[who, name] = len(queries)
    return found


def test_three_members_with_ten_chores_and_thirty_with_a_hundred(as_member):
    small = counts(make_scene(*crowd(3, 10), timed=True), as_member)
    large = counts(make_scene(*crowd(30, 100), timed=True), as_member)
    assert {("admin", "round"), ("admin", "adjust"), ("guest", "mark")} <= small.keys()
    assert large == small


def test_the_daily_pages_ask_no_more_than_they_did(as_member):
    """Writing a query costs more than running it, so their number is most of a page's time."""
    found = counts(make_scene(timed=True), as_member)
    most = {
        "my_turns": 16,
        "board": 12,
        "household": 16,
        "marks": 13,
        "chores": 16,
        "round": 23,
        "turn_sheet": 18,
        "tick": 20,
        "mark": 15,
    }
    assert {name: found["guest", name] for name in most if found["guest", name] > most[name]} == {}
