"""A household in use, with something behind every route, and the address of each route in it."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from itertools import cycle, islice

from django.urls import URLResolver, get_resolver, reverse

from allocator.frequency import Frequency
from allocator.models import KeptSplit
from allocator.splitting import split_problem
from allocator.stored import to_json
from chores_site.accounts import guests
from chores_site.api.models import Token
from chores_site.front.example import example_problem
from chores_site.households import invitations
from chores_site.households.models import Event, Member, Suggestion, new_token
from chores_site.households.services import addresses
from chores_site.news.models import Device
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Absence, Entry, Round, Swap
from tests.chores_site.builders import DAILY, make_household, split_round


@dataclass
class Scene:
    admin: Member
    guest: Member
    no_device: Member
    round: Round
    swap: Swap
    absence: Absence
    entry: Entry
    suggestion: Suggestion
    device: Device
    api_token: Token
    tokens: dict

    def url(self, name, **overrides):
        parameters = _all_routes()[name]
        values = self._values_at_hand() | {"token": self.tokens.get(name, "unknown")}
        if "turn_id" in parameters:
            turn = self.round.turns.first() if name == "kitchen_tick" else self._guests_turn()
            values["turn_id"] = turn.pk
        if "chore_id" in parameters:
            chores = self.admin.household.chores
            chore = chores.last() if name == "kitchen_extra" else chores.first()
            values["chore_id"] = chore.pk
        values |= overrides
        return reverse(name, kwargs={key: values[key] for key in parameters})

    def values(self):
        """Where a route takes a member or a turn, it is the guest's."""
        return self._values_at_hand() | {
            "chore_id": self.admin.household.chores.first().pk,
            "turn_id": self._guests_turn().pk,
        }

    def _guests_turn(self):
        """Return their last turn, of a chore that is not daily if they have one, so it can move."""
        theirs = self.round.turns.filter(holder=self.guest)
        return theirs.order_by("-lasts", "-day", "-pk").first()

    def _values_at_hand(self):
        """Return the values that need no query."""
        return {
            "household_id": self.admin.household.pk,
            "member_id": self.guest.pk,
            "round_id": self.round.pk,
            "swap_id": self.swap.pk,
            "absence_id": self.absence.pk,
            "entry_id": self.entry.pk,
            "suggestion_id": self.suggestion.pk,
            "device_id": self.device.pk,
            "token_id": self.api_token.pk,
            "number": 1,
            "extension": "csv",
            "uidb36": "1",
            "key": "unknown",
        }


def routes(patterns=None, inherited=()):
    """The parameters of each route by its name, with Django's admin as one route.

    The API's routes take no session, and have a table of their own in api/test_access.py.
    """
    found = {}
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        parameters = (*inherited, *entry.pattern.regex.groupindex)
        if not isinstance(entry, URLResolver):
            assert entry.name, f"{entry} needs a name"
            assert entry.name not in found
            found[entry.name] = parameters
        elif entry.app_name == "admin":
            found["admin:index"] = ()
        elif entry.namespace == "api":
            found |= {"api:openapi-json": (), "api:openapi-view": ()}
        else:
            found |= routes(entry.url_patterns, parameters)
    return found


_all_routes = cache(routes)


def make_scene(people=None, chore_list=None, *, timed=False):
    """The first person is the admin, the second a guest, and the last has no device."""
    people = people or {"Ada": "eDDeDe", "Ben": "DeDDee", "Sam": "DDDeeD"}
    chore_list = chore_list or {
        "Cook dinner": Frequency(4),
        "Wash up": DAILY,
        "Clean the bathroom": Frequency(),
        "Vacuum": Frequency(2),
        "Take out the bins": Frequency(2),
        "Food shopping": Frequency(),
    }
    minutes = list(islice(cycle([45, 20, 40, 30, 5, 60]), len(chore_list)))
    admin, guest, *others = make_household(people, chore_list, minutes=minutes if timed else None)
    household, no_device = admin.household, others[-1]
    no_device.user.delete()
    no_device.refresh_from_db()
    Event.record("renamed", admin, no_device.name)
    round = split_round(admin).round
    household.board_token, admin.calendar_token = new_token(), new_token()
    household.kitchen_token = new_token()
    household.save(update_fields=["board_token", "kitchen_token"])
    admin.save(update_fields=["calendar_token"])
    later = round.ends_on + timedelta(10)
    kept, chore = new_token(), household.chores.first()
    KeptSplit.objects.create(digest=KeptSplit.digest_of(kept), data=_quick_split())
    return Scene(
        admin=admin,
        guest=guest,
        no_device=no_device,
        round=round,
        swap=swaps.offer(round.turns.filter(holder=admin).last(), guest, None, by=admin),
        absence=household.absences.create(member=guest, first_day=later, last_day=later),
        entry=household.entries.create(
            kind="done_for",
            member=guest,
            member_name=guest.name,
            other=admin,
            other_name=admin.name,
            chore=chore,
            chore_name=chore.name,
            minutes=45,
            day=round.starts_on,
        ),
        suggestion=Suggestion.objects.create(member=guest, text="Water the herbs, 5 min"),
        tokens={
            "kitchen": household.kitchen_token,
            "kitchen_extra": household.kitchen_token,
            "kitchen_tick": household.kitchen_token,
            "join": invitations.path(household).split("/")[2],
            "personal_link": guests.issue_link(guest.user).split("/")[2],
            "quick_kept": kept,
            "share": round.share_token,
            "current": household.board_token,
            "calendar": admin.calendar_token,
            "confirm_mail": addresses.confirm_path(guest).split("/")[2],
            "stop_mail": addresses.stop_path(guest).split("/")[2],
        },
        api_token=guest.tokens.create(name="Lamp", digest=new_token(), sign_in=guest.user.sign_in),
        device=guest.devices.create(endpoint="https://push.invalid/1", sign_in=guest.user.sign_in),
    )


@cache
def _quick_split():
    return to_json(split_problem(example_problem()))


def crowd(people, chores):
    """Arguments for `make_scene` with that many people and chores."""
    marks = {
        f"Person {i}": "".join("eD"[(i * 7 + c * (i + 3)) % 5 < 2] for c in range(chores))
        for i in range(people)
    }
    return marks, {f"Chore {c}": Frequency(1 + c % 2) for c in range(chores)}
