from datetime import date

from django.utils import timezone
from ninja import Field, Router, Schema, Status

from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME
from chores_site.api.auth import Request
from chores_site.api.errors import checked
from chores_site.api.routes.chores import ChoreDone
from chores_site.api.values import member_or
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.daily.forms import WorkForm
from chores_site.rounds.models import Entry
from chores_site.web.http import fingerprint

router = Router(tags=["Other work"])


class NewWork(ChoreDone):
    name: str = Field(min_length=1, max_length=MAX_CHORE_NAME)
    minutes: int = Field(ge=MIN_MINUTES, le=MAX_MINUTES)


class OtherWork(Schema):
    member_id: int
    name: str = Field(validation_alias="chore_name")
    day: date
    minutes: int = Field(description="As it counts: 15 where every turn counts the same.")


@router.post("/work", response={201: OtherWork})
def add_work(request: Request, body: NewWork) -> Status[Entry]:
    """Record work that is no chore. It puts the member ahead, and the others are told."""
    me = request.auth
    member = member_or(me, body.by, "by")
    form = checked(WorkForm(me.household, {"name": body.name, "minutes": body.minutes}))
    name = form.cleaned_data["name"]
    key = body.key or fingerprint(f"{timezone.now():%F %R}", name, body.minutes, body.on)
    token = f"{member.pk} {key}"
    return Status(
        201, extra_work.add_work(name, body.minutes, member, by=me, on=body.on, token=token)
    )
