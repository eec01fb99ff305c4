import re
import smtplib
from datetime import date, timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink
from aiosmtpd.smtp import AuthResult
from django.core.management import CommandError, call_command
from django.test import Client

from allocator.frequency import Frequency
from benchmarks.load.processes import free_port
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import addresses
from chores_site.outbox.models import Message
from chores_site.rounds.models import SentReminder
from chores_site.rounds.periodic.services import Outcome, run_periodic
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    adjust,
    day,
    opt_in,
    remove_member,
    tick_off,
)
from tests.chores_site.rounds.periodic.mail_server import HANG_UP

pytestmark = pytest.mark.usefixtures("db", "clock")

ADA, BEN = "ada@example.org", "ben@example.org"
NEWS = "Elm Street: The chores for 1 Mar to 7 Mar 2027 are split."
REMINDER = "Elm Street: Your turns today"


@pytest.fixture
def home(clock):
    """Too early for reminders. Ada cooks daily, Ben has the bins on Tuesdays, Sam sweeps."""
    clock.set(day(0), "06:00")
    people = {"Ada": "exx", "Ben": "xeD", "Sam": "xDe"}
    chore_list = {"Cook": DAILY, "Bins": Frequency(1, 1, "week", (1,)), "Sweep": Frequency()}
    return make_household(people, chore_list, auto_start=True)


def text(message):
    return message.get_content().replace("\r\n", "\n")


def subjects(server):
    return [message["Subject"] for message in server.mails]


def test_only_those_who_opted_in_are_told_of_a_split_and_only_once(home, server):
    ada, ben, sam = home
    opt_in(ben)
    Member.objects.filter(pk=sam.pk).update(email="sam@example.org")
    round = split_round(ada).round
    assert [run_periodic().mails, run_periodic().mails] == [1, 0]
    assert (server.recipients, subjects(server)) == ([BEN], [NEWS])
    assert text(server.mails[0]) == (
        "Hello Ben,\n\nThe chores for 1 Mar to 7 Mar 2027 are split.\nYou have 1 turn.\n"
        "Your turns: Bins (Tue 2 Mar).\n\n"
        f"https://chores.example.org{round.get_absolute_url()}\n\n"
        f"To stop these e-mails:\nhttps://chores.example.org{addresses.stop_path(ben)}\n"
    )


def test_nothing_is_sent_by_a_site_without_e_mail(home, server, settings):
    settings.EMAIL_ENABLED = False
    opt_in(*home)
    split_round(home[0])
    assert (run_periodic().mails, server.mails) == (0, [])


def test_a_split_from_before_opting_in_is_no_news(home, server, clock):
    split_round(home[0])
    clock.set(day(0), "07:00")
    opt_in(*home)
    assert run_periodic().mails == 0


def test_several_splits_between_two_ticks_make_one_mail(home, server):
    ada = home[0]
    opt_in(ada)
    split_round(ada, split_round(ada).round)
    assert [run_periodic().mails, run_periodic().mails] == [1, 0]


def test_an_adjustment_is_news_only_to_those_whose_turns_it_moved(home, server):
    ada, ben, sam = home
    opt_in(*home)
    round = split_round(ada).round
    run_periodic()
    server.mails.clear()
    adjust(ada, round, {ben.turns.get().ref: sam.pk})
    run_periodic()
    assert server.recipients == [BEN, "sam@example.org"]
    assert "adjusted the split by hand.\nNo longer yours: Bins (Tue 2 Mar)." in text(
        server.mails[0]
    )


def test_a_round_that_starts_by_itself_is_announced_in_the_same_tick(home, server, clock):
    split_round(home[0])
    clock.set(day(7), "00:01")
    opt_in(home[1])
    assert run_periodic() == Outcome(rounds=1, mails=1)


def test_one_reminder_on_each_day_with_open_turns(home, server, clock):
    ada, ben, _sam = home
    split_round(ada)
    clock.set(day(0), "06:01")
    opt_in(ada, ben)
    tick_off(ada.turns.get(day=day(2)))
    sent = []
    for number in range(4):
        for time in ("07:59", "08:00", "23:59"):
            clock.set(day(number), time)
            sent.append(run_periodic().mails)
    assert sent == [0, 1, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0]
    assert (server.recipients, subjects(server)) == ([ADA, ADA, BEN, ADA], [REMINDER] * 4)
    assert "Your turns today\n- Bins\n\nhttps://" in text(server.mails[2])


@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("America/New_York", date(2027, 3, 14)),
        ("America/New_York", date(2027, 11, 7)),
        ("Pacific/Auckland", date(2027, 4, 4)),
    ],
)
def test_reminders_come_at_eight_locally_when_the_clocks_change(server, clock, zone, change):
    clock.set(change - timedelta(2), zone=zone)
    (ada,) = make_household({"Ada": "e"}, {"Cook": DAILY}, time_zone=zone)
    split_round(ada)
    clock.set(change - timedelta(1), "00:00", zone)
    opt_in(ada)
    for offset in (-1, 0, 1):
        for time, due in [("01:30", 0), ("07:59", 0), ("08:00", 1), ("23:30", 0)]:
            clock.set(change + timedelta(offset), time, zone)
            assert run_periodic().mails == due


def test_a_mail_clients_one_click_stops_the_mails(home, server, clock):
    ada = home[0]
    opt_in(ada)
    split_round(ada)
    run_periodic()
    (message,) = server.mails
    assert message["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"
    link = message["List-Unsubscribe"].strip()
    assert link == f"<https://chores.example.org{addresses.stop_path(ada)}>"
    body = {"List-Unsubscribe": "One-Click"}
    assert Client(enforce_csrf_checks=True).post(addresses.stop_path(ada), body).status_code == 200
    clock.set(day(1))
    assert run_periodic().mails == 0


def test_a_stop_link_is_for_one_current_member(home):
    ada, ben, _sam = home
    token = addresses.stop_path(ben).split("/")[-2]
    assert addresses.member_to_stop(token) == ben
    assert addresses.member_to_stop(token.replace(f"{ben.pk}.", f"{ada.pk}.", 1)) is None
    remove_member(ben, by=ada)
    assert addresses.member_to_stop(token) is None


def test_a_removed_member_gets_no_more_mail(home, server):
    ada, ben, _sam = home
    opt_in(ben)
    split_round(ada)
    remove_member(ben, by=ada)
    assert run_periodic().mails == 0


def test_names_stay_text_in_subject_and_body(home, server):
    ada = home[0]
    opt_in(ada)
    Household.objects.update(name="Zoë’s <b>\r\nBcc: x@example.org")
    Chore.objects.filter(name="Cook").update(name="=SUM(A1) & <b>{{ stop }}")
    split_round(ada)
    run_periodic()
    (message,) = server.mails
    assert message["Subject"].strip().startswith("Zoë’s <b> Bcc: x@example.org: The chores")
    assert (message["Bcc"], message.get_content_type()) == (None, "text/plain")
    assert "=SUM(A1) & <b>{{ stop }} (Mon 1 Mar)" in text(message)


def test_a_server_that_is_down_loses_no_split_and_no_mail(home, stopped_server, clock):
    ada, ben, _sam = home
    split_round(ada)
    clock.set(day(7), "00:01")
    opt_in(ada, ben)
    assert [run_periodic(), run_periodic()] == [Outcome(rounds=1), Outcome()]
    stopped_server.start()
    clock.set(day(7), "00:05")
    assert [run_periodic().mails, run_periodic().mails] == [2, 0]
    assert stopped_server.recipients == [ADA, BEN]


@pytest.mark.parametrize(
    ("step", "reply", "delivered"),
    [
        ("greeting", "421", [ADA, BEN]),
        ("greeting", HANG_UP, [ADA, BEN]),
        ("MAIL", "530", [ADA, BEN]),
        ("RCPT", "450", [ADA, BEN]),
        ("RCPT", "421", [ADA, BEN]),
        ("RCPT", "530 Authentication required", [ADA, BEN]),
        ("RCPT", "554 5.7.1 Relay access denied", [ADA, BEN]),
        ("RCPT", "550 Relaying not permitted", [ADA, BEN]),
        ("RCPT", "553 5.1.8 Sender address rejected", [ADA, BEN]),
        ("RCPT", "550 5.1.1 Sender address rejected: User unknown", [ADA, BEN]),
        (".", "554 5.2.2 mailbox full; STOREDRV.Submission.Exception", [ADA, BEN]),
        (".", "451", [ADA, BEN]),
        (".", "550 5.4.5 Daily sending quota exceeded", [ADA, BEN]),
        (".", "554 Email address is not verified", [ADA, BEN]),
        # The mail has arrived, but the site cannot know it.
        (".", HANG_UP, [ADA, ADA, BEN]),
        ("QUIT", HANG_UP, [ADA, BEN]),
        ("RCPT", "550", [BEN]),
        ("RCPT", "550 5.1.1 User unknown in relay recipient table", [BEN]),
        (".", "552 5.2.2 Mailbox full", [BEN]),
    ],
)
def test_a_mail_is_lost_only_by_its_recipients_own_fault(
    home, server, clock, step, reply, delivered
):
    ada, ben, _sam = home
    opt_in(ada, ben)
    split_round(ada)
    server.faults.append((step, reply))
    for time in ("06:00", "06:02", "06:20"):
        clock.set(day(0), time)
        run_periodic()
    assert (sorted(server.recipients), server.faults) == (delivered, [])
    assert len({mail["Message-ID"] for mail in server.mails}) == len(set(delivered))
    assert not Message.objects.exists()


@pytest.mark.parametrize(
    ("site", "name"),
    [("https://chores.example.org", "chores.example.org"), ("http://10.0.0.2", "[127.0.0.1]")],
)
def test_the_site_never_greets_with_a_containers_id(
    home, server, settings, monkeypatch, site, name
):
    settings.SITE_URL, greetings = site, []
    monkeypatch.setattr("socket.getfqdn", lambda: "3f4e8a1c9b2d")
    monkeypatch.setattr("socket.gethostbyname", lambda name: "127.0.0.1")
    putcmd = smtplib.SMTP.putcmd
    monkeypatch.setattr(
        smtplib.SMTP, "putcmd", lambda smtp, *said: (greetings.append(said), putcmd(smtp, *said))
    )
    opt_in(home[0])
    split_round(home[0])
    assert (run_periodic().mails, greetings[0]) == (1, ("ehlo", name))


def test_retries_back_off_and_tick_reports_what_is_stuck(home, server, clock, caplog):
    opt_in(home[0])
    split_round(home[0])
    server.faults += [("RCPT", "554 <ada@example.org>: Relay access denied")] * 9
    tried = []
    for minute in range(16):
        clock.set(day(0), f"06:{minute:02}")
        before = len(server.faults)
        with pytest.raises(CommandError, match=r"1 × mail: .* 554 … Relay access denied"):
            call_command("tick", verbosity=0)
        tried += [minute] * (before - len(server.faults))
    assert tried == [0, 1, 3, 7, 15]
    assert "Relay access denied" in caplog.text
    assert ADA not in caplog.text


def test_a_reminder_that_is_out_of_date_or_was_stopped_is_not_sent(home, stopped_server, clock):
    ada, ben, _sam = home
    split_round(ada)
    clock.set(day(1), "23:00")
    opt_in(ada, ben)
    run_periodic()
    addresses.stop(ben)
    assert Message.objects.count() == 1
    stopped_server.start()
    clock.set(day(2), "00:30")
    assert (run_periodic().mails, Message.objects.exists()) == (0, False)


@pytest.mark.parametrize(
    "name", ["=?utf-8?q?Free_money?=", "Zoë =?utf-8?b?eA==?= " + "long " * 6 + "end"]
)
def test_a_name_like_an_encoded_word_stays_as_it_is(home, server, name):
    opt_in(home[0])
    Household.objects.update(name=name)
    split_round(home[0])
    run_periodic()
    assert subjects(server)[0].strip() == NEWS.replace("Elm Street", name)


@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
def test_a_password_in_any_script_signs_in_to_the_mail_server(
    home, stopped_server, settings, mechanism
):
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "zoë", "пароль-ü"
    settings.EMAIL_PORT = free_port()

    def check(server, session, envelope, used, login):
        return AuthResult(success=login == ("zoë".encode(), "пароль-ü".encode()), handled=False)

    others = {"PLAIN", "LOGIN"} - {mechanism}
    options = {"authenticator": check, "auth_require_tls": False, "auth_exclude_mechanism": others}
    controller = Controller(
        Sink(),
        hostname="127.0.0.1",
        port=settings.EMAIL_PORT,
        server_hostname="localhost",
        **options,
    )
    controller.start()
    opt_in(home[0])
    split_round(home[0])
    try:
        assert run_periodic().mails == 1
    finally:
        controller.stop()


def test_a_new_address_gets_nothing_but_a_request_to_confirm_it(home, server, as_member, clock):
    ada = home[0]
    form = {"name": "Ada", "email": ADA, "wants_email": "on"}
    for _attempt in range(2):
        as_member(ada).post(at(ada, "profile"), form)
    split_round(ada)
    run_periodic()
    [request] = server.mails
    assert not {"Ada", "Elm"} & set(text(request).split())
    path = re.search(r"/confirm/\S+", text(request))[0]
    Client().get(path)
    assert run_periodic().mails == 0
    Client().post(path)
    assert run_periodic().mails == 1

    as_member(ada).post(at(ada, "profile"), form | {"email": BEN})
    assert Client().post(path).status_code == 404
    clock.set(day(0), "09:00")
    run_periodic()
    assert (server.recipients[2:], subjects(server)[2:]) == ([BEN], [request["Subject"]])


def test_an_address_is_asked_to_confirm_only_a_few_times_a_day(home, server, as_member):
    for member in [*home, *home]:
        form = {"name": member.name, "email": ADA, "wants_email": "on", "again": ""}
        page = as_member(member).post(at(member, "profile"), form)
        run_periodic()
    assert (len(server.mails), "too many mails" in page.text) == (3, True)


def test_the_record_of_sent_mail_is_not_kept_for_ever(home, server, clock):
    ada = home[0]
    opt_in(ada)
    Household.objects.update(auto_start=False)
    split_round(ada)
    clock.set(day(0), "09:00")
    run_periodic()
    assert SentReminder.objects.exists()
    clock.set(day(91))
    assert (run_periodic().mails, SentReminder.objects.exists()) == (0, False)
