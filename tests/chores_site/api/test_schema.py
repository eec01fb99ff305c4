"""Schemathesis calls every route with values made from the schema, valid and not."""

import re

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.specs.openapi import checks

from chores_site.accounts.limits import LIMITS
from chores_site.api.v1 import api

CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def schema(ada, monkeypatch):
    for action in LIMITS:
        monkeypatch.setitem(LIMITS, action, (10**6, 60))
    # As Django's test client does: closing the connection would end the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize(
    "topic", sorted({path.split("/")[3] for path in api.get_openapi_schema()["paths"]})
)
def test_every_reply_is_as_the_schema_says(topic, schema, scene, ada):
    schema.validate()
    ids, statuses = scene.values() | {"offer_id": scene.swap.pk}, set()
    operations = [found.ok() for found in schema.get_all_operations()]
    for operation in (o for o in operations if o.path.split("/")[3] == topic):
        cases = [operation.as_strategy(generation_mode=mode) for mode in GenerationMode]

        @settings(max_examples=20, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
        @given(
            st.one_of(
                cases
                if operation.path_parameters or operation.body or operation.query
                else cases[:1]
            ),
            st.integers(0, 3),
        )
        def call(case, real):
            if real and "id" in (case.path_parameters or ()):
                case.path_parameters["id"] = ids[topic.removesuffix("s") + "_id"]
            with transaction.atomic():
                reply = case.call(
                    headers={"Authorization": f"Bearer {ada.secret}", "Accept-Encoding": "identity"}
                )
                transaction.set_rollback(True)
            case.validate_response(reply, checks=CHECKS)
            statuses.add(reply.status_code)

        call()
    assert (201 if topic == "work" else 200) in statuses


def test_the_reference_has_every_route_and_loads_nothing_from_elsewhere(client, db):
    page = client.get("/api/v1/docs")
    html = page.text.replace("<wbr>", "")
    for path, methods in api.get_openapi_schema()["paths"].items():
        for method in methods:
            assert f"{method.upper()} {path.removeprefix('/api/v1/')}<" in html
    assert "verdicts.ef1.holds" in html
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert all(
        re.match("/[^/]|/$|#", link) for link in re.findall('(?:src|href)="(.*?)"', page.text)
    )
