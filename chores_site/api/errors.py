"""Every failure as JSON with a code, a sentence and the field at fault."""

from collections.abc import Mapping
from typing import TypeVar

from django import forms
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from ninja.errors import HttpError, ValidationError

from chores_site.households.errors import RefusedError
from chores_site.households.models import Household
from chores_site.rounds.done_days import BadDayError
from chores_site.web.middleware import Handler

Form = TypeVar("Form", bound=forms.BaseForm)

MAX_BODY_BYTES = 64 * 1024
USUAL = {
    400: ("bad_request", "The request cannot be read. Its body must be JSON."),
    401: ("unauthorized", "Send a token that works, as 'Authorization: Bearer TOKEN'."),
    403: ("forbidden", "The token's member may not do that."),
    404: ("not_found", "There is no such thing in this household."),
    405: ("method_not_allowed", "This route does not take that method."),
    413: ("too_large", "A body can be at most 64 kB."),
    422: ("invalid", "A value cannot be used."),
    429: ("rate_limited", "That was too much at once. Retry-After gives the seconds to wait."),
    500: ("server_error", "Something went wrong on the site."),
}


class ApiError(Exception):
    def __init__(
        self,
        status: int,
        message: str = "",
        *,
        code: str = "",
        field: str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        usual_code, usual_message = USUAL.get(status, USUAL[500])
        body = {"code": code or usual_code, "message": message or usual_message, "field": field}
        self.response = JsonResponse(body, status=status, headers=headers)
        if status == 401:
            self.response["WWW-Authenticate"] = "Bearer"


def checked(form: Form, fields: Mapping[str, str] | None = None) -> Form:
    """Return the form if it is valid, or else raise its first error as a 422.

    `fields` has the API's names where they differ from the form's.
    """
    for name, errors in form.errors.items():
        raise ApiError(422, str(errors[0]), field=(fields or {}).get(name, name))
    return form


def respond(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    """Turn a route's exception into a reply. Re-raise an unknown one, for Django to log."""
    match error:
        case ApiError():
            return error.response
        case BadDayError():
            return ApiError(422, str(error), field="on").response
        case RefusedError():
            return ApiError(409, str(error), code=error.code).response
        case ValidationError(errors=[first, *_others]):
            # The field's name follows its place and, in a body, the name of the route's argument.
            place, *names = first["loc"]
            field = ".".join(map(str, names[1:] if place == "body" else names[-1:])) or None
            sentence = first["msg"].removeprefix("Value error, ").rstrip(".") + "."
            if field is None:
                sentence = "The body must be a JSON object."
            return ApiError(422, sentence, field=field).response
        case HttpError():
            return ApiError(error.status_code).response
        case PermissionDenied():
            return ApiError(403).response
        case Http404():
            return ApiError(404).response
        case Household.DoesNotExist():
            # The household was deleted while this request ran, and the token with it.
            return ApiError(401).response
    raise error


def json_errors(handle: Handler) -> Handler:
    """Middleware: the API is in English, and Django's own error pages become JSON too."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path.startswith("/api/"):
            return handle(request)
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > MAX_BODY_BYTES:
            return ApiError(413).response
        with translation.override(settings.LANGUAGE_CODE):
            response = handle(request)
        response["Content-Language"] = settings.LANGUAGE_CODE
        if response.status_code < 400 or isinstance(response, JsonResponse):
            return response
        allow = {"Allow": response["Allow"]} if "Allow" in response else None
        return ApiError(response.status_code, headers=allow).response

    return middleware
