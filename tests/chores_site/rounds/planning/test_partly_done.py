"""A repair respects the parts of a job, and the turns of a kept chore, that are done."""

from dataclasses import replace

from allocator.frequency import Frequency
from chores_site.rounds.life import State
from tests.chores_site.builders import DAILY, ONCE, WEEKLY
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, SAM, PaperHome

FORTNIGHTLY = Frequency(1, 2)


def test_a_leavers_part_does_not_go_to_the_partner_who_has_done_theirs():
    home = PaperHome(3)
    shop = home.add(WEEKLY, people=2)
    home.split()
    done, left = (turn.on(day(0)) for turn in home.turns(shop))
    home.put(left)
    home.tick(done)
    (other,) = {ADA, BEN, SAM} - {done.holder_id, left.holder_id}
    home.live_until(1)
    home.change(shop, usual_days=(6,))
    home.change_member(other, busy_days=(6,))
    home.change_member(left.holder_id, has_left=True)
    home.repair()
    assert home.holders(shop) == [done.holder_id, other]
    assert home.turns(shop)[1].day != day(6)


def test_a_part_that_is_done_early_on_the_day_of_the_last_tick_is_not_planned_again():
    home = PaperHome(3, weeks=4)
    beds = home.add(FORTNIGHTLY, people=2, from_ticks=True, first_due=day(0))
    home.split()
    for turn in home.turns(beds)[:2]:
        home.tick(turn)
    home.repair()
    home.tick(home.turns(beds)[2])
    assert (home.repair(), len(home.turns(beds))) == ([], 4)


def test_a_kept_chore_is_not_divided_for_the_sake_of_its_usual_day():
    home = PaperHome(2, weeks=2)
    plants = home.add(WEEKLY, kind="kept")
    home.split()
    first, _second = home.turns(plants)
    home.tick(first)
    home.change_member(first.holder_id, busy_days=(5,))
    home.change(plants, usual_days=(5,))
    home.repair()
    assert home.holders(plants) == [first.holder_id] * 2


def test_a_late_part_keeps_its_day_if_nobody_is_left_for_a_leavers_part():
    home = PaperHome(3)
    paint = home.add(ONCE, people=3)
    cook = home.add(DAILY)
    home.split()
    for turn in home.turns(paint):
        home.put(turn.on(day(0)))
    done, late, left = home.turns(paint)
    home.put(replace(left, state=State.WITHDRAWN))
    home.change_member(left.holder_id, has_left=True)
    home.repair()
    home.tick(done)
    home.live_until(2)
    home.change(cook, pinned_to=done.holder_id)
    assert home.repair()
    assert home.turns(paint)[1:] == [late]


def test_a_skipped_job_does_not_regain_a_withdrawn_part():
    home = PaperHome(3)
    paint = home.add(ONCE, people=2)
    home.split()
    skipped, withdrawn = home.turns(paint)
    home.put(replace(withdrawn, state=State.WITHDRAWN))
    home.put(replace(skipped, state=State.SKIPPED))
    assert home.violations() == []
    home.split(home.rounds[0])
    assert [turn.ref for turn in home.turns(paint)] == [skipped.ref]


def test_an_own_turn_that_was_dealt_again_is_no_lost_part_once_the_chore_is_for_two():
    home = PaperHome(2)
    paint = home.add(ONCE, kind="own", own_for=(ADA,))
    home.split()
    home.put(replace(home.turns(paint)[0], state=State.WITHDRAWN))
    home.today = day(7)
    home.split()
    home.tick(home.turns(paint)[0])
    home.change(paint, kind="shared", own_for=(), people=2)
    assert home.violations() == []


def test_an_agreed_job_that_needs_another_day_is_not_put_before_a_new_first_due_day():
    home = PaperHome(2)
    shop = home.add(WEEKLY, people=2, first_due=day(0))
    home.split()
    for turn in home.turns(shop):
        home.put(replace(turn.on(day(5)), agreed=True))
    home.change(shop, first_due=day(5), first_due_given=True)
    home.go_away(BEN, 5, 6)
    home.repair()
    assert [(turn.holder_id, turn.day) for turn in home.turns(shop)] == [(ADA, day(5))]
