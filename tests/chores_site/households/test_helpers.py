"""Helpers and shares, through the pages and the API."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import helpers, households, members
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily.services import swaps
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, ONCE, WEEKLY, make_household, split_round
from tests.chores_site.reading import HTMX, as_rendered, at, text
from tests.chores_site.rounds import living

CHORES = {"Cook": DAILY, "Lay the table": DAILY, "Bathroom": WEEKLY, "Shop": Frequency(2)}


@pytest.fixture
def couple(db, clock):
    return make_household({"Ada": "eDeD", "Ben": "DeDe"}, CHORES, minutes=[40, 10, 70, 90])


@pytest.fixture
def family(couple):
    """Kit lays the table, and the first round is split."""
    ada, ben = couple
    kit = members.add_without_device("Kit", by=ada, share_percent=0)
    helpers.set_chores(kit, {chore(ada, "Lay the table").pk: True}, by=ada)
    split_round(ada)
    return ada, ben, kit


def chore(member, name):
    return member.household.chores.get(name=name)


def box(member, name):
    return f"chore-{chore(member, name).pk}"


def test_a_helper_is_added_and_given_chores_on_one_screen(couple, as_member):
    ada, ben = couple
    household, client = ada.household, as_member(ada)
    living.change_chore(household, "Bathroom", in_turns=True)
    living.change_chore(household, "Shop", pinned_to=ben)
    living.add_chore(household, "Tidy room", WEEKLY, kind="own", own_for=[ben.pk])
    living.add_chore(household, "Make bed", DAILY, kind="own")
    page = client.post(at(ada, "add_member"), {"name": "Kit", "share_percent": 0}, follow=True)
    assert "in place of taking turns" in text(page)
    assert "in place of Ben" in text(page)
    posted = as_rendered(page.context["form"])
    del posted[box(ada, "Make bed")]
    posted |= {box(ada, name): "on" for name in ("Lay the table", "Bathroom", "Tidy room")}
    page = client.post(page.redirect_chain[-1][0], posted, follow=True)
    assert "Kit no device helper" in text(page)
    assert "Finished marking: 2 of 2" in text(page)
    assert "Everyone has marked" in text(page)
    round = split_round(ada).round
    kits = round.turns.filter(holder__name="Kit").values_list("chore__name", flat=True)
    assert set(kits) == {"Lay the table", "Bathroom", "Tidy room"}
    assert chore(ada, "Make bed").own_for == [ada.pk, ben.pk]
    assert chore(ada, "Shop").pinned_to == ben


def test_an_old_copy_of_that_screen_saves_only_what_was_changed_in_it(family, as_member):
    ada, _ben, kit = family
    client, url = as_member(ada), at(ada, "helper_chores", kit.pk)
    old = as_rendered(client.get(url).context["form"])
    helpers.set_chores(kit, {chore(ada, "Bathroom").pk: True}, by=ada)
    client.post(url, old | {box(ada, "Shop"): "on"})
    assert ada.household.chores.filter(pinned_to=kit).count() == 3


def test_a_helper_is_on_the_daily_pages_and_not_in_the_split(family, as_member):
    ada, _ben, kit = family
    client, round = as_member(ada), ada.household.rounds.get()
    for name in ("board", "progress", "my_turns"):
        assert "Kit" in text(client.get(at(ada, name)))
    assert [person.name for person in round.latest().split.problem.people] == ["Ada", "Ben"]
    assert living.counts(round, chore__name="Lay the table") == {"Kit": 7}
    assert kit.pk not in [row["member_id"] for row in Caller(ada).items("balance")]


def test_nothing_that_a_helper_does_or_leaves_enters_the_balance(family, clock):
    ada, ben, kit = family
    household = ada.household
    household.counts_missed_since = household.today()
    household.save(update_fields=["counts_missed_since"])
    living.do_for(ben, living.on(kit, 0))
    living.set_done(ada.turns.first(), True, by=ada, doer=kit)
    extra_work.add_work("Weeding", 30, kit, by=ada)
    for member in (ada, ben):
        living.tick_off(*member.turns.filter(done_at=None))
    living.live_until(clock, 3)
    members.change(kit, by=ada, share_percent=100)
    living.repair(household)
    assert living.figures(ada) == [0, 0, 0]
    done = {row["member_id"]: row["done_turns"] for row in Caller(ada).items("progress")}
    assert done[kit.pk] == 2


def test_a_new_helper_who_does_a_turn_of_an_earlier_round_is_owed_nothing(db, clock):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY}, auto_start=True)
    split_round(ada)
    late = ben.turns.last()
    living.live_until(clock, 7)
    kit = members.add_without_device("Kit", by=ada, share_percent=0)
    living.repair(ada.household)
    living.set_done(late, True, by=ada, doer=kit)
    assert not ada.household.entries.exists()


def test_that_turn_stays_out_of_the_balance_once_they_have_a_share(db, clock):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY}, auto_start=True)
    split_round(ada)
    late, another = ben.turns.all()[:2]
    living.live_until(clock, 7)
    kit = members.add_without_device("Kit", by=ada, share_percent=0)
    living.repair(ada.household)
    living.set_done(late, True, by=ada, doer=kit)
    members.change(kit, by=ada, share_percent=100)
    living.set_done(another, True, by=ben, doer=ada)
    assert [entry.member for entry in ada.household.entries.all()] == [ada]


def test_a_helper_is_not_next_for_a_need_and_takes_no_offer(family):
    ada, ben, kit = family
    living.add_chore(ada.household, "Bin", WEEKLY, kind="anyone")
    for member in (ada, ben):
        extra_work.add_work("Painting", 60, member, by=member)
    flagged = Caller(ada)("POST", f"chores/{chore(ada, 'Bin').pk}/needed")
    assert flagged["next_member_id"] in (ada.pk, ben.pk)
    with pytest.raises(RefusedError, match="is a helper"):
        swaps.offer(ada.turns.last(), kit, None, by=ada)


def test_a_helper_who_has_been_given_a_share_can_take_an_earlier_rounds_turn(family, clock):
    ada, _ben, kit = family
    households.change({"auto_start": True}, by=ada)
    paint = living.add_chore(ada.household, "Paint", ONCE, first_due=living.day(3))
    living.live_until(clock, 7)
    members.change(kit, by=ada, share_percent=100)
    turn = paint.turns.get()
    swap = swaps.offer(turn, kit, None, by=turn.holder)
    swaps.accept(swap, by=ada)
    living.repair(ada.household)
    assert [(t.pk, t.holder) for t in paint.turns.not_withdrawn()] == [(turn.pk, kit)]


def test_a_helper_with_a_device_has_nothing_to_mark(family, as_member):
    ada, ben, _kit = family
    living.say_cannot(ben, chore(ada, "Bathroom"))
    members.change(ben, by=ada, share_percent=0)
    client, bathroom = as_member(ben), chore(ada, "Bathroom")
    page = client.get(at(ben, "marks"), follow=True)
    assert "has nothing to mark" in text(page)
    assert "The chores are split" in text(page)
    tap = client.post(
        at(ben, "mark", ben.pk, bathroom.pk), {f"mark-{bathroom.pk}": "easy"}, headers=HTMX
    )
    assert tap.status_code == 409
    refusal = Caller(ben).refusal("PUT", f"chores/{bathroom.pk}/mark", {"value": "easy"})
    assert refusal[0] == 409
    helpers.set_chores(ben, {bathroom.pk: True}, by=ada)
    assert chore(ada, "Bathroom").pinned_to == ben


def test_somebody_always_has_a_share(family):
    ada, ben, _kit = family
    members.change(ada, by=ada, share_percent=0)
    with pytest.raises(RefusedError, match="Somebody has to share the work"):
        members.change(ben, by=ada, share_percent=0)
    living.remove_member(ben, by=ada)
    assert list(ada.household.members_with_a_share()) == [ada]


def test_a_couple_can_say_60_to_40_and_sees_it_in_hours(couple, as_member):
    ada, ben = couple
    client = as_member(ada)
    client.post(at(ada, "member", ben.pk), {"name": "Ben", "share_percent": 40})
    assert "60% share: about 6 h a week" in text(client.get(at(ada, "member", ada.pk)))
    changes = {"name": "Ada", "share_percent": 60, "is_admin": "on"}
    page = text(client.post(at(ada, "member", ada.pk), changes, follow=True))
    assert "60% share about 6 h a week" in page
    assert "40% share about 4 h a week" in page
    people = split_round(ada).split.problem.people
    assert people[0].share / people[1].share == 1.5


def test_a_helpers_chores_are_no_part_of_the_others_hours(family, as_member):
    ada, ben, _kit = family
    page = as_member(ada).get(at(ada, "member", ben.pk))
    assert "A full share: about 4 h 25" in text(page)


def test_an_admin_sets_a_share_through_the_api(family):
    ada, ben, _kit = family
    caller, path = Caller(ada), f"members/{ben.pk}"
    assert caller("PATCH", path, {"share_percent": 35})["share_percent"] == 35
    for wrong in (33, 105, -5, "50", None):
        assert caller.refusal("PATCH", path, {"share_percent": wrong})[::2] == (
            422,
            "share_percent",
        )
    caller("PATCH", path, {"share_percent": 0})
    assert not ben.turns.not_withdrawn().exists()


def test_a_helpers_screen_says_that_standing_turns_stay_with_their_members(family, as_member):
    ada, ben, kit = family
    living.change_chore(ada.household, "Cook", standing=[[0, ben.pk]])
    page = as_member(ada).get(at(ada, "helper_chores", kit.pk))
    assert "Cook daily · apart from its standing turns" in text(page)


def test_only_a_newcomer_with_no_turns_is_told_to_wait_for_the_next_split(family, as_member, clock):
    ada, ben, _kit = family
    clock.set(living.day(6))
    living.go_away(ben, 7, 27)
    clock.set(living.day(21))
    split_round(ada)
    helper = members.add_without_device("Mia", by=ada, share_percent=0)
    newcomer = members.add_without_device("Sam", by=ada)
    client = as_member(ada)
    for member in (ben, helper, newcomer):
        page = text(client.get(at(ada, "turns_of", member.pk)))
        assert ("Somebody who has just joined" in page) == (member == newcomer)


def test_a_favour_still_counts_when_its_receiver_becomes_a_helper(db, clock):
    people = {"Ada": "e", "Ben": "e", "Sam": "e"}
    ada, ben, sam = make_household(people, {"Cook": DAILY}, minutes=[40])
    split_round(ada)
    turn = living.do_for(ben, sam.turns.first())
    members.change(sam, by=ada, share_percent=0)
    living.repair(ada.household)
    ada_ahead, ben_ahead = living.figures(ada)
    assert ben_ahead - ada_ahead == 40
    living.set_done(turn, False, by=ben)
    assert living.figures(ada) == [0, 0]


def test_no_payback_is_promised_for_a_turn_of_a_helper_who_has_just_got_a_share(family, as_member):
    ada, ben, kit = family
    members.change(kit, by=ada, share_percent=100)
    living.repair(ada.household)

    def promises_payback(turn):
        return "pays you back" in text(as_member(ada).get(at(ada, "turn_sheet", turn.pk)))

    assert promises_payback(ben.turns.first())
    assert not promises_payback(kit.turns.first())


def test_an_own_chore_that_is_taken_from_its_only_helper_can_be_given_back(family, as_member):
    ada, _ben, kit = family
    tidy = living.add_chore(ada.household, "Tidy room", WEEKLY, kind="own", own_for=[kit.pk])
    helpers.set_chores(kit, {tidy.pk: False}, by=ada)
    page = as_member(ada).get(at(ada, "helper_chores", kit.pk))
    assert not page.context["form"][box(ada, "Tidy room")].initial
    assert "Tidy room weekly · paused" in text(page)
    helpers.set_chores(kit, {tidy.pk: True}, by=ada)
    tidy.refresh_from_db()
    assert (tidy.own_for, tidy.paused) == ([kit.pk], False)


def test_ending_a_helpers_standing_turn_moves_their_turn_at_once(family, as_member):
    ada, _ben, kit = family
    living.change_chore(ada.household, "Cook", standing=[[3, kit.pk]])
    turn = kit.turns.get(chore__name="Cook")
    page = as_member(ada).post(at(ada, "every_week", turn.pk), {"end": ""}, follow=True)
    assert "From now on, anyone may have “Cook” on a Thursday." in text(page)
    assert not kit.turns.filter(chore__name="Cook").exists()
