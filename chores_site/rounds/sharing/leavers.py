"""Keeping a leaver's days away and busy days out of the household's download.

Leaving erases both, but stored splits were computed from them and never change. Say that Lee was
away on Saturday and Sunday. Then Lee is barred from those days' turns, and has 5/7 of a share. A
version was made by Lee for the cause "away", and the one before it shows which turns that moved.

The download leaves all of that out, and marks each of Lee's splits as `redacted`, whether or not
Lee was away in it. Who had which turn stays, as it does on the site.
"""

from collections.abc import Sequence
from copy import deepcopy
from datetime import datetime
from fractions import Fraction
from typing import Any

from chores_site.households.models import Event, Household, Member

Json = dict[str, Any]

# These pins hold only on the days on which their member is at home and not busy.
_PINS_FOR_FREE_DAYS = ("admin", "in_turns")


class Leavers:
    def __init__(self, household: Household, members: Sequence[Member]) -> None:
        self._household = household
        self._leavers = {member.pk: member for member in members if member.removed_at}
        self._stayers = [member for member in members if not member.removed_at]

    def is_given_away_by(self, event: Event) -> bool:
        """Return whether the event may tell from which day a leaver sat out."""
        if event.kind != "sits_out":
            return False
        # An event has only a name, which may have changed since, or passed to a newcomer.
        for member in self._stayers:
            if member.name == event.subject and member.joined_on < event.day:
                return False
        return any(leaver.joined_on <= event.day for leaver in self._leavers.values())

    def hide_in(self, split: Json, *, precedes_days_away: bool) -> Json:
        """Return an item of the download's `splits` without what it tells of leavers' days."""
        if split["cause"] == "away" and self._were_any_members_at(split["created_at"]):
            split = split | {"cause": "mended", "made_by": ""}
        if split["data"] is None:
            return split
        people = enumerate(split["data"]["people"])
        places = {place for place, person in people if person["ref"] in self._leavers}
        if not places:
            return split
        if precedes_days_away:
            return split | {"data": None, "redacted": True}
        return split | {"data": self._redact(split["data"], places), "redacted": True}

    def _were_any_members_at(self, moment: datetime) -> bool:
        """Return whether any leaver was a member at that moment.

        This goes by the dates, as one who is away for a whole round is not among its people.
        """
        day = self._household.local(moment).date()
        return any(
            leaver.joined_on <= day and leaver.removed_at and moment <= leaver.removed_at
            for leaver in self._leavers.values()
        )

    def _redact(self, stored: Json, places: set[int]) -> Json:
        """Return a copy of a stored split. `places` has the leavers' indexes among its people."""
        data = deepcopy(stored)
        for turn in data["turns"]:
            turn["barred"] = [place for place in turn["barred"] if place not in places]
            is_theirs = turn["pinned_to"] in places and turn["pin"] in _PINS_FOR_FREE_DAYS
            # "busy" says of everybody, and so of a leaver too, that they were not free that day.
            if is_theirs or turn["pin"] == "busy":
                turn["pinned_to"] = turn["pin"] = None
        for place in places:
            person = data["people"][place]
            # One who left as a helper had some share in this split.
            share = Fraction(self._leavers[person["ref"]].share_percent or 100, 100)
            person["share"] = share.numerator if share.denominator == 1 else str(share)
        # The size of an envy is scaled by the two shares, which could be worked out from it.
        for name in ("ef", "efx", "ef1"):
            verdict = data["verdicts"][name]
            verdict["witnesses"] = [
                envy
                for envy in verdict["witnesses"]
                if places.isdisjoint((envy["person"], envy["other"]))
            ]
        return data
