"""A household's chat, and what it could be asked for."""

from collections import defaultdict

from chores_site.chat.models import Chat
from chores_site.households.models import Chore, Household
from chores_site.rounds.models import Swap


def chat_of(household: Household) -> Chat | None:
    return Chat.objects.select_related("household").filter(household=household).first()


def offer_key(swap: Swap) -> str:
    return f"offer {swap.pk}"


def need_key(chore: Chore) -> str:
    """Return a key that is the same however often the chore is flagged on one day."""
    return f"need {chore.pk} {chore.needed_since}"


def open_requests() -> dict[int, list[str]]:
    """Return the keys of the offers to anyone and the needed chores, by their household's id.

    Only households that post them are looked at, and no round or turn is read.
    """
    chats = Chat.objects.filter(refusal="")
    offered = Swap.objects.filter(
        giver__household__in=chats.filter(posts_offers=True).values("household"),
        state=Swap.State.OFFERED,
        taker=None,
    )
    needed = Chore.objects.filter(
        household__in=chats.filter(posts_needs=True).values("household"),
        needed_since__isnull=False,
    )
    keys = defaultdict(list)
    for swap in offered.select_related("giver"):
        keys[swap.giver.household_id].append(offer_key(swap))
    for chore in needed:
        keys[chore.household_id].append(need_key(chore))
    return keys
