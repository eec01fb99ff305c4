"""The site's settings, with one more page to measure the others against."""

from chores_site.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.load.urls"
