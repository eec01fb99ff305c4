"""Over the months: the tally, and what a page may say of it. It is about plans, not work done."""

from dataclasses import dataclass, replace
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation.dates import write_day
from allocator.explanation.limits import sort_envy
from allocator.explanation.words import listed
from allocator.split import Split
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Round
from chores_site.rounds.planning.tally import Envy, add_up


@dataclass(frozen=True)
class Tally:
    envy: Envy
    # The first day of its first round, and how many there are.
    since: date | None
    rounds: int
    # Whether any of them, taken alone, was not envy-free.
    had_envy: bool


def tally_of(household: Household, *, before: date) -> Tally:
    """Of the rounds that start before that day. A pair's starts when both are members."""
    joined = dict(household.members_with_a_share().values_list("pk", "joined_on"))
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
    envies = sort_envy(split)
    heavier = sorted({envy.person for envy in envies.counted})
    people = [split.problem.people[index] for index in heavier]
    sentences = []
    if any(person.ref == reader.pk for person in people):
        sentences.append(_("By your marks, yours is the heavier list this time."))
    elif people:
        text = ngettext(
            "By their own marks, %(names)s has the heavier list this time.",
            "By their own marks, %(names)s have the heavier lists this time.",
            len(people),
        )
        sentences.append(text % {"names": listed(people)})
    # No later split can even things out with a member who cannot take more.
    limited = {split.problem.people[index].ref for index in envies.limited}
    if limited:
        tally = replace(tally, envy=tally.envy.among(tally.envy.heaviest.keys() - limited))
    is_uneven = bool(people) and not tally.envy.is_even
    if tally.rounds > 1 and tally.had_envy:
        is_uneven = bool(tally.envy.beyond_a_turn)
        # That the plans are even would not be true of everyone.
        if is_uneven or not limited:
            sentences.append(how_it_adds_up(tally, round.household))
    if is_uneven:
        sentences.append(_("Later splits take that into account."))
    return sentences


def how_it_adds_up(tally: Tally, household: Household) -> str:
    assert tally.since
    is_this_year = tally.since.year == household.today().year
    values = {"day": write_day(tally.since, "in_year" if is_this_year else "with_year")}
    if tally.envy.is_even:
        return _("Since %(day)s, the plans have evened out.") % values
    if not (behind := tally.envy.beyond_a_turn):
        return _("Since %(day)s, the plans keep everyone within one turn.") % values
    text = _(
        "Since %(day)s, the plans have given %(names)s over one turn more than somebody else, "
        "by their own marks."
    )
    return text % {**values, "names": listed(list(household.members.filter(pk__in=behind)))}
