"""The kinds of news, and the facts that they are told with."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto
from typing import Any, NamedTuple

from pydantic import TypeAdapter


class Kind(StrEnum):
    """The kinds of news. Their values are stored, and `sentences.py` has the words for each."""

    # A new version of a round.
    ROUND = auto()
    SPLIT = auto()
    AUTO = auto()
    ADJUSTED = auto()
    RESTORED = auto()
    AWAY = auto()
    YOU_AWAY = auto()
    ALL_AWAY = auto()
    LEFT = auto()
    MENDED = auto()
    CANNOT = auto()
    HELPER = auto()
    BUSY = auto()
    YOU_BUSY = auto()
    PINNED = auto()
    ROTA = auto()
    USUAL_DAY = auto()
    DUE_DAY = auto()
    HOME_AGAIN = auto()
    TURN_OWED = auto()
    JOINED = auto()
    SHARES = auto()
    CALLED_EVEN = auto()
    # For admins: a round would be past the limit.
    TOO_MANY_TURNS = auto()
    # An offer, and its answer.
    ASKED = auto()
    ASKED_ANYONE = auto()
    ASKED_CHILD = auto()
    TRADE = auto()
    TAKEN = auto()
    TRADED = auto()
    DECLINED = auto()
    LAPSED = auto()
    # What became of one turn.
    DONE_FOR = auto()
    CREDITED = auto()
    UNDONE = auto()
    UNDONE_ON_SCREEN = auto()
    SKIPPED = auto()
    REOPENED = auto()
    NEW_DAY = auto()
    WITHDRAWN = auto()
    MISS_SKIPPED = auto()
    MISS_MOVED = auto()
    # A roommate reminds the reader of one turn, or of their whole list.
    REMINDED = auto()
    REMINDED_OF_LIST = auto()
    # A chore for anyone needs doing, and the reader is next.
    NEXT = auto()
    # A member has recorded work that is on no list. The second is for a home without minutes.
    WORK = auto()
    WORK_UNTIMED = auto()
    # Two rounds without a tick: the reader's, or those of the member who is named.
    YOU_QUIET = auto()
    QUIET = auto()
    # The site can no longer reach one of the reader's devices.
    DEVICE_OFF = auto()
    # For admins: the household's chat has refused a message.
    CHAT_OFF = auto()


class TurnFact(NamedTuple):
    """A turn as it was when the news was told."""

    id: int
    chore: str
    day: date
    # Its time of day by language code. News from 0.3.0 and before has None.
    when: dict[str, str] | None = None


@dataclass(frozen=True, kw_only=True)
class Facts:
    # The member who acted, or whom the news is about.
    name: str = ""
    # A round's first and last day.
    round: tuple[date, date] | None = None
    turn: TurnFact | None = None
    # The second turn of a trade.
    other: TurnFact | None = None
    message: str = ""
    # The name of work that has no turn.
    chore: str = ""
    minutes: int = 0
    # All the reader's turns in a new round.
    turns: tuple[TurnFact, ...] = ()
    gained: tuple[TurnFact, ...] = ()
    lost: tuple[TurnFact, ...] = ()
    moved: tuple[TurnFact, ...] = ()

    def to_json(self) -> Any:
        return _STORED.dump_python(self, mode="json", exclude_defaults=True)

    @staticmethod
    def from_json(data: Any) -> "Facts":
        return _STORED.validate_python(data)


_STORED = TypeAdapter(Facts)
