"""The page on which a member makes and revokes tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from chores_site.accounts.sessions import signed_in_user
from chores_site.api import queries, services
from chores_site.api.models import MAX_TOKEN_NAME
from chores_site.households import access
from chores_site.households.forms.fields import NameField, refusals_shown
from chores_site.households.models import Member
from chores_site.web.http import page, posted


class TokenForm(forms.Form):
    name = NameField(label=_("What it is for"), max_length=MAX_TOKEN_NAME)
    read_only = forms.BooleanField(label=_("Read-only: it can change nothing"), required=False)


@page
@never_cache
@access.members_only
def tokens(request: HttpRequest, me: Member) -> HttpResponse:
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        with refusals_shown(form):
            secret, form = services.make_token(**form.cleaned_data, by=me), TokenForm()
    working = queries.working_tokens(me, signed_in_user(request))
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "tokens": working})


@require_POST
@access.members_only
def revoke(request: HttpRequest, me: Member, token_id: int) -> HttpResponse:
    services.revoke(get_object_or_404(me.tokens, pk=token_id), by=me)
    messages.success(request, _("That token no longer works."))
    return redirect("tokens", me.household_id)
