"""Reading rounds, in a number of queries that does not grow with them."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import OuterRef, QuerySet, Subquery

from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import next_due
from chores_site.rounds.models import Absence, Round, Version


@dataclass(frozen=True)
class Rounds:
    """The rounds around today. Any of them may be missing."""

    previous: Round | None
    current: Round | None
    upcoming: Round | None

    @property
    def nearest(self) -> Round | None:
        return self.current or self.upcoming or self.previous


def around_today(household: Household) -> Rounds:
    # At most one round is split ahead.
    today, rounds = household.today(), list(household.rounds.all()[:3])
    return Rounds(
        previous=next((r for r in rounds if r.ends_on < today), None),
        current=next((r for r in rounds if r.starts_on <= today <= r.ends_on), None),
        upcoming=next((r for r in rounds if r.starts_on > today), None),
    )


def latest_versions(household: Household) -> QuerySet[Version]:
    """One for each round, the newest round first."""
    number = Version.objects.filter(round=OuterRef("round")).values("number")[:1]
    latest = Version.objects.filter(round__household=household, number=Subquery(number))
    return latest.select_related("round__household").order_by("-round__starts_on")


def coming_absences(household: Household) -> QuerySet[Absence]:
    coming = household.absences.filter(last_day__gte=household.today(), member__removed_at=None)
    return coming.select_related("member")


def asked_about(me: Member) -> list[Member]:
    """Those whose question about ticking this member can answer."""
    if me.is_admin:
        return list(me.household.members.filter(removed_at=None, ticking=Member.Ticking.ASKED))
    return [me] if me.ticking == Member.Ticking.ASKED else []


def is_away(member: Member, day: date) -> bool:
    absences = member.household.absences.filter(first_day__lte=day, last_day__gte=day)
    return any(absence.days_away.covers(member.pk, day) for absence in absences)


def is_away_today(member: Member) -> bool:
    return is_away(member, member.household.today())


def coming_chores(round: Round) -> list[tuple[Chore, date]]:
    """The rare chores that have no turn in this round, each with its next due day."""
    absent = round.household.current_chores().exclude(turns__round=round)
    days = ((chore, next_due(chore, round.ends_on + timedelta(1))) for chore in absent)
    return sorted(((chore, day) for chore, day in days if day), key=lambda pair: pair[1])
