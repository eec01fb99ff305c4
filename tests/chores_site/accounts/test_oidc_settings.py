import pytest

from chores_site.hosting.environment import oidc
from chores_site.hosting.errors import HostingError

URL = "https://id.example.org/realms/Home"


@pytest.mark.parametrize(
    "typed",
    [URL, f"{URL}/", f"{URL}/.well-known/openid-configuration", URL.replace("//id", "//ID")],
)
def test_each_spelling_of_the_url_keeps_the_same_connections(typed):
    assert oidc(typed, "chores", "secret", "Home").issuer == URL


def test_the_name_is_the_host_unless_one_is_given():
    assert oidc(URL, "chores", "secret", "").name == "id.example.org"


@pytest.mark.parametrize(
    ("given", "missing"),
    [
        (("", "chores", "secret", ""), "lacks FAIRCHORES_OIDC_URL."),
        ((URL, "", "secret", ""), "lacks FAIRCHORES_OIDC_CLIENT_ID."),
        ((URL, "chores", "", "Home"), "lacks FAIRCHORES_OIDC_CLIENT_SECRET."),
        (("", "", "", "Home"), "lacks FAIRCHORES_OIDC_URL and FAIRCHORES_OIDC_CLIENT_ID and"),
    ],
)
def test_half_of_the_settings_are_refused_by_name(given, missing):
    with pytest.raises(HostingError, match=missing):
        oidc(*given)


@pytest.mark.parametrize(
    "typed",
    ["id.example.org", "https://", f"{URL}?a=b", "https://a:b@id.example.org", URL + "x" * 200],
)
def test_a_wrong_url_is_refused(typed):
    with pytest.raises(HostingError, match="FAIRCHORES_OIDC_URL"):
        oidc(typed, "chores", "secret", "")


def test_a_site_with_no_provider_shows_none_and_has_no_such_pages(scene, as_member, client):
    guest = as_member(scene.guest)
    pages = [client.get(scene.url(name)) for name in ("account_login", "account_signup")]
    pages += [guest.get(scene.url(name)) for name in ("profile", "account_set_password")]
    assert [page for page in pages if "oidc" in page.text] == []
    for name in ("sign_in", "callback", "sign_up", "connect", "disconnect"):
        url = scene.url(f"oidc_{name}")
        assert {client.get(url).status_code, guest.post(url).status_code} == {404}
