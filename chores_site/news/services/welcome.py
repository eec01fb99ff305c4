"""The card that offers reminders to a member once."""

from typing import Any

from chores_site.households.models import Member
from chores_site.news.models import WelcomeAnswer


def note_answer(me: Member) -> None:
    WelcomeAnswer.objects.get_or_create(member=me)


def forget_answer(member: Member, **signal: Any) -> None:
    WelcomeAnswer.objects.filter(member=member).delete()
