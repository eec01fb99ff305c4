from datetime import date
from typing import Annotated, Any, Literal

from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Field, Router, Schema, Status

from allocator import day_times
from allocator.details import MAX_PEOPLE_NEEDED, ChoreKind, TimeOfDay
from allocator.frequency import MAX_TIMES
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM
from allocator.sheets.words.clocks import find_clocks
from allocator.sheets.words.frequencies import parse_frequency
from chores_site.api.auth import Request
from chores_site.api.errors import ApiError, checked
from chores_site.api.queries import with_state
from chores_site.api.values import WEEKDAYS, Body, Day, Id, Weekday, as_weekdays, member_or, paged
from chores_site.households import access, models, queries
from chores_site.households.forms.chores import ChoreForm
from chores_site.households.forms.frequency import FREQUENCY_FIELDS, frequency_fields
from chores_site.households.forms.standing import as_choices
from chores_site.households.queries import chore_named
from chores_site.households.services import chores, marks
from chores_site.rounds.balance.needed import Need
from chores_site.rounds.balance.services import extra_work

router = Router(tags=["Chores and marks"])

MarkValue = Literal["easy", "difficult", "cannot"]
KINDS = "Turns are shared, kept by one member for a round, each one's own, or for anyone to tick."
USUAL_DAYS = "Its turns are put on these weekdays where they can be."
IN_TURNS = "Everyone who can do it has their part of it, whatever their marks."
FROM_LAST_DONE = "It counts from its last tick. Only for a rare chore that is tied to no date."
TIMES = "Clock times in the household's zone: one for all of a day's turns, or one for each."
STANDING = "Weekdays on which a turn is always the same member's."

ClockTime = Annotated[str, Field(pattern=r"^([01][0-9]|2[0-3]):[0-5][0-9]$", examples=["08:15"])]


class StandingTurn(Body):
    weekday: Weekday
    member_id: Id


class Chore(Schema):
    id: int
    name: str
    frequency: str = Field(validation_alias="how_often", description="English words.")
    minutes: int = Field(description="How long one turn takes one person.")
    people: int = Field(description="How many it needs each time.")
    kind: ChoreKind = Field(description=KINDS)
    room: str
    note: str
    paused: bool
    times_of_day: list[TimeOfDay]
    times: list[ClockTime] = Field(description=TIMES)
    standing: list[StandingTurn] = Field(description=STANDING)
    usual_days: list[Weekday] = Field(description=USUAL_DAYS)
    in_turns: bool = Field(description=IN_TURNS)
    from_last_done: bool = Field(description=FROM_LAST_DONE)
    last_done_on: date | None = Field(description="Null if nobody has ticked it.")
    needed_since: date | None = Field(description="Null unless it needs doing now.")
    next_member_id: int | None = Field(description="Who is next, while it needs doing.")

    @staticmethod
    def resolve_last_done_on(chore: Any) -> date | None:
        last_done: date | None = chore.last_done
        return last_done

    @staticmethod
    def resolve_needed_since(chore: Any) -> date | None:
        need: Need | None = chore.need
        return need.since if need else None

    @staticmethod
    def resolve_next_member_id(chore: Any) -> int | None:
        need: Need | None = chore.need
        return need.next_member.pk if need and need.next_member else None

    @staticmethod
    def resolve_usual_days(chore: models.Chore) -> list[Weekday]:
        return as_weekdays(chore.usual_days)

    @staticmethod
    def resolve_times_of_day(chore: models.Chore) -> list[TimeOfDay]:
        return day_times.only_parts(chore.times_of_day)

    @staticmethod
    def resolve_times(chore: models.Chore) -> list[str]:
        return day_times.only_clocks(chore.times_of_day)

    @staticmethod
    def resolve_standing(chore: models.Chore) -> list[StandingTurn]:
        return [StandingTurn(weekday=WEEKDAYS[day], member_id=pk) for day, pk in chore.standing]


class ChoreChange(Body):
    name: str = Field("", min_length=1, max_length=MAX_CHORE_NAME)
    frequency: str = Field(
        "weekly", max_length=200, description="As in a sheet.", examples=["twice a week"]
    )
    minutes: int | None = Field(
        None, ge=MIN_MINUTES, le=MAX_MINUTES, description="Null has the site guess."
    )
    people: int = Field(1, ge=1, le=MAX_PEOPLE_NEEDED)
    kind: ChoreKind = Field("shared", description=KINDS)
    room: str = Field("", max_length=MAX_ROOM)
    note: str = Field("", max_length=MAX_NOTE)
    paused: bool = False
    times_of_day: list[TimeOfDay] = Field(default_factory=list)
    times: list[ClockTime] = Field(default_factory=list, max_length=MAX_TIMES, description=TIMES)
    standing: list[StandingTurn] = Field(default_factory=list, max_length=7, description=STANDING)
    usual_days: list[Weekday] = Field(default_factory=list, description=USUAL_DAYS)
    in_turns: bool = Field(False, description=IN_TURNS)
    from_last_done: bool = Field(True, description=FROM_LAST_DONE)


class NewChore(ChoreChange):
    name: str = Field(min_length=1, max_length=MAX_CHORE_NAME)


class Mark(Schema):
    member_id: int
    chore_id: int
    value: MarkValue


class NewMark(Body):
    value: MarkValue
    member_id: Id | None = Field(None, description="An admin can mark for one with no device.")


class ChoreDone(Body):
    by: Id | None = Field(None, description="The member who did it; by default the token's.")
    key: str = Field(
        "",
        pattern=r"^[A-Za-z0-9_.:-]{0,40}$",
        description="Calls with one key count once. Without a key, calls in one minute do.",
    )
    on: Day | None = Field(None, description="The day on which it was done; today by default.")


class Work(Schema):
    member_id: int
    chore_id: int
    day: date
    minutes: int


@router.get("/chores", response=list[Chore])
@paged
def list_chores(request: Request) -> list[models.Chore]:
    """The household's chores."""
    household = request.auth.household
    return with_state(household.current_chores(), household)


@router.post("/chores", response={201: Chore, 200: Chore})
def add_chore(request: Request, body: NewChore) -> Status[models.Chore]:
    """Add a chore, as an admin. If it is there already, just as given, the status is 200."""
    household = request.auth.household
    access.require_admin(request.auth, household)
    twin = chore_named(household, body.name)
    if twin and not _form(twin, body.given() | {"name": twin.name}).has_changed():
        return Status(200, _answer(request, twin))
    chore = _form(models.Chore(household=household), body.given()).changed_chore()
    chores.save(chore, by=request.auth)
    return Status(201, _answer(request, chore))


@router.get("/chores/{id:id}", response=Chore)
def get_chore(request: Request, id: int) -> models.Chore:
    """One chore."""
    return _answer(request, _find(request, id))


@router.patch("/chores/{id:id}", response=Chore)
def change_chore(request: Request, id: int, body: ChoreChange) -> models.Chore:
    """Change a chore, as an admin. Fields that are left out stay as they are."""
    chore = _find(request, id)
    access.require_admin(request.auth, chore.household)
    chores.save(_form(chore, body.given()).changed_chore(), by=request.auth)
    return _answer(request, chore)


@router.delete("/chores/{id:id}", response={204: None})
def remove_chore(request: Request, id: int) -> Status[None]:
    """Remove a chore with its open turns. Only an admin may."""
    chores.remove(get_object_or_404(request.auth.household.chores, pk=id), by=request.auth)
    return Status(204, None)


@router.post("/chores/{id:id}/done", response=Work)
def tick_chore(request: Request, id: int, body: ChoreDone | None = None) -> object:
    """Record a chore of the kind "anyone", which has no turns. It puts the member ahead."""
    body, chore = body or ChoreDone.model_validate({}), _find(request, id)
    member = member_or(request.auth, body.by, "by")
    key = body.key or f"{timezone.now():%F %R} {body.on or chore.household.today()}"
    return extra_work.add_extra(
        chore,
        member,
        by=request.auth,
        on=body.on,
        token=f"{member.pk} {key}",
        again_if_needed=not body.key,
    )


@router.post("/chores/{id:id}/needed", response=Chore)
def flag_chore(request: Request, id: int) -> models.Chore:
    """Say that a chore of the kind "anyone" needs doing. Whoever is next is told."""
    chore = _find(request, id)
    extra_work.set_needed(chore, True, by=request.auth)
    return _answer(request, chore)


@router.delete("/chores/{id:id}/needed", response=Chore)
def unflag_chore(request: Request, id: int) -> models.Chore:
    """Say that a chore does not need doing after all."""
    chore = _find(request, id)
    extra_work.set_needed(chore, False, by=request.auth)
    return _answer(request, chore)


@router.get("/marks", response=list[Mark])
@paged
def list_marks(request: Request) -> list[models.Mark]:
    """The member's own marks and every "cannot"; for an admin, also those that admins entered."""
    return queries.readable_marks(request.auth, request.auth.household.chores_to_mark())


@router.put("/chores/{id:id}/mark", response=Mark)
def set_mark(request: Request, id: int, body: NewMark) -> dict[str, Any]:
    """Mark a chore. The next split goes by it."""
    chore, member = _find(request, id), member_or(request.auth, body.member_id, "member_id")
    if not marks.save(member, {chore.pk: body.value}, by=request.auth):
        raise ApiError(409, "Everyone does their own, so it takes no mark.", code="nothing_to_do")
    return {"member_id": member.pk, "chore_id": chore.pk, "value": body.value}


def _find(request: Request, chore_id: int) -> models.Chore:
    return get_object_or_404(request.auth.household.current_chores(), pk=chore_id)


def _answer(request: Request, chore: models.Chore) -> models.Chore:
    return with_state([chore], request.auth.household)[0]


def _form(chore: models.Chore, changes: dict[str, Any]) -> ChoreForm:
    # The form's own "times" is a part of the frequency, so this comes first.
    _as_time_fields(changes)
    if "frequency" in changes:
        if not (frequency := parse_frequency(changes.pop("frequency"))):
            message = 'That is no frequency. Try "daily", "twice a week" or "Mon, Thu".'
            raise ApiError(422, message, field="frequency")
        changes |= frequency_fields(frequency)
    if "usual_days" in changes:
        changes["usual_days"] = [WEEKDAYS.index(day) for day in changes["usual_days"]]
    if "standing" in changes:
        pairs = [(WEEKDAYS.index(one["weekday"]), one["member_id"]) for one in changes["standing"]]
        changes["standing"] = as_choices(pairs)
    if "from_last_done" in changes:
        changes["by_calendar"] = not changes.pop("from_last_done")
    names = dict.fromkeys([*FREQUENCY_FIELDS, "first_due"], "frequency")
    names["clock_times"] = "times"
    if changes.get("clock_times"):
        names["times_of_day"] = "times"
    return checked(ChoreForm.with_changes(chore, changes), names)


def _as_time_fields(changes: dict[str, Any]) -> None:
    """Move the times into the form's fields.

    Clock times clear the parts of the day, and the other way round, unless both are sent.
    """
    clocks = changes.pop("times", None)
    if clocks is None and (written := find_clocks(changes.get("frequency", ""))):
        clocks = [clock.time for clock in written]
    if clocks is not None:
        changes["clock_times"] = ", ".join(clocks)
    if clocks:
        changes.setdefault("times_of_day", [])
    if changes.get("times_of_day"):
        changes.setdefault("clock_times", "")
