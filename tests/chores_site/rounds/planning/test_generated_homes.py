"""Generated homes with every setting go through random changes, and never break a rule."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.chores_site.rounds.planning.random_home import live_through

pytestmark = pytest.mark.usefixtures("no_search")


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6))
def test_no_plan_has_an_avoidable_violation(seed):
    live_through(seed, number_of_changes=40)
