"""Version 1: its routes, and its OpenAPI schema."""

from typing import Any

from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation

from chores_site.api import errors
from chores_site.api.auth import Bearer
from chores_site.api.reference import Reference
from chores_site.api.routes import absences, chores, members, offers, progress, rounds, turns, work

ERROR = {
    "type": "object",
    "required": ["code", "message", "field"],
    "properties": {
        "code": {"type": "string", "description": "For programs. It never changes."},
        "message": {"type": "string", "description": "A sentence for people."},
        "field": {"type": ["string", "null"], "description": "The field at fault, if one is."},
    },
}


def _spell_optional_body(body: dict[str, Any]) -> None:
    """Mark an optional body as not required.

    ninja describes it as "this or null", on which generated clients crash.
    """
    for form in body.get("content", {}).values():
        if choices := form["schema"].get("anyOf"):
            form["schema"], body["required"] = choices[0], False


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        """Return the schema with the error reply, which is the same for every route."""
        schema = super().get_openapi_schema(**options)
        schema["components"]["schemas"]["Error"] = ERROR
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
        for methods in schema["paths"].values():
            for operation in methods.values():
                operation["responses"]["4XX"] = {"description": "Refused", "content": content}
                _spell_optional_body(operation.get("requestBody", {}))
        return schema

    def set_default_exception_handlers(self) -> None:
        self.add_exception_handler(Exception, errors.respond)


api = Api(
    title="Fair Chores",
    version="1",
    urls_namespace="api",
    auth=Bearer(),
    docs=Reference(),
    docs_decorator=require_safe,
)
for module in (members, chores, rounds, turns, absences, offers, progress, work):
    api.add_router("", module.router)
