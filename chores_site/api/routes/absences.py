from datetime import date

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status

from chores_site.api.auth import Request, count
from chores_site.api.errors import checked
from chores_site.api.values import Body, Day, Id, member_or, paged
from chores_site.households import access
from chores_site.rounds import models, queries
from chores_site.rounds.splitting.forms import AbsenceForm
from chores_site.rounds.splitting.services import absences

router = Router(tags=["Days away"])


class Absence(Schema):
    id: int
    member_id: int | None = Field(description="Null if the whole household is away.")
    first_day: date
    last_day: date = Field(
        validation_alias="end_of_first_time",
        description="Of the first time, if it repeats. 9999-12-31 for a member who sits out.",
    )
    every_weeks: int = Field(description="1 or 2 if it repeats until it is removed, or else 0.")


class NewAbsence(Body):
    first_day: Day
    last_day: Day
    every_weeks: int = Field(0, ge=0, le=2, description="1 or 2 to repeat these days.")
    member_id: Id | None = Field(
        None, description="Left out, it is the token's member. Null is the whole household."
    )


@router.get("/absences", response=list[Absence])
@paged
def list_absences(request: Request) -> QuerySet[models.Absence]:
    """List the days away that are not over."""
    return queries.coming_absences(request.auth.household)


@router.post("/absences", response={201: Absence, 200: Absence})
def add_absence(request: Request, body: NewAbsence) -> Status[models.Absence]:
    """Open turns on those days move. Only an admin can set another's. Days set already get 200."""
    me, given = request.auth, body.given()
    is_for_all = "member_id" in given and body.member_id is None
    member = None if is_for_all else member_or(me, body.member_id, "member_id")
    access.require(access.may_set_days_away(me, member))
    absence = checked(AbsenceForm(me, given | {"who": member.pk if member else 0})).absence()
    count("split", me)
    absences.add(absence, by=me)
    return Status(201 if absence.pk else 200, absences.covering(absence) or absence)


@router.delete("/absences/{id:id}", response={204: None})
def remove_absence(request: Request, id: int) -> Status[None]:
    """Dropped turns return, and a round that has not begun is shared out again."""
    absences.remove(get_object_or_404(request.auth.household.absences, pk=id), by=request.auth)
    return Status(204, None)
