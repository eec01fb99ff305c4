"""Moving turns by hand, on the marks that the split was made from."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.split import Origin
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.rounds.loading import load_facts
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.inputs import recall_inputs
from chores_site.rounds.services import versions

# The new member's id for each turn's ref.
Moves = Mapping[str, int]


class Adjustment:
    """The round as it stands, and what moving some of its turns would make of it."""

    def __init__(self, round: Round) -> None:
        # Read first: a version that is saved while the rest is read then overtakes this one.
        self.seen = versions.newest(round.household)
        self.round, self.version = round, round.latest()
        facts = load_facts(round)
        self.draft = build_draft(facts, recall_inputs(self.version.split.problem), facts.slots)
        self._items = {slot.ref: item for item, slot in enumerate(self.draft.slots)}
        self._people = self.draft.index_of

    def obstacle(self, ref: str, member_id: int) -> RefusedError | None:
        """Why the turn cannot go to that member, if it cannot."""
        problem = self.draft.problem
        if ref not in self._items:
            return RefusedError(Refusal.GONE, _("That turn is no longer part of the round."))
        if member_id not in self._people:
            message = _("That member is not part of this split. An admin can split again.")
            return RefusedError(Refusal.CANNOT_TAKE, message)
        if self.draft.slots[self._items[ref]].member_id == member_id:
            return None
        turn, person = problem.turns[self._items[ref]], self._people[member_id]
        values = {"chore": problem.chores[turn.chore], "name": problem.people[person]}
        if turn.pin == "admin":
            return RefusedError(Refusal.CANNOT_MOVE, _("“%(chore)s” is pinned.") % values)
        if turn.pin:
            message = _("That turn of “%(chore)s” is done or past.")
            return RefusedError(Refusal.CANNOT_MOVE, message % values)
        if person in problem.unable(turn):
            message = _("%(name)s can’t do “%(chore)s”, or is away then.")
            return RefusedError(Refusal.CANNOT_TAKE, message % values)
        return None

    def check(self, moves: Moves) -> None:
        for ref, member_id in moves.items():
            if obstacle := self.obstacle(ref, member_id):
                raise obstacle

    def possible(self, moves: Moves) -> dict[str, int]:
        """Those of the moves that are allowed and change something."""
        return {
            ref: member_id
            for ref, member_id in moves.items()
            if not self.obstacle(ref, member_id)
            and self.draft.slots[self._items[ref]].member_id != member_id
        }

    def owners(self, moves: Moves) -> list[int]:
        return [
            self._people[moves.get(slot.ref) or slot.member_id or 0] for slot in self.draft.slots
        ]

    def make_plan(self, moves: Moves) -> plan.Plan:
        self.check(moves)
        return plan.make_plan(
            self.draft, self.owners(moves), replace(self.version.split.origin, altered=True)
        )

    def adjust(self, moves: Moves, *, by: Member) -> Version:
        access.require_admin(by, self.round.household)
        return self.save(self.make_plan(moves), cause="adjusted", by=by)

    def restore(self, *, by: Member) -> Version:
        """Go back to the last computed split, as far as turns are still free to move."""
        access.require_admin(by, self.round.household)
        wanted, origin = _computed(self.round)
        moves = self.possible(wanted)
        if not moves:
            raise RefusedError(
                Refusal.NOTHING_TO_DO, _("No open turn differs from the computed split.")
            )
        partly = any(self.obstacle(ref, member_id) for ref, member_id in wanted.items())
        origin = replace(origin, altered=origin.altered or partly)
        return self.save(
            plan.make_plan(self.draft, self.owners(moves), origin), cause="restored", by=by
        )

    def save(self, planned: plan.Plan, *, cause: str, by: Member) -> Version:
        """For a service that has checked who may make this change."""
        revision = self.version.revision
        return versions.save(
            self.round, planned, cause=cause, by=by, seen=self.seen, revision=revision
        )


def _computed(round: Round) -> tuple[dict[str, int], Origin]:
    """The last split from scratch, with what days away have moved since, and no other move."""
    fresh = round.versions.filter(cause__in=Version.FRESH).latest("number")
    before, origin = _holders(fresh), fresh.split.origin
    wanted = dict(before)
    for version in round.versions.filter(number__gt=fresh.number).order_by("number"):
        after = _holders(version)
        if version.cause == "away":
            wanted |= after.items() - before.items()
            origin = version.split.origin
        before = after
    return wanted, origin


def _holders(version: Version) -> dict[str, int]:
    problem, owners = version.split.problem, version.split.owners
    return {
        t.ref: problem.people[owner].ref for t, owner in zip(problem.turns, owners, strict=True)
    }
