"""Services check who is asking by themselves, and give a code with each refusal."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from allocator.sheets import read_sheet
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore
from chores_site.households.services import (
    chores,
    claiming,
    helpers,
    households,
    importing,
    marks,
    members,
)
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Absence
from chores_site.rounds.sharing import services as links
from chores_site.rounds.splitting.services import absences, splitting, versions
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.builders import make_household, split_round


def chore(scene):
    return scene.admin.household.chores.first()


def away(scene, member):
    day = scene.round.ends_on + timedelta(20)
    return Absence(household=scene.admin.household, member=member, first_day=day, last_day=day)


def adjust(scene, by):
    Adjustment(scene.round).adjust({scene.admin.turns.last().ref: scene.guest.pk}, by=by)


def restore(scene, by):
    adjust(scene, scene.admin)
    Adjustment(scene.round).restore(by=by)


def split_again(scene, by):
    splitting.split(scene.round, by=by, seen=versions.newest(scene.admin.household))


# Each is something that the scene's admin may do, and its guest may not.
ON_A_ROW = {
    "save a chore": lambda s, by: chores.save(chore(s), by=by),
    "remove a chore": lambda s, by: chores.remove(chore(s), by=by),
    "restore a chore": lambda s, by: chores.restore(chore(s), by=by),
    "rename another": lambda s, by: members.change(s.no_device, by=by, name="Kit"),
    "change a share": lambda s, by: members.change(s.guest, by=by, share_percent=50),
    "choose a helper's chores": lambda s, by: helpers.set_chores(s.no_device, {}, by=by),
    "make an admin": lambda s, by: members.change(s.guest, by=by, is_admin=True),
    "remove another": lambda s, by: members.remove(s.no_device, by=by),
    "say that another has no device": lambda s, by: claiming.note_no_device(s.no_device, by=by),
    "issue a link": lambda s, by: members.issue_link(s.no_device, by=by),
    "mark for another": lambda s, by: marks.save(s.no_device, {chore(s).pk: "easy"}, by=by),
    "rate for another": lambda s, by: marks.set_rate(s.no_device, 4, by=by),
    "split": split_again,
    "adjust": adjust,
    "restore a split": restore,
    "send another away": lambda s, by: absences.add(away(s, s.no_device), by=by),
    "send everybody away": lambda s, by: absences.add(away(s, None), by=by),
    "bring another home": lambda s, by: absences.remove(away(s, s.no_device), by=by),
    "tick another's turn": lambda s, by: turns.set_done(s.no_device.turns.last(), True, by=by),
    "offer": lambda s, by: swaps.offer(s.admin.turns.first(), s.no_device, None, by=by),
    "withdraw": lambda s, by: swaps.withdraw(s.swap, by=by),
    "revoke a share link": lambda s, by: links.set_share_link(s.round, False, by=by),
    "show the marks": lambda s, by: links.set_marks_shown(s.round, True, by=by),
}
ON_THE_HOUSEHOLD = {
    "add chores": lambda s, by: chores.add_missing([Chore(name="Dust")], by=by),
    "import": lambda s, by: importing.apply(read_sheet("Dust"), by),
    "add a member": lambda s, by: members.add_without_device("Kit", by=by),
    "change a setting": lambda s, by: households.change({"round_weeks": 2}, by=by),
    "revoke the invitation": lambda s, by: households.set_invitation(False, by=by),
    "revoke the household link": lambda s, by: links.set_household_link(False, by=by),
    "delete": lambda s, by: households.delete(by=by),
}


@pytest.mark.parametrize("name", [*ON_A_ROW, *ON_THE_HOUSEHOLD])
def test_a_change_is_refused_to_a_member_who_may_not_make_it(scene, name):
    with pytest.raises(PermissionDenied):
        (ON_A_ROW | ON_THE_HOUSEHOLD)[name](scene, scene.guest)


@pytest.mark.parametrize("name", ON_A_ROW)
def test_a_change_is_refused_to_the_admin_of_another_household(scene, name):
    with pytest.raises(PermissionDenied):
        ON_A_ROW[name](scene, make_household()[0])


@pytest.mark.parametrize("answer", [swaps.accept, swaps.decline])
def test_whoever_made_an_offer_cannot_answer_it(scene, answer):
    with pytest.raises(PermissionDenied):
        answer(scene.swap, by=scene.admin)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda s: members.add_without_device("ben", by=s.admin), Refusal.NAME_TAKEN),
        (lambda s: members.remove(s.admin, by=s.admin), Refusal.NEEDS_ADMIN),
        (lambda s: splitting.split(s.round, by=s.admin, seen=0), Refusal.OVERTAKEN),
        (lambda s: Adjustment(s.round).adjust({"x": s.guest.pk}, by=s.admin), Refusal.GONE),
        (lambda s: Adjustment(s.round).restore(by=s.admin), Refusal.NOTHING_TO_DO),
        (lambda s: split_round(make_household({"Ada": "x"})[0]), Refusal.CANNOT_SPLIT),
    ],
)
def test_a_refusal_has_a_code(scene, change, code):
    with pytest.raises(RefusedError) as refusal:
        change(scene)
    assert refusal.value.code == code
