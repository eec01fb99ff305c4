import pytest

from chores_site.chat import addresses
from chores_site.chat.addresses import AddressError
from chores_site.hosting import environment
from chores_site.hosting.errors import HostingError
from tests.chores_site.chat.chat_service import TOKEN

HOOK = f"/api/webhooks/42/{TOKEN}"


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (f"https://Discord.com:443{HOOK}/", f"discord.com/api/v10/webhooks/42/{TOKEN}?wait=true"),
        (
            f"https://discordapp.com{HOOK}?thread_id=7",
            f"discordapp.com/api/v10/webhooks/42/{TOKEN}?wait=true&thread_id=7",
        ),
        (f"bot42:{TOKEN}", f"api.telegram.org/bot42:{TOKEN}/sendMessage"),
        ("https://a.example.net:8065/hooks/x", "a.example.net:8065/hooks/x"),
    ],
)
def test_an_address_is_read(typed, url, settings):
    settings.CHAT_HOSTS = environment.listed_hosts("HOSTS", "one.invalid, *.Example.net:8065")
    assert addresses.read(typed).url == f"https://{url}"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (f"http://discord.com{HOOK}", "begins with https://"),
        (f"discord.com{HOOK}", "begins with https://"),
        ("42:short", "nor a bot’s token"),
        (f"https://discord.com@other.invalid{HOOK}", "user name"),
        (f"https://me:pw@discord.com{HOOK}", "user name"),
        (f"https://other.invalid\\.discord.com{HOOK}", "another sign"),
        (f"https://dıscord.com{HOOK}", "another sign"),
        (f"https://discord.com{HOOK}\nmore", "a space"),
        (f"https://discord.com.other.invalid{HOOK}", "not post to “discord.com.other.invalid”"),
        (f"https://discord.com.{HOOK}", "not post to “discord.com.”"),
        (f"https://discord.com:8443{HOOK}", "not post to “discord.com:8443”"),
        (f"https://chat.example.org:8443/hooks/{TOKEN}", "not post to"),
        ("https://discord.com/channels/1/2", "Those of Discord begin"),
        (f"https://discord.com{HOOK}/../../../users", "Those of Discord begin"),
        (f"https://hooks.slack.com/triggers/T01/2/{TOKEN}", "Those of Slack begin"),
        (f"https://api.telegram.org/bot42:{TOKEN}/getMe", "only the bot’s token"),
    ],
)
def test_an_odd_address_is_refused_with_its_cause_and_without_its_secret(typed, cause):
    with pytest.raises(AddressError, match=cause) as refusal:
        addresses.read(typed)
    assert TOKEN not in str(refusal.value)


@pytest.mark.parametrize(
    ("typed", "chat"),
    [
        ("-100123", "-100123"),
        ("@elm_street", "@elm_street"),
        ("https://web.telegram.org/a/#-100123", "-100123"),
    ],
)
def test_a_telegram_chat_is_read(typed, chat):
    assert addresses.read_telegram_chat(typed) == chat


def test_the_operators_hosts_must_be_hosts():
    with pytest.raises(HostingError, match="FAIRCHORES_CHAT_HOSTS"):
        environment.listed_hosts("FAIRCHORES_CHAT_HOSTS", "https://chat.example.org/hooks")


@pytest.mark.parametrize("host", ["chat..example.net", f"{'a' * 64}.example.net"])
def test_a_name_that_no_host_can_have_is_refused_though_a_wildcard_matches_it(host, settings):
    settings.CHAT_HOSTS = ["*.example.net"]
    with pytest.raises(AddressError, match="not post to"):
        addresses.read(f"https://{host}/hooks/x")
