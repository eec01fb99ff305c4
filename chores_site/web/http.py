"""Small things that most views need."""

import re
from hashlib import sha256

from django.conf import settings
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import register_converter
from django.urls.converters import IntConverter
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

# A page that shows a form and takes it back.
page = require_http_methods(["GET", "HEAD", "POST"])


class IdConverter(IntConverter):
    """Short enough for any database's integers; a longer number is simply not found."""

    regex = "[0-9]{1,18}"


register_converter(IdConverter, "id")


def posted(request: HttpRequest) -> QueryDict | None:
    """Return the data to bind a form to. An empty POST binds too, so that it gets its errors."""
    return request.POST if request.method == "POST" else None


def posted_id(request: HttpRequest, name: str) -> int | None:
    text = request.POST.get(name, "")
    return int(text) if re.fullmatch(IdConverter.regex, text) else None


def is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def fingerprint(*shown: object) -> str:
    """Return a short hash of the arguments, such as the `state` of a page that polls."""
    return sha256(repr(shown).encode()).hexdigest()[:12]


def is_unchanged(request: HttpRequest, state: str) -> bool:
    """Return whether a page that polls shows this state already."""
    return is_htmx(request) and request.GET.get("state") == state


def page_or_part(
    request: HttpRequest, template: str, part: str, context: dict[str, object]
) -> HttpResponse:
    """Render the whole page for a browser, and one partial of it for htmx."""
    return render(request, f"{template}#{part}" if is_htmx(request) else template, context)


def download(content: bytes | str, content_type: str, filename: str) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response


def posted_ids(request: HttpRequest, name: str) -> list[int]:
    """Return the ids that are posted in one field, separated by spaces."""
    return [int(word) for word in re.findall(r"\b[0-9]{1,18}\b", request.POST.get(name, ""))[:500]]


def absolute(path: str, request: HttpRequest | None = None) -> str:
    """Return the full URL of a path, for a link that leaves the site."""
    if request is not None and not settings.SITE_URL:
        return request.build_absolute_uri(path)
    return f"{settings.SITE_URL or settings.LOCAL_URL}{path}"


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def is_local_path(url: str) -> bool:
    """Return whether the address is a path on this site, and so safe to redirect to."""
    return url.startswith("/") and url_has_allowed_host_and_scheme(url, allowed_hosts=None)
