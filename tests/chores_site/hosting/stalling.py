"""Settings for a site that hangs at the worst moment: a round's turns written, its split not."""

import sys
import time

from django.db.models.signals import pre_save
from django.dispatch import receiver

from chores_site.settings import *  # noqa: F403


@receiver(pre_save)
def stall(sender, **kwargs):
    if sender._meta.label == "rounds.Version":
        print("stalled", file=sys.stderr, flush=True)
        time.sleep(600)
