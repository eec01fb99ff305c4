from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import path

from chores_site import urls


@login_required
def bare(request: HttpRequest) -> HttpResponse:
    """Answer at the least cost of a signed-in page: the middleware, the session and the user."""
    return HttpResponse("ok")


urlpatterns = [path("bare/", bare), *urls.urlpatterns]
