"""The reference page, drawn from the schema. ninja's own would need scripts from another site."""

import re
from collections import defaultdict
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Json = dict[str, Any]


class Field(NamedTuple):
    name: str
    type: str
    required: bool
    description: str

    @property
    def steps(self) -> list[str]:
        """Return the name in the parts between which a line may break."""
        return re.split(r"(?<=[._])", self.name)


class Reference(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        schema = api.get_openapi_schema()
        types, topics = schema["components"]["schemas"], defaultdict(list)
        for path, methods in schema["paths"].items():
            for method, operation in methods.items():
                route = {
                    "method": method.upper(),
                    "steps": path.removeprefix("/api/v1/").split("/"),
                }
                topics[operation["tags"][0]].append(route | _describe(operation, types))
        context = {"topics": dict(topics), "error": _fields(types["Error"], types)}
        return render(request, "api/reference.html", context)


def _describe(operation: Json, types: Json) -> Json:
    query = [
        Field(p["name"], _type(p["schema"]), p["required"], p.get("description", ""))
        for p in operation["parameters"]
        if p["in"] == "query"
    ]
    reply = _resolve(_content(next(iter(operation["responses"].values()))), types)
    items = reply.get("properties", {}).get("items", {}).get("items")
    parts = {
        "Query": query,
        "Body": _fields(_content(operation.get("requestBody", {})), types),
        "Reply, for each of the items" if items else "Reply": _fields(items or reply, types),
    }
    return {"description": operation.get("description", ""), "parts": parts}


def _content(message: Json) -> Json:
    return dict(message.get("content", {}).get("application/json", {}).get("schema", {}))


def _resolve(schema: Json, types: Json) -> Json:
    schema = next(iter(schema.get("allOf") or schema.get("anyOf") or [schema]))
    return dict(types[schema["$ref"].rpartition("/")[2]]) if "$ref" in schema else schema


def _fields(schema: Json, types: Json, prefix: str = "") -> list[Field]:
    schema, found = _resolve(schema, types), []
    for name, part in schema.get("properties", {}).items():
        if "properties" in _resolve(part, types):
            found.append(Field(prefix + name, "object", True, part.get("description", "")))
            found += _fields(part, types, f"{prefix}{name}.")
        else:
            required = name in schema.get("required", ())
            found.append(Field(prefix + name, _type(part), required, part.get("description", "")))
    return found


def _type(schema: Json) -> str:
    if "anyOf" in schema:
        return " or ".join(map(_type, schema["anyOf"]))
    kind = schema.get("enum") or schema.get("format") or schema["type"]
    return kind if isinstance(kind, str) else " or ".join(kind)
