import pytest

from benchmarks.load.crowd import Record, lost_writes

STORED = {"marks": {"1 2": "easy"}, "done": [7], "changes": 13}


@pytest.mark.parametrize(
    ("fault", "lost"),
    [({}, 0), ({"marks": {"1 2": "difficult"}}, 1), ({"done": []}, 1), ({"changes": 12}, 1)],
)
def test_the_load_checks_notice_each_kind_of_lost_write(fault, lost):
    told = Record(marks={"1 2": "easy"}, marks_saved=3, done={7: True, 8: False})
    assert lost_writes([told], {"changes": 10}, STORED | fault) == lost
