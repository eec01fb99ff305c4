from typing import Any, Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status

from allocator.names import tidy
from chores_site.api import queries
from chores_site.api.auth import Request, count
from chores_site.api.errors import ApiError
from chores_site.api.values import Body, Id, member_or, named, paged
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Swap
from chores_site.rounds.queries import turns_of

router = Router(tags=["Offers"])


class Offer(Schema):
    id: int
    giver_id: int
    taker_id: int | None = Field(description="Null while it is for anyone.")
    turn_id: int | None = Field(description="The giver's turn. Null if that has since gone.")
    in_return_id: int | None = Field(description="In a trade, the taker's turn.")
    message: str
    state: Literal["offered", "accepted", "declined", "withdrawn"]


class NewOffer(Body):
    turn_id: Id
    taker_id: Id | None = Field(None, description="Left out, it is for anyone.")
    in_return_id: Id | None = Field(None, description="To trade it for this turn.")
    message: str = Field("", max_length=200)


class Acceptance(Body):
    gift: bool = Field(False, description="Nothing is wanted back.")


@router.get("/offers", response=list[Offer])
@paged
def list_offers(request: Request) -> QuerySet[Any]:
    """The open offers that the member has made or can answer."""
    return queries.open_offers(request.auth)


@router.post("/offers", response={201: Offer})
def make_offer(request: Request, body: NewOffer) -> Status[Swap]:
    """Offer one of the member's own turns. A turn has one open offer at most."""
    me = request.auth
    given = named(turns_of(me.household), body.turn_id, "turn_id")
    taker = member_or(me, body.taker_id, "taker_id") if body.taker_id else None
    taken = None
    if body.in_return_id:
        taken = named(given.round.turns.all(), body.in_return_id, "in_return_id")
        if taker not in (None, taken.holder):
            raise ApiError(422, "That turn is not the taker's.", field="in_return_id")
        taker = taken.holder
    count("recheck", me)
    swap = swaps.offer(given, taker, taken, by=me, message=tidy(body.message))
    return Status(201, _offer(request, swap.pk))


@router.post("/offers/{id:id}/accept", response=Offer)
def accept_offer(request: Request, id: int, body: Acceptance | None = None) -> Swap:
    """The turns change hands. A turn that is taken with none in return is a favour."""
    count("recheck", request.auth)
    swaps.accept(_offer(request, id), by=request.auth, gift=bool(body and body.gift))
    return _offer(request, id)


@router.post("/offers/{id:id}/decline", response=Offer)
def decline_offer(request: Request, id: int) -> Swap:
    """Decline an offer, as the member who was asked."""
    swaps.decline(_offer(request, id), by=request.auth)
    return _offer(request, id)


@router.post("/offers/{id:id}/withdraw", response=Offer)
def withdraw_offer(request: Request, id: int) -> Swap:
    """Withdraw an offer, as the member who made it."""
    swaps.withdraw(_offer(request, id), by=request.auth)
    return _offer(request, id)


def _offer(request: Request, pk: int) -> Swap:
    swap: Swap = get_object_or_404(queries.all_offers(request.auth.household), pk=pk)
    return swap
