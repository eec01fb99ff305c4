"""What people do on a running site."""

import re
import sqlite3
from contextlib import closing

from benchmarks.load.visitor import Visitor

PASSWORD = "tidy-kitchen-42"


def sign_in(visitor, username, password):
    return visitor.post("/accounts/login/", {"login": username, "password": password})


def found_household(visitor, username="ada", **more):
    """Sign up and found one. Gives the path of its page."""
    reply = visitor.post("/accounts/signup/", {"username": username, "password1": PASSWORD, **more})
    assert reply.status == 302, reply.text
    fields = {"name": "Elm Street", "founder": "Ada", "time_zone": "UTC", "typed": "Bins\nVacuum"}
    reply = visitor.post("/h/new/", fields)
    assert reply.status == 302, reply.text
    return reply.headers["Location"].removesuffix("marks/")


def link_on(page, kind):
    """The first whole address on the page whose path begins with /kind/."""
    return re.search(rf"https?://[^/\s\"<]+/{kind}/[\w./-]+", page.text)[0]


def split_fields(visitor, path):
    page = visitor.get(path).text
    tags = {n: re.search(rf'<input[^>]*name="{n}"[^>]*>', page)[0] for n in ("seen", "warned")}
    return {name: "".join(re.findall(r'value="([^"]*)"', tag)) for name, tag in tags.items()}


def member(server, person):
    return Visitor(server.port, cookies=person["cookies"])


def query(site, sql):
    with closing(sqlite3.connect(site.data / "db.sqlite3")) as database, database:
        return database.execute(sql).fetchall()


def keep_a_split(visitor):
    """Make a write that needs no account. The site acknowledges it with a redirect."""
    return visitor.post("/quick/keep/", {"people": "Ada, Ben", "items": "Mop"})


def count_kept(site):
    [(count,)] = query(site, "SELECT count(*) FROM allocator_keptsplit")
    return count


def refusal(done):
    """What a command said, having checked that it failed with a hint and no traceback."""
    assert done.returncode != 0
    assert "Hint: " in done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr
