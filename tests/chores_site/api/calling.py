import json

from django.test import Client

from chores_site.api.services import make_token


class Caller:
    """A program with a member's token."""

    def __init__(self, member=None, *, secret=None, read_only=False):
        self.secret = secret or make_token("Test", by=member, read_only=read_only)
        headers = {"Authorization": f"Bearer {self.secret}"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def send(self, method, path, body=None, **options):
        data = body if isinstance(body, bytes) else "" if body is None else json.dumps(body)
        return self.client.generic(method, f"/api/v1/{path}", data, "application/json", **options)

    def __call__(self, method, path, body=None, status=200):
        reply = self.send(method, path, body)
        assert reply.status_code == status, reply.text
        return reply.json() if reply.content else None

    def items(self, path):
        return self("GET", path)["items"]

    def refusal(self, method, path, body=None):
        reply = self.send(method, path, body)
        error = reply.json()
        assert list(error) == ["code", "message", "field"]
        assert error["message"].endswith(".")
        return reply.status_code, error["code"], error["field"]
