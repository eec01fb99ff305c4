"""Settings for a site that hangs when a new round's turns are written, and its split is not."""

import sys
import time

from django.db.models.signals import pre_save
from django.dispatch import receiver

from chores_site.settings import *  # noqa: F403


@receiver(pre_save)
def stall(sender, instance, **kwargs):
    if sender._meta.label == "rounds.Version" and instance.number == 1:
        print("stalled", file=sys.stderr, flush=True)
        time.sleep(600)
