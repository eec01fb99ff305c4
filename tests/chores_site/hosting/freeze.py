"""Adds a site of today's format to old_sites/: a backup, and what its pages must go on showing.

Usage: python -m tests.chores_site.hosting.freeze NAME

With DATABASE_URL naming an empty PostgreSQL database, it adds a dump in place of the backup.
"""

import json
import os
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import django
from django.conf import global_settings, settings
from django.core.management import call_command
from django.urls import reverse

OLD_SITES = Path(__file__).with_name("old_sites")


def make_site():
    """A household that has been in use. Gives the links that lead to it."""
    from allocator.frequency import Frequency
    from allocator.models import KeptSplit
    from chores_site.accounts import guests
    from chores_site.accounts.services import set_language
    from chores_site.api.services import make_token
    from chores_site.households import invitations
    from chores_site.households.models import new_token
    from chores_site.households.services import addresses, marks, members
    from chores_site.rounds.daily.services import swaps, turns
    from chores_site.rounds.models import Absence
    from chores_site.rounds.splitting.services import absences
    from tests.chores_site import builders
    from tests.chores_site.rounds.living import add_chore

    ada, ben, zoe = builders.make_household(
        {"Ada": "eDe", "Ben": "Dex", "Zoë": "DD."}, minutes=[20, 30, 5]
    )
    household, kept, calendar = ada.household, new_token(), new_token()
    add_chore(household, "Sofa", Frequency(), minutes=10, people=2)
    add_chore(household, "Own room", Frequency(), minutes=15, kind="own")
    add_chore(household, "Descale", Frequency(1, 3, "month"), minutes=10, kind="anyone")
    add_chore(household, "Loo", Frequency(2), minutes=10, in_turns=True, usual_days="5")
    # The tests start the next round themselves, however long after this they run.
    household.auto_start = False
    household.save(update_fields=["auto_start"])
    members.set_busy_days(ada, [1], by=ada)
    set_language(ben.user, "de")
    marks.set_rate(ben, 5, by=ben)
    members.change(zoe, by=ada, name="Zoë B", share_percent=50)
    first = builders.split_round(ada)
    round, day = first.round, first.round.starts_on + timedelta(3)
    absences.add(Absence(household=household, member=ben, first_day=day, last_day=day), by=ben)
    swaps.accept(
        swaps.offer(ben.turns.filter(chore__name="Vacuum").first(), ada, None, by=ben), by=ada
    )
    turns.set_done(ada.turns.filter(chore__name="Wash up").last(), True, by=ben, doer=ben)
    household.kitchen_token = new_token()
    household.save(update_fields=["kitchen_token"])
    round.turns.filter(pk=ada.turns.first().pk).update(done_at=household.now())
    household.members.filter(pk=ada.pk).update(calendar_token=calendar)
    KeptSplit.objects.create(digest=KeptSplit.digest_of(kept), data=first.data)

    names = ["Ada", "Ben", "Zoë B", "Wash up"]
    versions = round.versions.values_list("number", flat=True)
    return {
        "username": ada.user.username,
        "password": builders.PASSWORD,
        "token": make_token("Lamp", by=ada, read_only=True),
        "public": {
            reverse("kitchen", args=[household.kitchen_token]): [household.name],
            reverse("share", args=[round.share_token]): names,
            reverse("quick_kept", args=[kept]): names,
            reverse("calendar", args=[calendar]): ["BEGIN:VCALENDAR"],
            invitations.path(household): [household.name],
            guests.issue_link(ben.user): ["<form"],
            addresses.stop_path(ada): [],
        },
        "signed_in": {
            reverse("balance", args=[household.pk]): ["Vacuum", "30 min", "Wash up", "20 min"],
            reverse("chores", args=[household.pk]): [
                "Sofa",
                "2 people",
                "Own room",
                "Descale",
                "taken in turns",
            ],
            reverse("tokens", args=[household.pk]): ["Lamp"],
            reverse("marks", args=[household.pk]): ["Vacuum"],
            reverse("round_board", args=[household.pk, round.pk]): names,
            **{reverse("version", args=[household.pk, round.pk, n]): names for n in versions},
        },
    }


def main(name):
    url = os.environ.setdefault("DATABASE_URL", "")
    frozen = OLD_SITES / (f"{name}-postgres.dump" if url else f"{name}.zip")
    if frozen.exists():
        sys.exit(f"{frozen} exists, and must stay as it is.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    # A real site has to be able to check the password.
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    call_command("migrate", verbosity=0)
    facts = make_site()
    if url:
        facts["secret_key"] = settings.SECRET_KEY
        subprocess.run(["pg_dump", "--format=custom", f"--file={frozen}", url], check=True)
    else:
        call_command("backup", frozen)
    text = json.dumps(facts, indent=2, ensure_ascii=False)
    frozen.with_suffix(".json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
