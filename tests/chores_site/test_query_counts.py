"""No page asks the database more for a large household than for a small one."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from allocator.frequency import Frequency
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import HTMX
from tests.chores_site.rounds import living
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


def test_a_favour_asks_no_more_after_many_ticks_of_a_rare_chore(db, clock):
    chores = {"Cook": DAILY, "Beds": Frequency(1, 2)}
    ada, ben = make_household({"Ada": "ee", "Ben": "ee"}, chores, auto_start=True)
    beds = ada.household.chores.get(name="Beds")
    split_round(ada)
    asked = []
    for week in range(10):
        living.live_until(clock, 7 * week + 6, step=7)
        living.tick_off(*beds.turns.filter(done_at=None, day__lte=ada.household.today()))
        living.repair(ada.household)
        round = ada.household.rounds.get(starts_on=living.day(7 * week))
        if round.turns.filter(chore=beds).exists():
            turn = round.turns.filter(chore__name="Cook", holder=ben).last()
            with CaptureQueriesContext(connection) as queries:
                living.do_for(ada, turn)
            asked.append(len(queries))
    assert len(asked) >= 4
    assert asked[-1] <= asked[1]
