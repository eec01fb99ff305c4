"""Stands in for the mail server and the push services, and checks what reaches them."""

import re

from chores_site.households.days import on_day
from chores_site.households.models import Member
from chores_site.news.models import Device
from chores_site.outbox.errors import TryLaterError
from tests.chores_site.rounds.machine.records import OPEN

CHANNELS = dict.fromkeys(["mail", "push"], f"{__name__}.deliver")
A_TURN = r"(?:Job \d+|Wash up|Vacuum|Beds|Paint|Oven)(?: · [\w :]+)* \(\w+ \d+ \w+\)"
# The model knows a turn by its chore and its day.
TIME_OF_DAY = r"(?: · [\w :]+)+(?= \()"


class Post:
    is_down = False
    # Each message's member, whether it is a push, and its text.
    delivered = []


def deliver(payload):
    if Post.is_down:
        raise TryLaterError("Down", everyone=True)
    if "device" in payload:
        member = Device.objects.get(pk=payload["device"]).member
        Post.delivered.append((member.pk, True, payload["message"]["body"]))
    else:
        member = Member.objects.get(email=payload["to"])
        Post.delivered.append((member.pk, False, payload["body"]))


def check(model, reminded):
    """Messages go last in the periodic work, so each has to be true of the model as it is now."""
    while Post.delivered:
        member, is_push, text = Post.delivered.pop()
        if re.search("Your (turns today|overdue turns)", text):
            _check_reminder(model, member, text)
            assert (member, is_push, model.today) not in reminded
            reminded.add((member, is_push, model.today))
        else:
            _check_news(model, member, text)


def check_all_were_reminded(model, reminded):
    for job in model.in_state("due"):
        if job.day == model.today and not model.is_away(job.holder, model.today):
            assert {(job.holder, push, model.today) for push in (True, False)} <= reminded, job


def _check_reminder(model, member, text):
    assert not model.is_away(member, model.today)
    due = [job for job in model.in_state("due", "overdue") if job.holder == member]
    named = re.findall(r"(?m)^- ([\w ]+\w)(?:,| \(|$)", text)
    assert named
    assert set(named) <= {model.chores[job.chore_id].name for job in due}, text


def _check_news(model, member, text):
    def name(job):
        return on_day(model.chores[job.chore_id].name, job.day)

    theirs = {name(job) for job in model.in_state(*OPEN) if job.holder == member}
    due = {name(job) for job in model.in_state("due", "overdue") if job.holder == member}
    lapsed = {name(job) for job in model.in_state("lapsed") if job.holder == member}
    offered = {name(offer.given) for offer in model.offers.values()}
    # A long push message is cut short.
    for line in text.splitlines()[: -1 if text.endswith("…") else None]:
        turns = [re.sub(TIME_OF_DAY, "", turn) for turn in re.findall(A_TURN, line)]
        if re.search("New for you|On another day|Your turns:|still yours|back on your", line):
            assert set(turns) <= theirs, line
        elif re.search("asks you|asks if anyone|offers you", line):
            assert turns[0] in offered, line
        elif "friendly reminder" in line:
            assert set(turns) <= due, line
            assert not model.is_away(member, model.today), line
        elif "ended with no answer" in line:
            assert turns[0] in theirs | lapsed, line
