"""Settings for a site that saves a Quick split only once its database has been deleted."""

import sys
import time
from pathlib import Path

from django.db.models.signals import pre_save
from django.dispatch import receiver

from chores_site.settings import *  # noqa: F403
from chores_site.settings import DATABASES


@receiver(pre_save)
def pause(sender, **kwargs):
    if sender._meta.label == "allocator.KeptSplit":
        print("paused", file=sys.stderr, flush=True)
        while Path(DATABASES["default"]["NAME"]).exists():
            time.sleep(0.02)
