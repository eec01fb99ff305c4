"""Store the facts from which a 0.2.0 site's entries follow, so that its balances stay the same."""

from datetime import timedelta
from typing import Any

from django.db import migrations
from django.db.models import Exists, F, OuterRef, Q, Subquery
from django.utils import timezone

DAYS_IN = {"day": 1, "week": 7, "month": 30}


def fill_in_turns(apps: Any, schema_editor: Any) -> None:
    Turn, Chore = apps.get_model("rounds", "Turn"), apps.get_model("households", "Chore")
    turns, last = Turn.objects.order_by("pk"), 0
    while batch := list(turns.filter(pk__gt=last).only("ref")[:1000]):
        for turn in batch:
            turn.occurrence = "-".join(turn.ref.split("-")[:3])
        Turn.objects.bulk_update(batch, ["occurrence"])
        last = batch[-1].pk
    for chore in Chore.objects.exclude(unit="once").iterator():
        turns.filter(chore=chore).update(lasts=_how_long_it_lasts(chore))
    turns.filter(one_off=True).update(lasts="longer")
    turns.filter(planned_for=None).update(planned_for=F("holder"))
    # What the new constraints rule out.
    turns.exclude(holder=F("planned_for")).update(agreed=True)
    turns.filter(Q(done_at=None) | Q(done_by=F("holder"))).exclude(done_by=None).update(
        done_by=None
    )
    turns.exclude(done_at=None).exclude(skipped_at=None).update(skipped_at=None)
    turns.filter(day__lt=F("first_day")).update(first_day=F("day"))
    turns.filter(day__gt=F("last_day")).update(last_day=F("day"))
    dealt_again = Turn.objects.filter(
        chore=OuterRef("chore"), ref=OuterRef("ref"), last_day__gt=OuterRef("last_day")
    )
    earlier_selves = turns.filter(
        Exists(dealt_again), lasts="longer", done_at=None, skipped_at=None
    )
    earlier_selves.update(withdrawn_at=timezone.now())
    later = Turn.objects.filter(
        Q(own=False) | Q(holder=OuterRef("holder")),
        ~Q(occurrence=OuterRef("occurrence")),
        chore=OuterRef("chore"),
        day__gt=OuterRef("day"),
        one_off=False,
    )
    next_day = Subquery(later.order_by("day").values("day")[:1])
    turns.filter(one_off=False).exclude(lasts="day").update(next_day=next_day)


def _how_long_it_lasts(chore: Any) -> str:
    if chore.weekdays and not chore.week_of_month:
        return "day"
    gap = DAYS_IN[chore.unit] * chore.every / chore.times
    return "day" if gap <= 1 else "round" if gap <= 7 else "longer"


def fill_in_favours(apps: Any, schema_editor: Any) -> None:
    Turn, Entry, HandOver = (apps.get_model("rounds", n) for n in ("Turn", "Entry", "HandOver"))
    gifts = Entry.objects.filter(kind="done_for", is_gift=True, undone_at=None)
    Turn.objects.filter(pk__in=gifts.values("turn")).exclude(done_by=None).update(is_gift=True)
    # A skip set a hand-over's entry aside, and undoing the skip brought it back.
    standing = Q(undone_at=None) | Q(undone_at=F("turn__skipped_at"))
    for entry in (
        Entry.objects.filter(standing, kind="taken_over").exclude(turn=None).order_by("pk")
    ):
        entry.hand_over = HandOver.objects.create(
            turn_id=entry.turn_id,
            giver_id=entry.other_id,
            taker_id=entry.member_id,
            is_gift=entry.is_gift,
        )
        entry.save(update_fields=["hand_over"])


def fill_in_trades(apps: Any, schema_editor: Any) -> None:
    """Only those of which both halves stand: 0.2.0 counted the others as even."""
    Turn, Swap, HandOver = (apps.get_model("rounds", n) for n in ("Turn", "Swap", "HandOver"))
    for swap in Swap.objects.filter(state="accepted").exclude(taken_ref=""):
        agreed = Turn.objects.filter(
            round=swap.round_id, agreed=True, skipped_at=None, withdrawn_at=None
        )
        halves = [
            (agreed.filter(ref=ref, planned_for=giver, holder=taker).first(), giver, taker)
            for ref, giver, taker in (
                (swap.given_ref, swap.giver_id, swap.taker_id),
                (swap.taken_ref, swap.taker_id, swap.giver_id),
            )
        ]
        if all(turn and not turn.hand_overs.exists() for turn, _giver, _taker in halves):
            for turn, giver, taker in halves:
                HandOver.objects.create(turn=turn, giver_id=giver, taker_id=taker, trade=swap)


def fill_in_counted_days(apps: Any, schema_editor: Any) -> None:
    Turn, Entry, Days = (apps.get_model("rounds", n) for n in ("Turn", "Entry", "CountedDays"))
    missed = Entry.objects.filter(kind="missed", undone_at=None).exclude(turn=None)
    Turn.objects.filter(pk__in=missed.values("turn"), lasts="longer").update(lasts="round")
    Days.objects.bulk_create(
        Days(household_id=household_id, first_day=day, last_day=day + timedelta(1))
        for household_id, day in set(missed.values_list("household", "turn__last_day"))
    )


class Migration(migrations.Migration):
    dependencies = [("rounds", "0009_life_of_a_turn")]

    operations = [
        migrations.RunPython(fill_in_turns),
        migrations.RunPython(fill_in_favours),
        migrations.RunPython(fill_in_trades),
        migrations.RunPython(fill_in_counted_days),
    ]
