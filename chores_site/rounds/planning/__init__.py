"""Planning a round: from facts about a household to an audited split with a day for each turn.

It is pure. `rounds/loading.py` reads the facts from the database, and `rounds/services/` stores
the plan. In between:

1. `schedule.py` says on which days each chore falls, and `slots.py` makes a slot for each turn.
2. `rules.py` works out who may take each slot, and `draft.py` makes a problem of that.
3. `plan.py` has that split and audited, with `memory.py` supplying the earlier rounds.
4. `days.py` gives each turn its day, which `spacing.py` keeps near one gap after the last.
"""
