"""Founding a household: from a kind of home, or from a quick split."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from allocator.quick.forms import QuickForm
from chores_site.accounts.limits import limited
from chores_site.accounts.models import User
from chores_site.accounts.sessions import (
    forget_path_after_sign_in,
    go_on_after_sign_in,
    signed_in_user,
)
from chores_site.households import from_quick, starters
from chores_site.households.errors import RefusedError
from chores_site.households.forms.fields import refusals_shown
from chores_site.households.forms.household import FoundForm, FoundFromQuickForm
from chores_site.households.home_kinds import FAMILY, HOME_KINDS, OWN, HomeKind
from chores_site.households.services import claiming, households
from chores_site.households.views.replies import password_first, refused
from chores_site.web.http import page, page_or_part, posted


@page
@login_required
@limited("found")
def found(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if user.is_guest:
        return password_first(request)
    if "quick" in request.GET:
        return _found_from_waiting_split(request, user)
    return _found_from_starters(request, user)


def _found_from_starters(request: HttpRequest, user: User) -> HttpResponse:
    form = FoundForm(posted(request), initial={"founder": user.username})
    if form.is_bound:
        choice = request.POST.get("home", OWN.key)
        home = HOME_KINDS.get(choice, OWN)
        ticked = request.POST.getlist("starter")
    else:
        choice = request.GET.get("home", "")
        home = HOME_KINDS.get(choice, OWN)
        ticked = starters.names_for(home)
    if form.is_valid():
        chore_list = form.chores(starters.chosen(ticked, form.facts["time_zone"], home))
        with refusals_shown(form, "typed"):
            me = households.found(user, **form.facts, chore_list=chore_list)
            if home == FAMILY:
                messages.info(request, _point_to_helpers())
            return redirect("marks" if chore_list else "chores", me.household_id)
    context = {
        "form": form,
        "homes": HOME_KINDS.values(),
        "home": HOME_KINDS.get(choice),
        "has_waiting_split": from_quick.is_waiting(request.session),
        **_list_starters(home, ticked),
    }
    return page_or_part(request, "households/found.html", "home", context)


def _point_to_helpers() -> str:
    return _("To give a child chores, choose “Add someone with no device” on the household page.")


def _list_starters(home: HomeKind, ticked: list[str]) -> dict[str, object]:
    """Return the starters that are shown at once, and the others, which are folded away."""
    shown_names = {*ticked, *starters.names_for(home)}
    chips = starters.list_chips(home)
    return {
        "ticked": ticked,
        "shown": [chip for chip in chips if chip.name in shown_names],
        "others": [chip for chip in chips if chip.name not in shown_names],
    }


def _found_from_waiting_split(request: HttpRequest, user: User) -> HttpResponse:
    sheet = from_quick.waiting_sheet(request.session)
    if sheet is None:
        messages.info(request, _("No quick split is waiting in this browser."))
        return redirect("found")
    form = FoundFromQuickForm(sheet, posted(request))
    if form.is_valid():
        with refusals_shown(form, "typed"):
            typed = form.chores([])
            me = claiming.found_with_listed_names(sheet, user, **form.facts, chore_list=typed)
            from_quick.forget(request.session)
            forget_path_after_sign_in(request)
            return redirect("household", me.household_id)
    return render(request, "households/found.html", {"form": form, "sheet": sheet})


@require_POST
@limited("quick")
def found_from_quick(request: HttpRequest) -> HttpResponse:
    """Store a quick split in the session, as its maker may have to sign up before founding."""
    form = QuickForm(request.POST)
    if not form.complete or form.grid.problem().kind != "chores" or form.grid.problem().ranked:
        return refused(request, _("Only a finished split of chores can become a household."), 400)
    try:
        from_quick.keep(form.data["items"], form.grid.problem(), request.session)
    except RefusedError as error:
        return refused(request, str(error), 400)
    path = reverse("found") + "?quick"
    if request.user.is_authenticated:
        return redirect(path)
    go_on_after_sign_in(request, path)
    return redirect_to_login(path, "account_signup" if settings.SIGNUP_OPEN else "account_login")
