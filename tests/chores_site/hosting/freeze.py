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


def add_a_helper_and_fixed_turns(ada, ben):
    """Add Kit, who feeds the cat, and a drop-off at 8:15 that is Ben's on Fridays."""
    from allocator.frequency import Frequency
    from chores_site.households.services import helpers, members
    from tests.chores_site.rounds.living import add_chore

    kit = members.add_without_device("Kit", by=ada, share_percent=0)
    cat = add_chore(ada.household, "Feed the cat", Frequency(1, 1, "day"), minutes=5)
    helpers.set_chores(kit, {cat.pk: True}, by=ada)
    add_chore(
        ada.household,
        "Drop-off",
        Frequency(2, weekdays=(0, 4)),
        minutes=25,
        times_of_day=["08:15"],
        standing=[[4, ben.pk]],
    )


def add_what_happens_in_a_week(ada, ben):
    """Add other work, a needed chore, a reminder and a name that can be claimed."""
    from chores_site.households.services import members
    from chores_site.rounds.balance.services import extra_work
    from chores_site.rounds.daily.services import reminding

    household = ada.household
    extra_work.add_work("Fixed the tap", 40, ben, by=ben)
    extra_work.set_needed(household.chores.get(name="Descale"), True, by=ada)
    reminding.remind_of_list(ben, by=ada)
    listed = members.add_without_device("Noor", by=ada)
    household.members.filter(pk=listed.pk).update(is_claimable=True)


def add_connections(ada):
    """Add a chat and a sign-in provider. The chat is switched off, so that no test posts to it."""
    from allauth.socialaccount.models import SocialAccount

    from chores_site.chat.models import Chat

    Chat.objects.create(
        household=ada.household,
        secret="https://chat.example.org/hooks/example",
        host="chat.example.org",
        language="en-gb",
        refusal="The webhook was deleted.",
    )
    SocialAccount.objects.create(user=ada.user, provider="https://id.example.org", uid="ada-1")


def make_site():
    """Make a household that has been in use, and return the links that lead to it."""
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
    from tests.chores_site.rounds.living import add_chore, repair

    ada, ben, zoe = builders.make_household(
        {"Ada": "eDe", "Ben": "Dex", "Zoë": "DD."}, minutes=[20, 30, 5]
    )
    household, kept, calendar = ada.household, new_token(), new_token()
    add_chore(household, "Sofa", Frequency(), minutes=10, people=2)
    add_chore(household, "Own room", Frequency(), minutes=15, kind="own")
    add_chore(household, "Descale", Frequency(1, 3, "month"), minutes=10, kind="anyone")
    add_chore(household, "Loo", Frequency(2), minutes=10, in_turns=True, usual_days="5")
    add_a_helper_and_fixed_turns(ada, ben)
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
    repair(household)
    swaps.accept(
        swaps.offer(ben.turns.filter(chore__name="Vacuum").first(), ada, None, by=ben), by=ada
    )
    turns.set_done(ada.turns.filter(chore__name="Wash up").last(), True, by=ben, doer=ben)
    add_what_happens_in_a_week(ada, ben)
    add_connections(ada)
    repair(household)
    household.kitchen_token = new_token()
    household.save(update_fields=["kitchen_token"])
    round.turns.filter(pk=ada.turns.first().pk).update(done_at=household.now())
    household.members.filter(pk=ada.pk).update(calendar_token=calendar)
    KeptSplit.objects.create(digest=KeptSplit.digest_of(kept), data=first.data)

    names = ["Ada", "Ben", "Zoë B", "Wash up"]
    versions = round.versions.values_list("number", flat=True)
    # The pages must show these words however long after this the tests run.
    return {
        "username": ada.user.username,
        "password": builders.PASSWORD,
        "token": make_token("Lamp", by=ada, read_only=True),
        "public": {
            reverse("kitchen", args=[household.kitchen_token]): [household.name],
            reverse("share", args=[round.share_token]): names,
            reverse("quick_kept", args=[kept]): names,
            reverse("calendar", args=[calendar]): ["BEGIN:VCALENDAR"],
            invitations.path(household): [household.name, "Noor"],
            guests.issue_link(ben.user): ["<form"],
            addresses.stop_path(ada): [],
        },
        "signed_in": {
            reverse("progress", args=[household.pk]): [
                *["Vacuum", "30 min", "Wash up", "20 min"],
                *["Fixed the tap", "40 min"],
            ],
            reverse("my_turns", args=[household.pk]): ["Descale", "Not needed"],
            reverse("chat", args=[household.pk]): ["The webhook was deleted."],
            reverse("chores", args=[household.pk]): [
                "Sofa",
                "2 people",
                "Own room",
                "Descale",
                "taken in turns",
                "pinned to Kit",
                "08:15",
                "standing turns",
            ],
            reverse("tokens", args=[household.pk]): ["Lamp"],
            reverse("marks", args=[household.pk]): ["Vacuum"],
            reverse("round_board", args=[household.pk, round.pk]): [*names, "Kit", "08:15"],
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
