"""The account pages that have to know of households."""

from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from chores_site.accounts.forms import ConfirmPasswordForm
from chores_site.accounts.limits import limited
from chores_site.accounts.sessions import signed_in_user
from chores_site.households import access
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.services import households
from chores_site.web.http import page, posted


@require_safe
@login_required
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "account/account.html", {"memberships": access.memberships(request)})


@page
@login_required
@limited("password")
def delete(request: HttpRequest) -> HttpResponse:
    form = ConfirmPasswordForm(signed_in_user(request), posted(request))
    if form.is_valid():
        with refusals_shown(form):
            households.delete_account(form.user)
            logout(request)
            messages.success(request, _("Your account has been deleted."))
            return redirect("home")
    return render(request, "account/delete.html", {"form": form})
