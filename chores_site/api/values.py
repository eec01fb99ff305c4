"""What the routes have in common: ids, days, bodies and pages."""

import re
from datetime import date
from typing import Annotated, Any, Literal, TypeVar, get_args

from django.db.models import Model, QuerySet
from ninja import Schema
from ninja.pagination import LimitOffsetPagination, paginate
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, Strict

from chores_site.api.errors import ApiError
from chores_site.households.days import read_weekdays
from chores_site.households.models import Member

Row = TypeVar("Row", bound=Model)

# The largest whole number that JavaScript holds exactly.
LARGEST = 2**53 - 1


def _written_as_a_day(value: object) -> object:
    """Require a day as YYYY-MM-DD. pydantic would also take a number of seconds."""
    if not isinstance(value, str) or not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError("Give a day as YYYY-MM-DD")
    return value


Id = Annotated[int, Field(ge=1, le=LARGEST)]
Day = Annotated[date, Strict(False), BeforeValidator(_written_as_a_day)]


Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def as_weekdays(digits: str) -> list[Weekday]:
    return [WEEKDAYS[day] for day in read_weekdays(digits)]


def _without_defaults(schema: dict[str, Any]) -> None:
    """Remove the defaults from a body's schema.

    A generated client would send them, and so reset what its caller meant to leave alone.
    """
    for field in schema["properties"].values():
        field.pop("default", None)


class Body(BaseModel):
    """A misspelt field is refused, and so is a value of another type."""

    model_config = ConfigDict(extra="forbid", strict=True, json_schema_extra=_without_defaults)

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


class _Pages(LimitOffsetPagination):
    class Input(Schema):
        limit: int = Field(100, ge=1, le=500)
        offset: int = Field(0, ge=0, le=10**9)


paged = paginate(_Pages)


def named(rows: QuerySet[Row], pk: int, field: str) -> Row:
    """Return the row whose id a field gives, or raise a 422 for that field."""
    if row := rows.filter(pk=pk).first():
        return row
    raise ApiError(422, "This household has nothing with that id.", field=field)


def member_or(me: Member, member_id: int | None, field: str) -> Member:
    return named(me.household.current_members(), member_id, field) if member_id else me
