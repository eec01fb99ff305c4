from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.accounts import limits
from chores_site.chat import queries, writing
from chores_site.chat.forms import ConnectForm, WishesForm
from chores_site.chat.models import Chat
from chores_site.chat.services import connecting
from chores_site.hosting import hosts
from chores_site.households import access
from chores_site.households.errors import RefusedError
from chores_site.households.models import Member
from chores_site.households.views.replies import refusals_flashed
from chores_site.web.http import absolute, page, posted


@page
@access.admins_only
def settings(request: HttpRequest, me: Member) -> HttpResponse:
    chat = queries.chat_of(me.household)
    # A posted address is taken even if another admin has connected a chat meanwhile.
    if chat is None or "secret" in request.POST:
        return _connect(request, me, chat)
    if chat.refusal and request.method != "POST":
        return _connect(request, me, chat)
    form = WishesForm(posted(request), initial=_wishes(chat))
    if form.is_valid():
        connecting.change(chat, _to_store(request, form), by=me)
        messages.success(request, _("Saved."))
        return redirect("chat", me.household_id)
    return _show(request, chat, form)


@require_POST
@access.admins_only
@limits.limited("chat")
def send_test(request: HttpRequest, me: Member) -> HttpResponse:
    if chat := queries.chat_of(me.household):
        with refusals_flashed(request):
            connecting.send_test(chat, by=me)
            messages.success(request, _("A test message has been posted."))
    return redirect("chat", me.household_id)


@require_POST
@access.admins_only
def disconnect(request: HttpRequest, me: Member) -> HttpResponse:
    connecting.disconnect(by=me)
    messages.success(request, _("Nothing more is posted to that chat."))
    return redirect("chat", me.household_id)


def _connect(request: HttpRequest, me: Member, chat: Chat | None) -> HttpResponse:
    form = ConnectForm(posted(request), initial=_wishes(chat))
    if form.is_valid():
        if too_many := limits.refuse(request, "chat"):
            return too_many
        try:
            connecting.connect(_to_store(request, form), by=me)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("A test message has been posted."))
            return redirect("chat", me.household_id)
    return _show(request, chat, form)


def _wishes(chat: Chat | None) -> dict[str, object]:
    """Return a form's initial values. The stored secret is never among them."""
    if chat is None:
        return {"language": get_language()}
    return {name: getattr(chat, name) for name in WishesForm.base_fields}


def _to_store(request: HttpRequest, form: WishesForm) -> dict[str, object]:
    return {**form.cleaned_data, "site_url": absolute("/", request).removesuffix("/")}


def _show(request: HttpRequest, chat: Chat | None, form: WishesForm) -> HttpResponse:
    context: dict[str, object] = {
        "chat": chat,
        "form": form,
        "is_connecting": isinstance(form, ConnectForm),
    }
    if chat:
        context["is_link_only_local"] = hosts.is_only_local(writing.board_link(chat))
    return render(request, "chat/settings.html", context)
