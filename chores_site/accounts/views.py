from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from chores_site.accounts import guests, services
from chores_site.accounts.forms import AddPasswordForm, EmailForm, EnterForm
from chores_site.accounts.limits import limited
from chores_site.accounts.sessions import path_after_sign_in, signed_in_user, stay_signed_in
from chores_site.web.http import is_local_path, page, posted


def needs_email(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Make the view answer 404 on a site that cannot send e-mail."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not settings.EMAIL_ENABLED:
            raise Http404
        return view(request, *args, **kwargs)

    return guarded


@page
@login_required
@limited("password")
def add_password(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if user.has_usable_password():
        return redirect("account_change_password")
    form = AddPasswordForm(user, posted(request))
    if form.is_valid():
        if services.add_password(user, **form.cleaned_data):
            stay_signed_in(request)
            said = _(
                "From now on you sign in with your username and password. "
                "Your other devices are signed out, so sign in there again."
            )
            messages.success(request, said)
            after = request.GET.get("next", "")
            return redirect(after if is_local_path(after) else "account")
        form.add_error("username", _("Somebody has just taken that username."))
    return render(request, "account/add_password.html", {"form": form})


@page
@needs_email
@login_required
@limited("password")
def email(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if not user.has_usable_password():
        return redirect("account_set_password")
    form = EmailForm(user, posted(request), initial={"email": user.email})
    if form.is_valid():
        services.set_email(user, form.cleaned_data["email"])
        messages.success(request, _("Saved."))
        return redirect("account")
    return render(request, "account/email.html", {"form": form})


@require_POST
@never_cache
@login_required
def new_link(request: HttpRequest) -> HttpResponse:
    path = guests.issue_link(signed_in_user(request))
    if path is None:
        return redirect("account")
    stay_signed_in(request)
    return render(request, "account/new_link.html", {"path": path})


@page
@limited("link")
def personal_link(request: HttpRequest, token: str) -> HttpResponse:
    guest = guests.guest_with_link(token)
    if guest is None:
        return render(request, "dead_link.html", {"is_personal": True}, status=404)
    if request.method == "POST":
        login(request, guest)
        return redirect(path_after_sign_in(request))
    return render(request, "account/personal_link.html", {"guest": guest})


@require_POST
@never_cache
@login_required
def new_code(request: HttpRequest) -> HttpResponse:
    if not (user := signed_in_user(request)).is_guest:
        return redirect("account")
    return render(request, "account/new_code.html", {"code": guests.issue_code(user)})


@page
@limited("code")
def enter(request: HttpRequest) -> HttpResponse:
    """Follow a pasted link, or sign a guest in with a code.

    An installed app has no address bar, so it needs this page to open a link.
    """
    form = EnterForm(posted(request))
    if form.is_valid():
        if path := form.path():
            return redirect(path)
        if guest := guests.spend_code(form.cleaned_data["text"]):
            login(request, guest)
            return redirect(path_after_sign_in(request))
        message = _(
            "That is neither a link to this site nor a working code. "
            "A code works once, for ten minutes."
        )
        form.add_error("text", message)
    return render(request, "account/enter.html", {"form": form})
