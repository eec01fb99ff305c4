import json
import time
from collections import Counter

from benchmarks.load import crowd
from benchmarks.load.visitor import Visitor
from chores_site.accounts.limits import LIMITS
from tests.chores_site.hosting.steps import refusal

# Its access log then says which worker answered.
WORKERS = ("--workers=3", "--preload", "--access-logfile=-", "--access-logformat=%(p)s %(r)s")
# The kernel may hand every request to one worker, so each retires after a few.
RETIRING = "--max-requests=10"


def workers_that_served(server, request):
    return {line.split()[0] for line in server.log.splitlines() if request in line}


def test_gunicorn_processes_share_sessions_writes_and_rate_limits(shared_postgres):
    site, people = shared_postgres
    before = crowd.state(site, people)
    with site.gunicorn(*WORKERS, RETIRING) as server:
        records = crowd.swarm(server.port, people, lambda record: len(record.seconds) < 10)
        assert [failure for record in records for failure in record.failures] == []

        visitor = Visitor(server.port)
        signups = [visitor.post("/accounts/signup/", {}).status for _ in range(61)]
        assert signups == [200] * 60 + [429]

        (most, seconds), started = LIMITS["found"], time.time()
        founder = Visitor(server.port, cookies=people[0]["cookies"])
        statuses = Counter(founder.post("/h/new/", {}).status for _ in range(2 * most + 1))
        periods = 1 + time.time() // seconds - started // seconds
        assert set(statuses) == {200, 429}, server.log
        assert most <= statuses[200] <= most * periods
    for request in ("/marks/", "POST /accounts/signup/", "POST /h/new/"):
        assert len(workers_that_served(server, request)) > 1
    assert crowd.lost_writes(records, before, crowd.state(site, people)) == 0


def test_gunicorn_says_to_migrate_and_logs_no_token(postgres_site):
    with postgres_site.gunicorn("--access-logfile=-") as server:
        visitor = Visitor(server.port)
        assert visitor.get("/healthz").status == 503
        assert "Run `fairchores migrate`" in server.log

        share = json.loads(postgres_site.output("demo", "--json"))["share_url"]
        visitor.headers["Referer"] = share
        assert "Ada" in visitor.get(share).text
    assert "GET /s/[hidden]/" in server.log
    assert share.split("/")[-2] not in server.log


def test_backup_and_restore_point_to_pg_dump(postgres_site):
    for command in ("backup", "restore"):
        assert "pg_dump" in refusal(postgres_site.run(command, "chores.zip"))
