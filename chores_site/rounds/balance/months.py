"""Over the months: the tally, what a page may say of it, and each member's minutes."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Sum, Value
from django.db.models.functions import Coalesce, TruncMonth
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation.dates import write_day
from allocator.explanation.words import listed
from allocator.minutes import GUESSED_MINUTES
from allocator.split import Split
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Entry, Round, Turn
from chores_site.rounds.planning.tally import Envy, add_up

MONTHS_CHARTED = 6


@dataclass(frozen=True)
class Tally:
    envy: Envy
    # The first day of its first round, and how many there are.
    since: date | None
    rounds: int
    # Whether any of them, taken alone, was not envy-free.
    had_envy: bool


class Piece(NamedTuple):
    member: Member
    minutes: int
    # As percentages of the longest month.
    x: float
    width: float


class Month(NamedTuple):
    first_day: date
    pieces: list[Piece]


def tally_of(household: Household, *, before: date) -> Tally:
    """Of the rounds that start before that day. A pair's starts when both are members."""
    joined = dict(household.current_members().values_list("pk", "joined_on"))
    rounds = household.rounds.filter(starts_on__lt=before, called_even=False).order_by("starts_on")
    rows = list(rounds.values_list("starts_on", "ends_on", "envy"))
    terms = [
        Envy.from_json(envy).among({pk for pk, day in joined.items() if day <= ends_on})
        for _starts_on, ends_on, envy in rows
    ]
    had_envy = not all(term.is_even for term in terms)
    return Tally(add_up(terms), rows[0][0] if rows else None, len(rows), had_envy)


def outlook(round: Round, split: Split, reader: Member) -> list[str]:
    """Whose list is heavier in this round, and how it adds up. Empty if every round was even."""
    tally = tally_of(round.household, before=round.ends_on)
    heavier = sorted({envy.person for envy in split.verdicts.ef.witnesses})
    people = [split.problem.people[index] for index in heavier]
    sentences = []
    if any(person.ref == reader.pk for person in people):
        sentences.append(_("Yours is the heavier list this time."))
    elif people:
        text = ngettext(
            "%(names)s has the heavier list this time.",
            "%(names)s have the heavier lists this time.",
            len(people),
        )
        sentences.append(text % {"names": listed(people)})
    if tally.rounds > 1 and tally.had_envy:
        sentences.append(how_it_adds_up(tally, round.household))
    elif people and not tally.envy.is_even:
        sentences.append(_("Later splits take that into account."))
    return sentences


def how_it_adds_up(tally: Tally, household: Household) -> str:
    assert tally.since
    is_this_year = tally.since.year == household.today().year
    values = {"day": write_day(tally.since, "in_year" if is_this_year else "with_year")}
    if tally.envy.is_even:
        return _("Since %(day)s, it has all evened out.") % values
    if not (behind := tally.envy.beyond_a_turn):
        return _("Since %(day)s, everyone is within one turn.") % values
    text = ngettext(
        "Since %(day)s, %(names)s has had over one turn more than somebody else. "
        "Later splits take that into account.",
        "Since %(day)s, %(names)s have had over one turn more than somebody else. "
        "Later splits take that into account.",
        len(behind),
    )
    return text % {**values, "names": listed(list(household.members.filter(pk__in=behind)))}


def minutes_by_month(household: Household) -> list[Month]:
    """Until today: the turns that each has held or done for another, and chores for anyone."""
    today = household.today()
    year, month = divmod(12 * today.year + today.month - MONTHS_CHARTED, 12)
    days = (date(year, month + 1, 1), today)
    turns = Turn.objects.in_the_plan().filter(
        round__household=household, own=False, day__range=days
    )
    extras = household.entries.filter(kind=Entry.Kind.EXTRA, undone_at=None, day__range=days)
    of_turns = turns.values_list(TruncMonth("day"), Coalesce("done_by", "holder")).annotate(
        total=Sum(Coalesce("minutes", Value(GUESSED_MINUTES)))
    )
    of_extras = extras.values_list(TruncMonth("day"), "member").annotate(total=Sum("minutes"))
    totals: dict[date, Counter[int]] = defaultdict(Counter)
    returned = household.returned()
    for first_day, member_id, minutes in (*of_turns.order_by(), *of_extras.order_by()):
        totals[first_day][returned.get(member_id, member_id)] += minutes
    members = list(household.current_members())
    longest = max((sum(own[m.pk] for m in members) for own in totals.values()), default=0) or 1
    return [Month(day, _pieces(members, totals[day], longest)) for day in sorted(totals)]


def _pieces(members: list[Member], minutes: Counter[int], longest: int) -> list[Piece]:
    pieces, x = [], 0.0
    for member in members:
        width = round(100 * minutes[member.pk] / longest, 1)
        pieces.append(Piece(member, minutes[member.pk], round(x, 1), width))
        x += width
    return pieces
