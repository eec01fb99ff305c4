import pytest
from django.test import Client

from chores_site.accounts.models import User
from chores_site.hosting.environment import signup_is_open
from chores_site.hosting.errors import HostingError
from tests.chores_site.builders import PASSWORD


def test_only_invited_people_get_in(scene, settings):
    settings.SIGNUP_OPEN = False
    client, users = Client(), User.objects.count()
    refused = client.post(scene.url("account_signup"), {"username": "eve", "password1": PASSWORD})
    assert ("By invitation only" in refused.text, User.objects.count()) == (True, users)
    for page in ("home", "account_login"):
        assert scene.url("account_signup") not in client.get(scene.url(page)).text
    for page in ("quick", "quick_keep", "found"):
        assert "/login/" in client.post(scene.url(page))["Location"]
    assert client.get(scene.url("share")).status_code == 200

    assert client.post(scene.url("join"), {"name": "Kim"})["Location"] == scene.url("marks")
    assert client.get(scene.url("quick")).status_code == 200
    client.post(scene.url("account_set_password"), {"username": "kim", "password": PASSWORD})
    assert client.get(scene.url("found")).status_code == 200


def test_a_misspelt_setting_does_not_leave_the_site_open():
    assert [signup_is_open(value) for value in ("", "open", "Closed")] == [True, True, False]
    with pytest.raises(HostingError):
        signup_is_open("off")
