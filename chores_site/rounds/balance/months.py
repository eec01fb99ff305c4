"""The tally over the months, and its wording. The tally is about plans, not work done."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from allocator.explanation.dates import write_day
from allocator.explanation.limits import sort_envy
from allocator.explanation.words import listed
from allocator.split import Split
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Round
from chores_site.rounds.planning.tally import NOTHING, Envy, add_up


@dataclass(frozen=True)
class Tally:
    envy: Envy = field(default_factory=Envy)
    # The first day of the first round in the tally, and the number of its rounds.
    since: date | None = None
    rounds: int = 0
    # The pairs in which the first member envied the second in any one of those rounds.
    envious: frozenset[tuple[int, int]] = frozenset()

    @property
    def had_envy(self) -> bool:
        return bool(self.envious)

    def with_round(self, round: Round, joined: Mapping[int, date]) -> "Tally":
        """Return the tally with the next round added.

        Count a pair only from the round in which both are members.
        """
        member_ids = {pk for pk, day in joined.items() if day <= round.ends_on}
        term = Envy.from_json(round.envy).among(member_ids)
        envious = {pair for pair, envy in term.between.items() if envy >= NOTHING}
        return Tally(
            envy=add_up([self.envy, term]),
            since=self.since or round.starts_on,
            rounds=self.rounds + 1,
            envious=self.envious | envious,
        )

    def among(self, member_ids: set[int]) -> "Tally":
        envious = frozenset(pair for pair in self.envious if member_ids.issuperset(pair))
        return Tally(self.envy.among(member_ids), self.since, self.rounds, envious)

    def to_json(self) -> dict[str, Any]:
        assert self.since
        return {
            "envy": self.envy.to_json(),
            "since": self.since.isoformat(),
            "rounds": self.rounds,
            "envious": sorted(self.envious),
        }

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Tally":
        return Tally(
            envy=Envy.from_json(data["envy"]),
            since=date.fromisoformat(data["since"]),
            rounds=data["rounds"],
            envious=frozenset((one, other) for one, other in data["envious"]),
        )


def tally_of(household: Household, *, before: date) -> Tally:
    """Return the tally of the members with a share, over the rounds that start before that day."""
    member_ids = set(household.members_with_a_share().values_list("pk", flat=True))
    return running_tally(household, before=before).among(member_ids)


def running_tally(household: Household, *, before: date) -> Tally:
    """Return the sum that is stored with the last round that starts before that day."""
    rounds = household.rounds.filter(starts_on__lt=before).order_by("-starts_on")
    last = rounds.values("called_even", "running_tally__data").first()
    if last is None or last["called_even"]:
        return Tally()
    return Tally.from_json(last["running_tally__data"])


def outlook(round: Round, split: Split, reader: Member) -> list[str]:
    """Return sentences on whose list is heavier in this round, and how the rounds add up.

    The list is empty if every round was even.
    """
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
        # If a member is limited, "the plans are even" would not be true of everyone.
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
