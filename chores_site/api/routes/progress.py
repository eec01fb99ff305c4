from typing import Annotated

from ninja import Field, Query, Router, Schema

from chores_site.api.auth import Request
from chores_site.api.errors import ApiError
from chores_site.api.values import Day, paged
from chores_site.rounds.progress import work

router = Router(tags=["Progress"])


class Progress(Schema):
    member_id: int = Field(validation_alias="member.pk")
    planned_turns: int = Field(
        validation_alias="total.planned.turns",
        description="Those that they hold on these days, without skipped and withdrawn ones.",
    )
    planned_minutes: int = Field(
        validation_alias="total.planned.minutes", description="Without durations, a turn counts 15."
    )
    done_turns: int = Field(
        validation_alias="total.done.turns",
        description="What they did on these days: anybody's turns, chores for anyone, other work.",
    )
    done_minutes: int = Field(validation_alias="total.done.minutes")


class Days(Schema):
    first: Day | None = Field(
        None, alias="from", description="The first day. By default there are 28 days."
    )
    last: Day | None = Field(None, alias="to", description="The last day; today by default.")


@router.get("/progress", response=list[Progress])
@paged
def list_progress(request: Request, days: Annotated[Days, Query(...)]) -> list[work.MemberWork]:
    """Each member's work done beside their work planned. Only what was ticked is done."""
    household = request.auth.household
    period = work.choose_period(household.today(), days.first, days.last)
    if period.last < period.first:
        raise ApiError(422, "The last day is before the first.", field="to")
    return work.work_by_member(household, period)
