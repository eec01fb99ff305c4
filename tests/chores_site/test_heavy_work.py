"""What anybody can ask of the site leaves room for its members."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from threading import Event

import pytest
from django.http import HttpResponse

from chores_site.web import heavy
from tests.chores_site.reading import text


@pytest.mark.parametrize(
    "prose",
    [("We should wipe it all. " * 12 + "\n") * 5000, "Mop\n" * 1001, "Mop it. " * 8000],
    ids=["1.4 MB", "many rows", "one line"],
)
def test_quick_split_refuses_a_long_text_before_it_reads_a_word(db, client, monkeypatch, prose):
    monkeypatch.setattr("allocator.sheets.reader.Page", None)
    page = client.post("/quick/", {"read": "", "pasted": prose})
    assert "more than 1,000 rows or 50,000 characters" in text(page)


def test_only_two_run_at_once_and_one_waits(rf, monkeypatch):
    monkeypatch.setattr(heavy, "render", lambda request, name, status: HttpResponse(status=status))
    monkeypatch.setattr(heavy, "SECONDS_WAITED", 60)
    may_end, begun = Event(), []

    @heavy.heavy
    def view(request):
        begun.append(request)
        may_end.wait(60)
        return HttpResponse()

    with ThreadPoolExecutor(8) as pool:
        replies = as_completed([pool.submit(view, rf.post("/")) for _ in range(8)])
        assert [next(replies).result().status_code for _ in range(5)] == [429] * 5
        assert len(begun) <= 2
        may_end.set()
        assert [reply.result().status_code for reply in replies] == [200] * 3
