from types import SimpleNamespace

import pytest
from django.http import HttpResponse

from chores_site.hosting import environment, hosts
from chores_site.hosting.gate import gate

HTTPS = "https://chores.example.org"


@pytest.fixture
def ask(settings, rf):
    """Sends a request to a site so configured, which answers with whom it takes it to be from."""

    def ask(url="", proxy="", *, mail=False, **meta):
        site = environment.site(url)
        settings.SITE_URL = site.url
        settings.TRUSTED_PROXIES = environment.proxies(proxy, site)
        settings.ALLOWED_HOSTS = hosts.allowed(site, sends_mail=mail)
        echo = gate(lambda request: HttpResponse(f"{request.scheme} {request.META['REMOTE_ADDR']}"))
        return echo(rf.get("/", **{"HTTP_HOST": "localhost", **meta}))

    return ask


@pytest.mark.parametrize(
    ("url", "proxy", "peer", "forwarded_for", "taken_for"),
    [
        ("", "", "127.0.0.1", "203.0.113.9", "127.0.0.1"),
        ("http://chores.lan", "", "127.0.0.1", "203.0.113.9", "127.0.0.1"),
        (HTTPS, "", "127.0.0.1", "203.0.113.9", "203.0.113.9"),
        (HTTPS, "", "::ffff:127.0.0.1", "2001:db8::1", "2001:db8::1"),
        (HTTPS, "", "", "203.0.113.9", "203.0.113.9"),
        (HTTPS, "", "127.0.0.1", "198.51.100.1, 203.0.113.9", "203.0.113.9"),
        (HTTPS, "", "127.0.0.1", "198.51.100.1, unknown", "127.0.0.1"),
        (HTTPS, "", "192.168.1.7", "203.0.113.9", "192.168.1.7"),
        (HTTPS, "10.0.0.0/8", "127.0.0.1", "203.0.113.9", "127.0.0.1"),
        (HTTPS, "10.0.0.0/8", "10.0.0.2", "198.51.100.1, 203.0.113.9, 10.0.0.3", "203.0.113.9"),
    ],
)
def test_only_a_trusted_proxy_can_name_the_visitor(ask, url, proxy, peer, forwarded_for, taken_for):
    reply = ask(url, proxy, REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded_for)
    assert reply.text.split()[1] == taken_for


@pytest.mark.parametrize(
    ("url", "said", "scheme"),
    [
        (HTTPS, "https", "https"),
        (HTTPS, "http", "http"),
        (HTTPS, "", "https"),
        ("", "https", "http"),
    ],
)
def test_only_a_trusted_proxy_can_name_the_scheme(ask, url, said, scheme):
    assert ask(url, HTTP_X_FORWARDED_PROTO=said).text.split()[0] == scheme


def test_an_unknown_proxy_gets_a_hint_instead_of_a_redirect_loop(ask):
    reply = ask(HTTPS, REMOTE_ADDR="172.18.0.3", HTTP_X_FORWARDED_PROTO="https")
    assert reply.status_code == 400
    assert "FAIRCHORES_PROXY=172.18.0.3" in reply.text


@pytest.mark.parametrize("host", ["192.168.1.20:8000", "[fd00::1]:8000", "pi.local", "nas.lan:81"])
def test_home_addresses_work_until_something_needs_one_fixed_address(ask, host):
    assert ask(HTTP_HOST=host).status_code == 200
    assert ask(HTTPS, HTTP_HOST=host).status_code == 400
    assert ask(mail=True, HTTP_HOST=host).status_code == 400


@pytest.mark.parametrize("host", ["other.example", "192.168.1.20.other.example", "a b", "<b>", ""])
@pytest.mark.parametrize("url", ["", HTTPS])
def test_another_name_is_refused_with_a_hint(ask, url, host):
    reply = ask(url, HTTP_HOST=host, HTTP_X_FORWARDED_HOST="localhost")
    assert (reply.status_code, reply["Content-Type"]) == (400, "text/plain; charset=utf-8")
    assert "FAIRCHORES_URL" in reply.text


def test_an_oversized_request_is_refused_unread(ask, settings):
    assert ask(CONTENT_LENGTH=str(settings.MAX_REQUEST_BYTES)).status_code == 200
    assert ask(CONTENT_LENGTH=str(settings.MAX_REQUEST_BYTES + 1)).status_code == 413


def test_phones_are_offered_the_home_network_first(monkeypatch):
    adapters = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "vpn0": "10.8.0.2",
        "eth0": "169.254.3.4",
        "wlan0": "192.168.1.20",
        "wlan1": ("fd00::1", 0, 0),
    }
    found = [
        SimpleNamespace(nice_name=n, ips=[SimpleNamespace(ip=ip)]) for n, ip in adapters.items()
    ]
    monkeypatch.setattr(hosts.ifaddr, "get_adapters", lambda: found)
    assert hosts.network_addresses() == ["192.168.1.20", "10.8.0.2"]
