import pytest

from chores_site.accounts.models import User
from chores_site.households.models import Household
from tests.chores_site.reading import as_rendered, at, text, unfolded
from tests.chores_site.rounds.living import tick_off

EDIT = {"name": "Ben", "share_percent": 100}


def test_an_admin_renames_promotes_and_halves_a_share(scene, as_member):
    changes = {"name": "Benji", "share_percent": 50, "is_admin": "on"}
    page = as_member(scene.admin).post(scene.url("member"), changes, follow=True)
    assert "Benji Marked admin 50% share" in text(page)
    assert as_member(scene.guest).get(scene.url("settings")).status_code == 200


def test_a_name_that_is_taken_is_refused_in_any_case(scene, as_member):
    page = as_member(scene.admin).post(scene.url("member"), EDIT | {"name": "SAM"})
    assert "already a" in text(page)
    assert 'value="SAM"' in page.text


@pytest.mark.parametrize("name", ["member", "remove_member"])
def test_the_last_admin_can_neither_step_down_nor_leave(name, scene, as_member):
    ada = scene.admin
    unticked = {"name": "Ada", "initial-is_admin": "True"}
    page = as_member(ada).post(at(ada, name, ada.pk), unticked, follow=True)
    assert "needs an admin" in text(page)
    assert ada.household.current_members().filter(pk=ada.pk, is_admin=True).exists()


def test_somebody_with_no_device_cannot_be_the_admin(scene, as_member):
    url = scene.url("member", member_id=scene.no_device.pk)
    page = as_member(scene.admin).post(url, EDIT | {"name": "Sam", "is_admin": "on"})
    assert "needs a way to sign in" in text(page)


@pytest.mark.parametrize("by", ["admin", "guest"])
def test_a_member_who_goes_loses_access_and_stays_in_the_history(by, scene, as_member):
    guest, admin = as_member(scene.guest), as_member(scene.admin)
    tick_off(scene.guest.turns.first())
    {"admin": admin, "guest": guest}[by].post(scene.url("remove_member"))
    assert guest.get(scene.url("round")).status_code == 302
    assert guest.get(scene.url("personal_link")).status_code == 404
    assert "Ben would not trade lists" in unfolded(admin, scene.url("version"))
    assert "has left" in text(admin.get(scene.url("board")))


def test_deleting_a_household_takes_its_links_and_guests_along(scene, as_member, client):
    links = [scene.url(name) for name in ("share", "current", "calendar", "join")]
    as_member(scene.admin).post(scene.url("delete_household"))
    assert not Household.objects.exists()
    assert list(User.objects.all()) == [scene.admin.user]
    assert {client.get(link).status_code for link in links} == {404}


def test_settings_refuse_a_bad_rate_and_keep_the_rest(scene, as_member):
    admin = as_member(scene.admin)
    data = {"name": "Oak Lane", "time_zone": "UTC", "round_weeks": 2, "repeat": "keep"}
    page = admin.post(scene.url("settings"), data | {"default_rate": "2.5"})
    assert "whole number from 2 to 10" in text(page)
    assert 'value="Oak Lane"' in page.text
    admin.post(scene.url("settings"), data | {"default_rate": "5", "auto_start": "on"})
    saved = Household.objects.values_list("name", "round_weeks", "default_rate", "auto_start")
    assert saved.get() == ("Oak Lane", 2, 5, True)


def test_mail_is_offered_only_where_it_can_be_sent(scene, as_member, settings):
    guest, url = as_member(scene.guest), scene.url("profile")
    assert "mail" not in text(guest.get(url)).lower()
    settings.EMAIL_ENABLED = True
    data = {"name": "Ben", "wants_email": "on"}
    assert "Give an address" in text(guest.post(url, data))
    guest.post(url, data | {"email": "ben@example.org"})
    scene.guest.refresh_from_db()
    assert scene.guest.email == "ben@example.org"
    assert scene.guest.email_since


def test_an_old_form_saves_only_what_was_changed_in_it(scene, as_member):
    admin, url = as_member(scene.admin), scene.url("member")
    admin.post(url, EDIT | {"is_admin": "on"})
    old = as_rendered(admin.get(url).context["form"])
    admin.post(url, old | {"name": "Benji", "is_admin": ""})
    admin.post(url, old | {"share_percent": 50})
    ben = scene.admin.household.members.get(pk=scene.guest.pk)
    assert (ben.name, ben.is_admin, ben.share_percent) == ("Benji", False, 50)


def test_the_operator_deletes_as_users_do_and_sees_no_marks(scene, admin_client):
    def delete(kind, row):
        return admin_client.post(f"/admin/{kind}/{row.pk}/delete/", {"post": "yes"})

    page = admin_client.get(f"/admin/households/household/{scene.admin.household_id}/delete/")
    assert "difficult" not in text(page)
    assert "needs an admin" in text(delete("accounts/user", scene.admin.user))
    delete("accounts/user", scene.guest.user)
    assert [m.name for m in scene.admin.household.current_members()] == ["Ada", "Sam"]
    delete("households/household", scene.admin.household)
    assert not Household.objects.exists()


def test_a_household_deleted_in_mid_request_is_not_found(scene, as_member, monkeypatch):
    touch = Household.touch

    def deleted_first(household, what, **more):
        Household.objects.all().delete()
        touch(household, what, **more)

    monkeypatch.setattr(Household, "touch", deleted_first)
    data = {f"mark-{scene.values()['chore_id']}": "cannot"}
    assert as_member(scene.guest).post(scene.url("mark"), data).status_code == 404
