from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import path

from chores_site import urls


@login_required
def bare(request: HttpRequest) -> HttpResponse:
    """The least that a signed-in page can cost: the middleware, the session and the user."""
    return HttpResponse("ok")


urlpatterns = [path("bare/", bare), *urls.urlpatterns]
