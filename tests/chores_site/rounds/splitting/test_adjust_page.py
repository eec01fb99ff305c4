from chores_site.households.models import Member
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text


def press(client, page, **button):
    state = {name: page.context[name] for name in ("seen", "moves", "picked")}
    return client.post(page.request["PATH_INFO"], state | button, follow=True)


def give(client, scene, taker):
    """Give the guest's last turn away, without saving."""
    turn = scene.round.turns.filter(holder=scene.guest).last()
    picked = press(client, client.get(scene.url("adjust")), pick=turn.ref)
    return press(client, picked, give=taker.pk)


def owners(round):
    return dict(round.turns.values_list("ref", "holder"))


def test_a_move_is_judged_before_saving_and_can_be_taken_back_after(scene, as_member):
    admin, computed = as_member(scene.admin), owners(scene.round)
    preview = give(admin, scene, scene.admin)
    assert "Heavier for you: from 6 to 9 points." in text(preview)
    assert "Lighter for Ben: from 7 to 6 points." in text(preview)
    assert owners(scene.round) == computed
    assert "Adjusted by Ada" in text(press(admin, preview, save=""))
    assert owners(scene.round) != computed
    admin.post(scene.url("restore"), {"number": 2})
    assert owners(scene.round) == computed


def test_a_swap_that_hurts_both_fails_a_verdict_at_once(scene, as_member):
    admin, turns = as_member(scene.admin), scene.round.turns
    mine = turns.filter(holder=scene.admin, chore__name="Cook dinner").last()
    page = press(admin, admin.get(scene.url("adjust")), pick=mine.ref)
    page = press(admin, page, swap=turns.filter(holder=scene.guest).last().ref)
    assert "Fails: A swap could help" in text(page)


def test_the_second_of_two_admins_is_told_and_keeps_their_moves(scene, as_member):
    Member.objects.filter(pk=scene.guest.pk).update(is_admin=True)
    ada, ben = as_member(scene.admin), as_member(scene.guest)
    first, second = give(ada, scene, scene.admin), give(ben, scene, scene.no_device)
    press(ada, first, save="")
    told = press(ben, second, save="")
    assert "has changed meanwhile (Adjusted by Ada)" in text(told)
    assert scene.round.versions.count() == 2
    assert "Adjusted by Ben" in text(press(ben, told, save=""))


def test_no_move_goes_against_a_cannot(as_member):
    ada, ben = make_household({"Ada": "eee", "Ben": "eex"})
    round, admin = split_round(ada).round, as_member(ada)
    moves = f"{round.turns.get(chore__name='Bins').ref}:{ben.pk}"
    page = press(admin, admin.get(at(ada, "adjust", round.pk)), moves=moves, save="")
    assert "Ben can’t do “Bins”" in text(page)
    assert round.versions.count() == 1
