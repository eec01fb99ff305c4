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
