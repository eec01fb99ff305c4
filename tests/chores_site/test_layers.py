"""What docs/architecture.md says of views and permissions. conftest.py has the rest."""

import ast
import re
from pathlib import Path

import pytest

from chores_site.households.models import Household

ROOT = Path(__file__).parents[2]
SOURCES = {
    str(path.relative_to(ROOT)): path.read_text()
    for path in (*ROOT.glob("chores_site/**/*.py"), *ROOT.glob("allocator/quick/*.py"))
}


def test_no_view_writes_a_query_of_its_own():
    views = {name: text for name, text in SOURCES.items() if re.search(r"/(views|routes)\b", name)}
    query = r"\.objects\b|\.(filter|exclude|annotate|aggregate)\("
    assert len(views) > 30
    assert [name for name, text in views.items() if re.search(query, text)] == []


def is_asked_of_access(node):
    if isinstance(node, ast.BoolOp):
        return all(map(is_asked_of_access, node.values))
    return isinstance(node, ast.Call) and ast.unparse(node.func).startswith("access.")


def test_whatever_is_required_is_a_rule_of_access():
    required = [
        (name, node.args[0])
        for name, text in SOURCES.items()
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "access.require"
    ]
    assert len(required) > 20
    assert [
        (name, ast.unparse(rule)) for name, rule in required if not is_asked_of_access(rule)
    ] == []
    # A kept Quick split belongs to a browser, and to no household.
    refusing = [name for name, text in SOURCES.items() if "raise PermissionDenied" in text]
    assert refusing == ["chores_site/households/access.py", "allocator/quick/services.py"]


def called_from(module, function):
    return eval("lambda: function()", {"__name__": module, "function": function})


def test_the_guard_lets_a_view_write_only_through_a_service(db):
    def write():
        return Household.objects.update(name="Oak Road")

    view = "chores_site.households.views.chores"
    service = called_from("chores_site.households.services.chores", write)
    assert called_from(view, service)() == 0
    with pytest.raises(AssertionError, match="UPDATE"):
        called_from(view, called_from("chores_site.households.models", write))()
