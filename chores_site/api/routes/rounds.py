from datetime import date

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status

from allocator.engine.results import Reason
from chores_site.api.auth import Request, count
from chores_site.api.values import Body, Id, paged
from chores_site.households import access
from chores_site.rounds import queries
from chores_site.rounds.models import Version
from chores_site.rounds.splitting.services import splitting, versions

router = Router(tags=["Rounds"])


class Verdict(Schema):
    holds: bool | None = Field(description="Null if it is not established.")
    reason: Reason | None = Field(description="Why it is not.")


class Verdicts(Schema):
    ef: Verdict = Field(description="Nobody would trade lists.")
    efx: Verdict = Field(description="Any envy ends without any one turn.")
    ef1: Verdict = Field(description="Any envy ends without some one turn.")
    mms: Verdict = Field(description="Nobody has more than their maximin share.")
    pareto: Verdict = Field(description="No change helps one member without hurting another.")


class Round(Schema):
    id: int = Field(validation_alias="round_id")
    starts_on: date = Field(validation_alias="round.starts_on")
    ends_on: date = Field(validation_alias="round.ends_on")
    version: int = Field(validation_alias="number", description="It rises with each new split.")
    outdated: bool = Field(description="Members, chores or marks have changed since the split.")
    verdicts: Verdicts = Field(validation_alias="split.verdicts")


class SplitAgain(Body):
    version: Id | None = Field(
        None, description="The one to replace. If there is a newer one, that is the reply."
    )


@router.get("/rounds", response=list[Round])
@paged
def list_rounds(request: Request) -> QuerySet[Version]:
    """List the rounds, the newest first."""
    return queries.latest_versions(request.auth.household)


@router.post("/rounds", response={201: Round, 200: Round})
def start_round(request: Request) -> Status[Version]:
    """Split a round for today. If there is one, it is the reply and the status is 200."""
    me = request.auth
    seen = versions.newest(me.household)
    if current := queries.around_today(me.household).current:
        return Status(200, current.latest())
    count("split", me)
    return Status(201, splitting.split(splitting.next_round(me.household), by=me, seen=seen))


@router.get("/rounds/current", response=Round)
def get_current_round(request: Request) -> Version:
    """The round that today is in. Without one the status is 404."""
    if current := queries.around_today(request.auth.household).current:
        return current.latest()
    raise Http404


@router.get("/rounds/{id:id}", response=Round)
def get_round(request: Request, id: int) -> Version:
    """One round."""
    return get_object_or_404(queries.latest_versions(request.auth.household), round=id)


@router.post("/rounds/{id:id}/split", response=Round)
def split_round(request: Request, id: int, body: SplitAgain | None = None) -> Version:
    """Split what is left of the round again, as an admin. Done and agreed turns stay."""
    me = request.auth
    seen, latest = versions.newest(me.household), get_round(request, id)
    access.require_admin(me, me.household)
    if body and body.version and body.version < latest.number:
        return latest
    count("split", me)
    return splitting.split(latest.round, by=me, seen=seen)
