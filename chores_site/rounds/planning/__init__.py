"""Planning a round: from facts about a household to an audited split with a day for each turn.

It is pure. `state/loading.py` reads the facts from the database, and `splitting/services/` stores
the plan. In between:

1. `schedule.py` and `occurrences.py` say on which days each chore falls, `matching.py` which turns
   it has for those already, and `slot_building.py` makes a slot for each turn.
2. `availability.py` says who can take each slot, `teams.py` and `keepers.py` which slots belong
   together, and `rotas.py` which go round. `rules.py` writes that as constraints, `overlaps.py`
   adds those of clock times, and `draft.py` makes a problem of it all.
3. `paying_back.py` adds what the round carries of the balance.
4. `plan.py` has that split, with `memory.py` and `tally.py` for the earlier rounds.
5. `days.py` gives each turn its day, which `spacing.py` keeps on its chore's regular weekday.
6. `finishing.py` takes any step that `check/` still finds, and the result is audited.

`repair.py` takes a stored plan through the same steps, with every turn held that breaks no rule.
"""
