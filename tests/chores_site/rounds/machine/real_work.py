"""What holds after every step about the work that was really done."""

from chores_site.news.models import News
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.models import Turn


def check(model):
    _check_days_done(model)
    _check_needs(model)


def _check_days_done(model):
    expected = {pk: job.done_on for pk, job in model.jobs.items() if job.done_on}
    assert {turn.pk: turn.done_on for turn in Turn.objects.filter(pk__in=expected)} == expected


def _check_needs(model):
    found = needs(model.household)
    standing = {
        pk: since
        for pk, since in model.needed.items()
        if model.is_on(model.chores[pk], model.today)
    }
    assert {need.chore.pk: need.since for need in found} == standing
    named = {(need.chore.name, need.next_member.pk) for need in found if need.next_member}
    told = [(item.told.chore, item.member_id) for item in News.objects.filter(kind="next")]
    assert sorted(told) == sorted(named)
    # The model does not know the balance of somebody who came back, or has a share again.
    if (model.members - model.helpers) & model.leavers:
        return
    for need in found:
        expected = model.could_be_next(need.chore.pk, model.balances())
        assert need.next_member.pk in expected if need.next_member else not expected
