"""Moving turns by hand, on the marks that the split was made from."""

from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.split import Origin
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning import days, paying_back, plan
from chores_site.rounds.planning.draft import Draft, build_draft
from chores_site.rounds.planning.handing import Moves, cannot_take, find_obstacle
from chores_site.rounds.planning.inputs import recall_inputs
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.splitting.names import Names
from chores_site.rounds.splitting.services import versions
from chores_site.rounds.state.loading import load_facts, load_inputs, with_habits


class Adjustment:
    """The round as it stands, and what moving some of its turns would make of it."""

    def __init__(self, round: Round) -> None:
        # Read first: a version that is saved while the rest is read then overtakes this one.
        self.seen = versions.newest(round.household)
        self.round = round
        self.version = round.latest()
        self._facts = with_habits(load_facts(round), round)
        # The newest split, with today's names.
        self.split = Names(round.household).in_split(self.version.split)
        problem = self.split.problem
        # These fill in for chores that are not in the split, such as one whose turn was skipped.
        now = load_inputs(round.household, timed=problem.timed, as_shown=True)
        self._inputs = replace(
            recall_inputs(problem).filled_in(now, timed=problem.timed),
            people=list(problem.people),
        )
        self._carried = balance.carried_by(round)
        self.draft = self._draft_of(self._facts.slots)
        self._items = {slot.ref: item for item, slot in enumerate(self.draft.slots)}
        self._people = self.draft.index_of

    def _draft_of(self, slots: list[Slot]) -> Draft:
        draft = build_draft(self._facts, self._inputs, slots)
        return paying_back.carry_on(draft, self._inputs, self._carried, self.split.problem)

    def obstacle(self, ref: str, member_id: int) -> RefusedError | None:
        """Return why the turn cannot go to that member, or None if it can."""
        problem = self.draft.problem
        if ref not in self._items:
            return RefusedError(Refusal.GONE, _("That turn is no longer part of the plan."))
        if member_id not in self._people:
            message = _("That member is not part of this split. An admin can split again.")
            return RefusedError(Refusal.CANNOT_TAKE, message)
        slot = self.draft.slots[self._items[ref]]
        person = self._people[member_id]
        if slot.planned_for_id == member_id:
            return None
        chore = problem.chores[problem.turns[self._items[ref]].chore]
        names = {"chore": chore, "name": problem.people[person]}
        if obstacle := find_obstacle(self.draft.availability, slot, member_id, names):
            return obstacle
        if slot.handed_to_id and slot.agreed:
            message = _("Two members have agreed on that turn of “%(chore)s”.")
            return RefusedError(Refusal.CANNOT_MOVE, message % names)
        if slot.settled or self.draft.availability.home_days(member_id, slot):
            return None
        return cannot_take(names)

    def can_move(self, ref: str) -> bool:
        owner = self.draft.slots[self._items[ref]].planned_for_id
        for member_id in self._people:
            if member_id != owner:
                # Only the first other member is tried.
                obstacle = self.obstacle(ref, member_id)
                return not obstacle or obstacle.code != Refusal.CANNOT_MOVE
        return True

    def check(self, moves: Moves) -> None:
        for ref, member_id in moves.items():
            if obstacle := self.obstacle(ref, member_id):
                raise obstacle
        joining = [(self.draft.slots[self._items[r]].team, m) for r, m in moves.items()]
        if len(set(joining)) < len(joining):
            raise RefusedError(Refusal.CANNOT_TAKE, _("That turn needs different people."))

    def possible(self, moves: Moves) -> dict[str, int]:
        """Return the moves that are allowed and change something."""
        # One member can have one place in a team.
        places = {}
        for ref, member_id in moves.items():
            if self.obstacle(ref, member_id):
                continue
            slot = self.draft.slots[self._items[ref]]
            if slot.planned_for_id != member_id:
                places[slot.team, member_id] = ref
        return {ref: member_id for (_team, member_id), ref in places.items()}

    def members_after(self, moves: Moves) -> dict[str, int]:
        """Return the member whom each turn is planned for after the moves, by its ref."""
        members = {slot.ref: slot.decided_planned_for_id for slot in self.draft.slots}
        return {ref: moves.get(ref, member_id) for ref, member_id in members.items()}

    def owners(self, moves: Moves) -> list[int]:
        """Return the index of each turn's person after the moves."""
        return [self._people[member_id] for member_id in self.members_after(moves).values()]

    def make_plan(self, moves: Moves, restoring: Origin | None = None) -> plan.Plan:
        """Return the plan after the moves. `restoring` is the origin of a split to go back to."""
        self.check(moves)
        slots = [self._move(slot, moves.get(slot.ref)) for slot in self._facts.slots]
        if restoring:
            slots = [replace(slot, adjusted=False) for slot in slots]
        draft = self._draft_of(slots) if moves else self.draft
        origin = restoring or replace(self.version.split.origin, altered=True)
        return plan.make_plan(draft, days.assign_days(draft, list(draft.held.values()), {}), origin)

    def _move(self, slot: Slot, member_id: int | None) -> Slot:
        """Give the turn to that member. It keeps its day if that is one of their best."""
        if member_id is None or member_id == slot.planned_for_id:
            return slot
        best_days = self.draft.availability.best_days(member_id, slot)
        keeps_its_day = self._facts.is_team_job(slot) or slot.settled or slot.day in best_days
        return replace(
            slot.undecided(),
            planned_for_id=member_id,
            day=slot.day if keeps_its_day else None,
            adjusted=True,
        )

    def adjust(self, moves: Moves, *, by: Member) -> Version:
        access.require_admin(by, self.round.household)
        return self._save(self.make_plan(moves), cause="adjusted", by=by)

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
        return self._save(self.make_plan(moves, origin), cause="restored", by=by)

    @transaction.atomic
    def _save(self, planned: plan.Plan, *, cause: str, by: Member) -> Version:
        revision = self.version.revision
        self.round.household.ask_for_repair()
        return versions.save(
            self.round, planned, cause=cause, by=by, seen=self.seen, revision=revision
        )


def count_unrestored(version: Version) -> int:
    """Return how many of the version's turns are not with the member they were computed for."""
    wanted, _origin = _computed(version.round)
    return sum(wanted.get(ref, owner) != owner for ref, owner in _owners(version).items())


def _computed(round: Round) -> tuple[dict[str, int], Origin]:
    """Return each turn's member in the last computed split, by ref, and that split's origin.

    Moves by later repairs are included, and all other moves are not.
    """
    fresh = round.versions.filter(cause__in=Version.FRESH).latest("number")
    before = _owners(fresh)
    origin = fresh.split.origin
    wanted = dict(before)
    for version in round.versions.filter(number__gt=fresh.number).order_by("number"):
        after = _owners(version)
        if version.cause in Version.REPAIRS:
            wanted |= after.items() - before.items()
            origin = version.split.origin
        before = after
    return wanted, origin


def _owners(version: Version) -> dict[str, int]:
    problem = version.split.problem
    pairs = zip(problem.turns, version.split.owners, strict=True)
    return {turn.ref: problem.people[owner].ref for turn, owner in pairs}
