import pytest

from allocator.frequency import Frequency
from chores_site.households.models import Chore, Member
from chores_site.households.services import members
from chores_site.news import vapid
from chores_site.news.models import Device
from chores_site.news.services import telling
from chores_site.outbox import posting
from chores_site.outbox.models import Message
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import DAILY, PASSWORD, make_household, split_round
from tests.chores_site.certificates import make_certificate
from tests.chores_site.news.push_service import Browser, PushService
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import change_chore, day, opt_in, remove_member, told

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def service(tmp_path, settings, monkeypatch):
    certificate, key = make_certificate(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with PushService(certificate, key, vapid.public_key()) as mock:
        settings.PUSH_HOSTS, settings.SITE_URL = [mock.host], "https://chores.example.org"
        yield mock
        mock.shutdown()


@pytest.fixture
def home(service, as_member):
    """Ben has the bins on Tuesdays, and a device. His client is the third."""
    listed = {"Cook": DAILY, "Bins": Frequency(1, 1, "week", (1,))}
    ada, ben = make_household({"Ada": "eD", "Ben": "xe"}, listed, time_zone="UTC")
    his = as_member(ben)
    assert his.post(at(ben, "add_device"), service.new_browser().subscription).status_code == 302
    return ada, ben, his


def run_at(clock, number, time):
    clock.set(day(number), time)
    return run_periodic().pushes


def test_news_arrives_signed_and_sealed_on_each_device_and_by_mail(
    home, service, settings, mailoutbox
):
    ada, ben, his = home
    settings.EMAIL_ENABLED = True
    opt_in(ben)
    his.post(at(ben, "add_device"), service.new_browser().subscription)
    round = split_round(ada).round
    assert [run_periodic().pushes, run_periodic().pushes] == [2, 0]
    body = "The chores for 1 Mar to 7 Mar 2027 are split.\nYou have 1 turn.\n"
    body += "Your turns: Bins (Tue 2 Mar)."
    # From noon, the push service may keep it until 22:00.
    message = {"title": "Elm Street", "body": body, "url": round.get_absolute_url(), "ttl": 36000}
    assert service.messages == [message] * 2
    assert [body in mail.body for mail in mailoutbox] == [True]


def test_the_longest_news_fits_a_message(home, service):
    ada, _ben, _his = home
    Chore.objects.filter(name="Bins").update(name="🧹" * 80, weekdays="0123456", times=7)
    for _again in range(2):
        split_round(ada, ada.household.rounds.first())
    assert run_periodic().pushes == 2
    assert service.messages[0]["body"].endswith("…")


def test_nothing_arrives_at_night_and_what_was_read_meanwhile_never_does(home, service, clock):
    ada, ben, _his = home
    telling.set_wishes(ben, {"push_today": False})
    clock.set(day(0), "22:00")
    split_round(ada)
    assert [run_at(clock, *when) for when in [(0, "22:00"), (1, "06:59"), (1, "07:00")]] == [
        0,
        0,
        1,
    ]
    clock.set(day(1), "23:00")
    swaps.accept(swaps.offer(ben.turns.get(), ada, None, by=ben), by=ada)
    telling.mark_read(ben, 10**9)
    assert run_at(clock, 2, "07:00") == 0


def test_a_retry_does_not_reach_into_the_night(home, service, clock):
    clock.set(day(0), "21:59")
    split_round(home[0])
    service.replies.append((500, {}))
    assert [run_at(clock, 0, time) for time in ("21:59", "22:01")] == [0, 0]
    assert len(service.requests) == 1


def test_a_member_chooses_what_they_hear_and_when(home, service, clock):
    ada, ben, his = home
    # A one-off is overdue the next day, where bin day has lapsed.
    change_chore(ada.household, "Bins", frequency=Frequency(1, 1, "once"), first_due=day(1))
    his.post(at(ben, "notifications"), {"push_today": "on", "reminder_hour": 18})
    split_round(ada)
    moments = [(0, "18:00"), (1, "17:59"), (1, "18:00"), (1, "19:00"), (2, "18:00")]
    assert [run_at(clock, *moment) for moment in moments] == [0, 0, 1, 0, 0]
    his.post(at(ben, "notifications"), {"push_overdue": "on", "reminder_hour": 18})
    assert run_at(clock, 2, "18:01") == 1
    assert [(message["body"], message["url"]) for message in service.messages] == [
        ("Your turns today\n- Bins", at(ben, "my_turns")),
        ("Your overdue turns\n- Bins (due by Tue 2 Mar)", at(ben, "my_turns")),
    ]


@pytest.mark.parametrize("status", [404, 410])
def test_a_dead_subscription_is_dropped(home, service, status):
    split_round(home[0])
    service.replies.append((status, {}))
    run_periodic()
    assert (Device.objects.exists(), Message.objects.exists()) == (False, False)
    assert "Reminders no longer reach" in told(home[1])[0]


def test_after_a_new_secret_key_a_subscription_is_neither_shown_nor_tried(
    home, service, settings, as_member
):
    ada, ben, _his = home
    settings.SECRET_KEY = "another key " * 5
    assert "Turned on" not in as_member(ben).get(at(ben, "notifications")).text
    split_round(ada)
    run_periodic()
    assert (service.requests, Device.objects.exists(), Message.objects.exists()) == (
        [],
        False,
        False,
    )
    assert "Reminders no longer reach" in told(ben)[0]


def test_a_browser_whose_subscription_is_replaced_goes_on_hearing(home, service, as_member):
    ada, ben, his = home
    as_member(ben).post(at(ben, "add_device"), service.new_browser().subscription)
    assert his.get("/devices/renew/").json()["key"] == service.site_key
    assert his.post("/devices/renew/", service.new_browser().subscription).status_code == 204
    split_round(ada)
    run_periodic()
    assert service.requests == ["/send/1", "/send/2"]


def test_one_token_serves_for_hours(home, service, clock):
    ada, ben, _his = home
    telling.set_wishes(ben, {"push_today": False})
    split_round(ada)
    run_periodic()
    turns.skip(ben.turns.get(), by=ada)
    run_at(clock, 0, "14:00")
    turns.set_done(ben.turns.get(), False, by=ada)
    run_at(clock, 0, "19:00")
    first, second, third = service.tokens
    assert first == second != third


@pytest.mark.parametrize(
    ("site", "sender", "contact"),
    [
        ("https://chores.example.org", "a@example.net", "fairchores@chores.example.org"),
        ("https://chores.local", "Ada <a@example.net>", "a@example.net"),
        ("https://192.168.1.20", "fairchores@localhost", "fairchores@example.org"),
        ("https://pi.home.arpa", "a@pi.lan", "fairchores@example.org"),
        ("", "webmaster@localhost", "fairchores@example.org"),
    ],
)
def test_the_contact_is_never_at_a_private_name(home, service, settings, site, sender, contact):
    settings.SITE_URL, settings.DEFAULT_FROM_EMAIL = site, sender
    split_round(home[0])
    run_periodic()
    assert service.tokens[0][1] == f"mailto:{contact}"


def test_the_log_has_the_services_own_reason(home, service, caplog):
    split_round(home[0])
    service.replies.append((403, {}))
    run_periodic()
    assert '403 {"reason":"BadJwtToken"}' in caplog.text


@pytest.mark.parametrize("wait", ["1800", "Mon, 01 Mar 2027 12:30:00 GMT"])
def test_retry_after_is_respected(home, service, clock, wait):
    split_round(home[0])
    service.replies.append((429, {"Retry-After": wait}))
    assert [run_at(clock, 0, time) for time in ("12:00", "12:29", "12:30")] == [0, 0, 1]
    assert len(service.requests) == 2


def test_no_redirect_is_followed(home, service):
    split_round(home[0])
    service.replies.append((307, {"Location": f"https://{service.host}/elsewhere"}))
    assert (run_periodic().pushes, service.requests) == (0, ["/send/0"])


def test_a_certificate_that_is_not_trusted_gets_nothing(home, service, monkeypatch, caplog):
    monkeypatch.delenv("SSL_CERT_FILE")
    split_round(home[0])
    assert (run_periodic().pushes, service.requests) == (0, [])
    assert "CERTIFICATE_VERIFY_FAILED" in caplog.text


@pytest.mark.parametrize("how", ["signs out", "gets a new link", "is removed", "turns it off"])
def test_a_device_hears_no_more_once_its_member(home, service, how):
    ada, ben, his = home
    split_round(ada)
    {
        "signs out": lambda: his.post("/accounts/logout/"),
        "gets a new link": lambda: members.issue_link(ben, by=ada),
        "is removed": lambda: remove_member(ben, by=ada),
        "turns it off": lambda: his.post(at(ben, "remove_device", Device.objects.get().pk)),
    }[how]()
    run_periodic()
    assert (service.requests, Device.objects.exists()) == ([], False)


def test_the_device_on_which_a_password_is_set_keeps_its_messages_and_no_other(
    home, service, as_member
):
    ada, ben, his = home
    as_member(ben).post(at(ben, "add_device"), service.new_browser().subscription)
    his.post("/accounts/password/set/", {"username": "ben", "password": PASSWORD})
    again = {"oldpassword": PASSWORD, "password1": "other-pass-77", "password2": "other-pass-77"}
    assert his.post("/accounts/password/change/", again).status_code == 302
    split_round(ada)
    run_periodic()
    assert service.requests == ["/send/0"]


@pytest.fixture
def calls(monkeypatch):
    """The hosts that would be contacted. Nothing is."""
    hosts = []

    def refuse(host, port, timeout):
        hosts.append(host)
        raise OSError("stubbed")

    monkeypatch.setattr(posting, "HTTPSConnection", refuse)
    return hosts


@pytest.mark.parametrize(
    "endpoint",
    [
        "http://fcm.googleapis.com/x",
        "https://push.example.org/x",
        "https://fcm.googleapis.com.example.org/x",
        "https://fcm.googleapis.com@example.org/x",
        "https://example.org\\@fcm.googleapis.com/x",
        "https://example.org/.push.apple.com/x",
        "https://example.org#.push.apple.com/x",
        "https://notpush.apple.com/x",
        "https://fcm.googleapis.com:8443/x",
        "https://fcm.googleapis.com/x y",
        "https://127.0.0.1/x",
    ],
)
def test_an_unknown_address_is_neither_stored_nor_sent_to(calls, as_member, endpoint):
    ada, ben, _sam = make_household()
    subscription = Browser(endpoint).subscription
    reply = as_member(ben).post(at(ben, "add_device"), subscription)
    assert (reply.status_code, Device.objects.exists()) == (400, False)
    ben.devices.create(**subscription, sign_in=ben.user.sign_in)
    split_round(ada)
    run_periodic()
    assert calls == []


def test_the_known_services_are_tried_and_one_that_is_down_holds_up_no_other(calls, as_member):
    ada, ben, _sam = make_household()
    Member.objects.update(push_today=False)
    hosts = [
        "fcm.googleapis.com",
        "jmt17.google.com",
        "updates.push.services.mozilla.com",
        "web.push.apple.com",
        "a.notify.windows.com",
    ]
    for number, host in enumerate(hosts * 2):
        as_member(ben).post(at(ben, "add_device"), Browser(f"https://{host}/{number}").subscription)
    split_round(ada)
    run_periodic()
    assert calls == hosts


@pytest.mark.parametrize("wrong", [{"p256dh": "B" * 87}, {"p256dh": "é" * 87}, {"auth": "short"}])
def test_keys_that_cannot_be_used_are_refused(calls, as_member, wrong):
    ada, *_ = make_household()
    subscription = Browser("https://fcm.googleapis.com/x").subscription | wrong
    assert "keys that cannot" in as_member(ada).post(at(ada, "add_device"), subscription).text
