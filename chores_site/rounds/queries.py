"""Reading rounds, in a number of queries that does not grow with them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import (
    Case,
    CharField,
    F,
    OuterRef,
    Prefetch,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.fields.json import KT

from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import next_due
from chores_site.rounds import life
from chores_site.rounds.models import Absence, Round, Turn, Version
from chores_site.rounds.models.turns import Turns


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
    today = household.today()
    rounds = list(household.rounds.all()[:3])
    return Rounds(
        previous=next((r for r in rounds if r.ends_on < today), None),
        current=next((r for r in rounds if r.starts_on <= today <= r.ends_on), None),
        upcoming=next((r for r in rounds if r.starts_on > today), None),
    )


def latest_versions(household: Household) -> QuerySet[Version]:
    """Return the newest version of each round, the newest round first."""
    number = Version.objects.filter(round=OuterRef("round")).values("number")[:1]
    latest = Version.objects.filter(round__household=household, number=Subquery(number))
    return latest.select_related("round__household").order_by("-round__starts_on")


def coming_absences(household: Household) -> QuerySet[Absence]:
    coming = household.absences.filter(last_day__gte=household.today(), member__removed_at=None)
    return coming.select_related("member")


def asked_about(me: Member) -> list[Member]:
    """Return the members whose question about ticking `me` can answer."""
    if me.is_admin:
        return list(me.household.members.filter(removed_at=None, ticking=Member.Ticking.ASKED))
    return [me] if me.ticking == Member.Ticking.ASKED else []


def is_away(member: Member, day: date) -> bool:
    absences = member.household.absences.filter(first_day__lte=day, last_day__gte=day)
    return any(absence.days_away.covers(member.pk, day) for absence in absences)


def is_away_today(member: Member) -> bool:
    return is_away(member, member.household.today())


def coming_chores(round: Round) -> list[tuple[Chore, date]]:
    """Return the rare chores that have no turn in this round, each with its next due day."""
    due_days = {}
    for chore in round.household.current_chores().filter(first_due__isnull=False):
        if day := next_due(chore, round.ends_on + timedelta(1)):
            due_days[chore] = day
    if not due_days:
        return []
    in_the_round = set(round.turns.order_by().values_list("chore", flat=True))
    coming = [(chore, day) for chore, day in due_days.items() if chore.pk not in in_the_round]
    return sorted(coming, key=lambda pair: pair[1])


def turns_of(household: Household) -> Turns:
    """Return the household's turns of every round, including withdrawn ones."""
    return Turn.objects.filter(round__household=household)


def overdue(household: Household) -> list[Turn]:
    """Return the overdue turns of every round, with those of members who have left."""
    today = household.today()
    turns = turns_of(household).not_withdrawn().with_life().filter(last_day__lt=today)
    found = turns.filter(Q(round__ends_on__gte=today) | outlasts_its_round(today))
    return [t for t in found.select_related("chore") if t.state_on(today) == life.State.OVERDUE]


def outlasts_its_round(today: date) -> Q:
    """Return a filter for the turns of old rounds that may be overdue. `life` decides which are."""
    is_the_last = Q(next_day=None) | Q(next_day__gt=today)
    return Q(lasts=life.Lasts.UNTIL_DONE, done_at=None, skipped_at=None) & is_the_last


def turns_with_ids(household: Household, ids: Iterable[int]) -> QuerySet[Turn]:
    return turns_of(household).filter(pk__in=ids)


def unticked(member: Member, ids: Iterable[int]) -> QuerySet[Turn]:
    """Return the turns with these ids that the member still holds and has not done."""
    return member.turns.in_the_plan().filter(pk__in=ids, done_at=None)


def still_to_offer(round: Round, member: Member) -> dict[int, int]:
    """Return, by chore id, the id of the member's first turn that can still change hands."""
    today = round.household.today()
    own = round.turns.not_withdrawn().with_life().filter(holder=member).reverse()
    first_turn_ids = {}
    for turn in own:
        if life.can_change_hands(turn.state_on(today), turn.lasts):
            first_turn_ids[turn.chore_id] = turn.pk
    return first_turn_ids


def handed_over(round: Round) -> QuerySet[Turn]:
    turns = round.turns.not_withdrawn().exclude(holder=F("planned_for"))
    return turns.prefetch_related("holder", "planned_for", "chore")


def with_versions(household: Household) -> QuerySet[Round]:
    return household.rounds.prefetch_related(Prefetch("versions", _listed(Version.objects.all())))


def versions_of(round: Round) -> list[Version]:
    return list(_listed(round.versions.all()))


def _listed(versions: QuerySet[Version]) -> QuerySet[Version]:
    """Return the versions without their splits. One that was made from scratch has its `method`."""
    method = Case(
        When(cause="split", then=KT("data__method")),
        # Only an admin chooses a method, so the database need not read the other splits.
        When(cause="auto", then=Value("best")),
        default=Value(""),
        output_field=CharField(),
    )
    return versions.defer("data").annotate(method=method)


def split_since(household: Household, seen: int, round_id: int | None) -> Version | None:
    """Return a split made after the version `seen`: of that round, or else of a new round."""
    made = Version.objects.filter(round__household=household, pk__gt=seen, cause__in=Version.FRESH)
    if round_id:
        return made.filter(round=round_id).first()
    return made.filter(number=1).first()


def sitting_out(member: Member) -> Absence | None:
    absences = member.household.absences
    return absences.filter(member=member, last_day=Absence.UNTIL_BACK, every_weeks=0).first()
