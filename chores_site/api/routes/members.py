from django.db.models import QuerySet
from ninja import Field, Router, Schema

from allocator.marks import MAX_RATE, MIN_RATE
from chores_site.api.auth import Request, count
from chores_site.api.errors import ApiError
from chores_site.api.values import WEEKDAYS, Body, Weekday, as_weekdays, paged
from chores_site.households import access, models
from chores_site.households.services import marks, members
from chores_site.rounds.balance import queries as balance

router = Router(tags=["Members"])


class Member(Schema):
    id: int
    name: str
    is_admin: bool
    share_percent: int = Field(
        description="Their share of the work: 100 is a full one, and 0 a helper's."
    )
    busy_days: list[Weekday] = Field(
        description="They get no turns on these, and keep their share."
    )

    @staticmethod
    def resolve_busy_days(member: models.Member) -> list[Weekday]:
        return as_weekdays(member.busy_days)


class Me(Member):
    rate: int | None = Field(
        validation_alias="shown_rate", description="Null if they gave none, or it is hidden."
    )
    household: str = Field(validation_alias="household.name")
    time_zone: str = Field(validation_alias="household.time_zone", description="Days are local.")


class MeChange(Body):
    rate: int | None = Field(
        None, ge=MIN_RATE, le=MAX_RATE, description="Null for the household's."
    )
    busy_days: list[Weekday] = Field(default_factory=list, description="Six at most.")


class MemberChange(Body):
    share_percent: int = Field(ge=0, le=100, multiple_of=5, description="0 makes them a helper.")


class Balance(Schema):
    member_id: int = Field(validation_alias="member.pk")
    minutes: int = Field(description="Above 0 if ahead. Without durations, a turn counts 15.")


@router.get("/me", response=Me)
def get_me(request: Request) -> models.Member:
    """The member whom the token acts as."""
    return request.auth


@router.patch("/me", response=Me)
def change_me(request: Request, body: MeChange) -> models.Member:
    """Set the member's rate, their busy days or both. What is left out stays."""
    me, given = request.auth, body.given()
    if not given:
        raise ApiError(422, "Give a rate, busy days or both.", field="rate")
    if "busy_days" in given:
        if set(body.busy_days) == set(WEEKDAYS):
            raise ApiError(422, "Leave at least one day free.", field="busy_days")
        count("split", me)
        members.set_busy_days(me, [WEEKDAYS.index(day) for day in body.busy_days], by=me)
    if "rate" in given:
        marks.set_rate(me, body.rate, by=me)
    return me


@router.get("/members", response=list[Member])
@paged
def list_members(request: Request) -> QuerySet[models.Member]:
    """The household's members, in the order in which they joined."""
    return request.auth.household.current_members()


@router.patch("/members/{id:id}", response=Member)
def change_member(request: Request, id: int, body: MemberChange) -> models.Member:
    """Set a member's share of the work. Only an admin may."""
    me = request.auth
    member = access.housemate(me, id)
    count("split", me)
    members.change(member, by=me, share_percent=body.share_percent)
    return member


@router.get("/balance", response=list[Balance])
@paged
def list_balances(request: Request) -> list[balance.Balance]:
    """How far each member is ahead of the plans, and has not been paid back. Helpers have none."""
    return balance.balances(request.auth.household)
