from django.apps import apps
from django.db import transaction

from chores_site.households.models import Household
from tests.chores_site.builders import make_household
from tests.chores_site.scenes import make_scene


def every_row():
    return {model: list(model._base_manager.order_by("pk").values()) for model in apps.get_models()}


def test_a_restored_scene_is_as_it_was_built(clock, built_once, same_draws_in_every_run):
    with transaction.atomic():
        built = built_once(make_scene)
        rows, next_draw = every_row(), same_draws_in_every_run.random()
        built.admin.name = "Changed"
        transaction.set_rollback(True)
    assert not Household.objects.exists()

    restored = built_once(make_scene)
    assert every_row() == rows
    assert same_draws_in_every_run.random() == next_draw
    assert (restored.admin.pk, restored.admin.name) == (built.admin.pk, "Ada")
    assert make_household()[0].household_id == restored.admin.household_id + 1
