import json

import pytest

from benchmarks.load.visitor import Visitor
from tests.chores_site.hosting.freeze import OLD_SITES
from tests.chores_site.hosting.steps import sign_in, split_fields


def check_pages(visitor, pages):
    for path, words in pages.items():
        reply = visitor.get(path)
        assert (reply.status, [word for word in words if word not in reply.text]) == (200, []), path


@pytest.mark.parametrize("backup", sorted(OLD_SITES.glob("*.zip")), ids=lambda file: file.stem)
def test_the_backup_of_an_earlier_version_opens_and_can_be_split_again(empty_site, backup):
    facts = json.loads(backup.with_suffix(".json").read_text("utf-8"))
    empty_site.output("restore", backup)
    with empty_site.serve() as server:
        visitor = Visitor(server.port)
        check_pages(visitor, facts["public"])
        assert sign_in(visitor, facts["username"], facts["password"]).status == 302
        check_pages(visitor, facts["signed_in"])
        path = "/h/1/rounds/new/"
        assert (
            visitor.post(path, split_fields(visitor, path)).headers["Location"] == "/h/1/rounds/2/"
        )


def test_a_household_from_before_minutes_counts_every_turn_the_same_until_asked(empty_site):
    facts = json.loads((OLD_SITES / "0.1.0.json").read_text("utf-8"))
    empty_site.output("restore", OLD_SITES / "0.1.0.zip")
    with empty_site.serve() as server:
        visitor, path = Visitor(server.port), "/h/1/rounds/new/"
        sign_in(visitor, facts["username"], facts["password"])
        visitor.post(path, split_fields(visitor, path))
        check_pages(
            visitor,
            {
                "/h/1/": ["Count how long chores take?"],
                "/h/1/rounds/2/": ["an easy turn counts 1 point"],
                "/h/1/chores/times/": ['name="minutes-1" value="20"', "Use these times"],
            },
        )
