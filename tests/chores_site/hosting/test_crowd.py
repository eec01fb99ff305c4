import pytest

from benchmarks.load.crowd import Record, lost_writes

STORED = {"marks": {"1 2": "easy"}, "done": [7], "changes": 13}


@pytest.mark.parametrize(
    ("fault", "lost"),
    [({}, 0), ({"marks": {"1 2": "difficult"}}, 1), ({"done": []}, 1), ({"changes": 12}, 1)],
)
def test_the_load_checks_notice_each_kind_of_lost_write(fault, lost):
    marks = [("1 2", value) for value in ("easy", "difficult", "easy")]
    told, before = Record(marks, {7: True, 8: False}), {"marks": {"1 2": "easy"}, "changes": 11}
    assert lost_writes([told], before, STORED | fault) == lost
