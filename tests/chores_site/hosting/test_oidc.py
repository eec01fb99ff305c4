"""OpenID Connect in the site's own process. accounts/test_oidc.py has the way there and back."""

from tests.chores_site.hosting.steps import query, refusal

LOADED = """
import sys
import chores_site.urls
print([name for name in sys.modules if "openid_connect" in name or name == "requests"])
"""
CONNECT = """
from allauth.socialaccount.models import SocialAccount
SocialAccount.objects.create(user_id=1, provider="https://id.example.org", uid="ada-1")
"""


def test_half_of_the_settings_stop_the_site_before_it_makes_a_folder(empty_site):
    empty_site.env["FAIRCHORES_OIDC_CLIENT_SECRET"] = "hush"
    said = refusal(empty_site.run("serve"))
    assert "lacks FAIRCHORES_OIDC_URL and FAIRCHORES_OIDC_CLIENT_ID" in said
    assert "hush" not in said
    assert not empty_site.data.exists()


def test_starting_loads_no_client_for_a_provider(empty_site):
    assert empty_site.output("shell", "--verbosity", "0", "--command", LOADED).strip() == "[]"


def test_a_backup_holds_the_connections(site, empty_site, tmp_path):
    site.output("shell", "--command", CONNECT)
    site.output("backup", tmp_path / "backup.zip")
    empty_site.output("restore", tmp_path / "backup.zip")
    assert query(empty_site, "SELECT uid FROM socialaccount_socialaccount") == [("ada-1",)]
