"""What holds after every step about the work that was really done."""

from chores_site.rounds.models import Turn


def check(model):
    _check_days_done(model)


def _check_days_done(model):
    expected = {pk: job.done_on for pk, job in model.jobs.items() if job.done_on}
    assert {turn.pk: turn.done_on for turn in Turn.objects.filter(pk__in=expected)} == expected
