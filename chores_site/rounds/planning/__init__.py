"""Planning a round: from facts about a household to an audited split with a day for each turn.

It is pure. `splitting/loading.py` reads the facts from the database, and `splitting/services/`
stores the plan. In between:

1. `schedule.py` says on which days each chore falls, `occurrences.py` which of those are left to
   plan, and `slots.py` makes a slot for each turn.
2. `ability.py` says who is able to take each slot, `teams.py` and `keepers.py` which slots belong
   together, and `taking_turns.py` which go round. `rules.py` writes that as constraints, and
   `draft.py` makes a problem of it all.
3. `paying_back.py` adds what the round carries of the balance.
4. `plan.py` has that split and audited, with `memory.py` and `tally.py` for the earlier rounds.
5. `days.py` gives each turn its day, which `spacing.py` keeps to its chore's usual one.
"""
