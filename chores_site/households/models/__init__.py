from chores_site.households.models.chores import Chore, Mark, Suggestion
from chores_site.households.models.events import Event
from chores_site.households.models.household import Household, new_token
from chores_site.households.models.members import Member

__all__ = ["Chore", "Event", "Household", "Mark", "Member", "Suggestion", "new_token"]
