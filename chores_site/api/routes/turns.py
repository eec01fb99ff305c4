from datetime import date, datetime
from typing import Annotated, Any, Literal

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema

from allocator.details import TimeOfDay
from chores_site.api import queries
from chores_site.api.auth import Request
from chores_site.api.errors import ApiError
from chores_site.api.values import Body, Day, Id, member_or, paged
from chores_site.news.reach import can_be_reached
from chores_site.rounds import models
from chores_site.rounds.daily.services import moving, reminding, turns

router = Router(tags=["Turns"])


class Turn(Schema):
    id: int
    round_id: int
    chore_id: int
    chore_name: str = Field(validation_alias="chore.name")
    member_id: int = Field(validation_alias="holder_id", description="Whose list it is on.")
    member_name: str = Field(validation_alias="holder.name")
    day: date = Field(description="The day that it is planned for.")
    last_day: date = Field(description="After this it is overdue or lapsed.")
    time_of_day: TimeOfDay | None
    time: str | None = Field(description="Its clock time in the household's zone, such as 08:15.")
    number: int = Field(description="Which of its chore's turns of that day it is, from 1.")
    minutes: int | None = Field(description="Null where every turn counts the same.")
    done_at: datetime | None
    by: int | None = Field(description="The member who did it.")
    skipped_at: datetime | None
    state: Literal["coming", "due", "overdue", "lapsed", "done", "skipped", "withdrawn"] = Field(
        description="Today. A lapsed turn is no longer worth doing, but can still be ticked."
    )

    @staticmethod
    def resolve_state(turn: models.Turn, context: dict[str, Any]) -> str:
        return turn.state_on(context["request"].auth.household.today()).value

    @staticmethod
    def resolve_time(turn: models.Turn) -> str | None:
        return turn.time.isoformat("minutes") if turn.time else None

    @staticmethod
    def resolve_by(turn: models.Turn) -> int | None:
        return (turn.done_by_id or turn.holder_id) if turn.done_at else None


class Whose(Schema):
    member_id: Id | None = None
    chore_id: Id | None = None

    def matches(self) -> Q:
        ids = {"holder": self.member_id, "chore": self.chore_id}
        return Q(**{name: pk for name, pk in ids.items() if pk})


class WhoseAndWhen(Whose):
    first: Day | None = Field(None, alias="from", description="The first day.")
    last: Day | None = Field(None, alias="to", description="The last day.")


class TurnDone(Body):
    by: Id | None = Field(None, description="The member who did it; by default the token's.")
    gift: bool = Field(False, description="For another's turn: nothing is wanted back.")
    on: Day | None = Field(None, description="The day on which it was done; today by default.")


class Move(Body):
    day: Day
    from_now_on: bool = Field(False, description="Its chore keeps that weekday.")


class Reminder(Schema):
    added: bool = Field(description="False if the turn has had its reminder today.")
    reachable: bool = Field(
        description="Whether its member gets messages. If not, they see it only on the site."
    )


@router.get("/turns", response=list[Turn])
@paged
def list_turns(
    request: Request, which: Annotated[WhoseAndWhen, Query(...)]
) -> QuerySet[models.Turn]:
    """List turns by day: those of the current round, unless "from" or "to" is given."""
    household = request.auth.household
    if not which.first and not which.last:
        return queries.current_turns(household, which.matches())
    first, last = which.first or date.min, which.last or date.max
    if last < first:
        raise ApiError(422, "The last day is before the first.", field="to")
    return queries.turns_between(household, which.matches(), first, last)


@router.get("/turns/due", response=list[Turn])
@paged
def list_due_turns(request: Request, which: Annotated[Whose, Query(...)]) -> list[models.Turn]:
    """What is still to do today, in order. Overdue turns are in it, and lapsed ones are not."""
    return queries.due_turns(request.auth.household, which.matches())


@router.get("/turns/{id:id}", response=Turn)
def get_turn(request: Request, id: int) -> models.Turn:
    """One turn."""
    return get_object_or_404(queries.all_turns(request.auth.household), pk=id)


@router.post("/turns/{id:id}/done", response=Turn)
def tick_turn(request: Request, id: int, body: TurnDone | None = None) -> models.Turn:
    """Tick a turn. Done by anybody but its holder, it is a favour. "on" also corrects the day."""
    turn, me = get_turn(request, id), request.auth
    body = body or TurnDone.model_validate({})
    doer = member_or(me, body.by, "by")
    turns.set_done(turn, True, by=me, doer=doer, gift=body.gift, on=body.on)
    return turn


@router.delete("/turns/{id:id}/done", response=Turn)
def untick_turn(request: Request, id: int) -> models.Turn:
    """Open a turn again, whether it was done or skipped."""
    turn = get_turn(request, id)
    turns.set_done(turn, False, by=request.auth)
    return turn


@router.post("/turns/{id:id}/skip", response=Turn)
def skip_turn(request: Request, id: int) -> models.Turn:
    """Skip a turn, as it is not needed this time."""
    turn = get_turn(request, id)
    turns.skip(turn, by=request.auth)
    return turn


@router.post("/turns/{id:id}/move", response=Turn)
def move_turn(request: Request, id: int, body: Move) -> models.Turn:
    """Move a turn to another day of its round. An overdue rare turn can go to a later round too."""
    moving.move(get_turn(request, id), body.day, by=request.auth, from_now_on=body.from_now_on)
    return get_turn(request, id)


@router.post("/turns/{id:id}/remind", response=Reminder)
def remind_of_turn(request: Request, id: int) -> Reminder:
    """Remind another member of their due or overdue turn. A turn gets one reminder a day."""
    turn = get_turn(request, id)
    outcome = reminding.remind(turn, by=request.auth)
    return Reminder(
        added=outcome != reminding.Outcome.REPEATED, reachable=can_be_reached(turn.holder)
    )
