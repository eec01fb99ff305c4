from django.db.models import QuerySet
from ninja import Field, Router, Schema

from allocator.marks import MAX_RATE, MIN_RATE
from chores_site.api.auth import Request
from chores_site.api.values import Body, paged
from chores_site.households import models
from chores_site.households.services import marks
from chores_site.rounds.balance import queries as balance

router = Router(tags=["Members"])


class Member(Schema):
    id: int
    name: str
    is_admin: bool
    share_percent: int = Field(description="Their share of the work; 100 is a full one.")


class Me(Member):
    rate: int | None = Field(
        validation_alias="shown_rate", description="Null if they gave none, or it is hidden."
    )
    household: str = Field(validation_alias="household.name")
    time_zone: str = Field(validation_alias="household.time_zone", description="Days are local.")


class MeChange(Body):
    rate: int | None = Field(ge=MIN_RATE, le=MAX_RATE, description="Null for the household's.")


class Balance(Schema):
    member_id: int = Field(validation_alias="member.pk")
    minutes: int = Field(description="Above 0 if ahead. Without times, a turn counts 15.")


@router.get("/me", response=Me)
def get_me(request: Request) -> models.Member:
    """The member whom the token acts as."""
    return request.auth


@router.patch("/me", response=Me)
def change_me(request: Request, body: MeChange) -> models.Member:
    """Say how many minutes of easy work one minute of difficult work is worth."""
    marks.set_rate(request.auth, body.rate, by=request.auth)
    return request.auth


@router.get("/members", response=list[Member])
@paged
def list_members(request: Request) -> QuerySet[models.Member]:
    """The household's members, in the order in which they joined."""
    return request.auth.household.current_members()


@router.get("/balance", response=list[Balance])
@paged
def list_balances(request: Request) -> list[balance.Balance]:
    """How far each member is ahead of the plans, and has not been paid back."""
    return balance.balances(request.auth.household)
