from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refused
from chores_site.news import ntfy, queries, vapid
from chores_site.news.forms import DeviceForm, WishesForm
from chores_site.news.models import Device
from chores_site.news.services import devices, telling, welcome
from chores_site.web.http import is_htmx, page, posted, posted_id

NEWS_SHOWN = 50
# The page and the place on it to which each answer to the offer of reminders leads.
WAYS = {
    "push": ("notifications", "#push"),
    "mail": ("profile", "#id_email"),
    "calendar": ("links", "#calendar"),
    "not_now": ("household", ""),
}


@page
@access.members_only
def news(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "POST":
        telling.mark_read(me, posted_id(request, "seen") or 0)
        if is_htmx(request):
            return HttpResponse(status=204)
        return redirect("my_turns", me.household_id)
    context = {
        "items": me.news.readable().select_related("event")[:NEWS_SHOWN],
        "unread": list(queries.unread(me)),
    }
    return render(request, "news/news.html", context)


@page
@access.members_only
def notifications(request: HttpRequest, me: Member) -> HttpResponse:
    form = WishesForm(posted(request), initial=dict(vars(me)))
    if form.is_valid():
        telling.set_wishes(me, form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect("notifications", me.household_id)
    working = [device for device in me.devices.all() if device.works]
    topic = next((device for device in working if device.channel == Device.Channel.NTFY), None)
    context = {
        "form": form,
        "devices": [device for device in working if device != topic],
        "key": vapid.public_key(),
        "ntfy_server": settings.NTFY_URL,
        "topic": topic,
        "topic_links": topic and ntfy.links(topic),
    }
    return render(request, "news/notifications.html", context)


@require_POST
@access.members_only
def add_device(request: HttpRequest, me: Member) -> HttpResponse:
    form = DeviceForm(request.POST)
    if not form.is_valid():
        return refused(request, str(next(iter(form.errors.values()))[0]), status=400)
    devices.subscribe(request, me, **form.cleaned_data)
    messages.success(request, _("Push messages are on for this device."))
    return redirect("notifications", me.household_id)


@page
@login_required
def renew_device(request: HttpRequest) -> HttpResponse:
    """Renew a browser's subscription for the service worker.

    A GET returns the CSRF token and the key, as the worker has no page to take them from.
    """
    if request.method != "POST":
        return JsonResponse({"csrfmiddlewaretoken": get_token(request), "key": vapid.public_key()})
    form = DeviceForm(request.POST)
    if not form.is_valid():
        return HttpResponse(status=400)
    devices.renew_this_browser(request, **form.cleaned_data)
    return HttpResponse(status=204)


@require_POST
@access.members_only
def make_topic(request: HttpRequest, me: Member) -> HttpResponse:
    if settings.NTFY_URL:
        devices.make_topic(me)
    return redirect("notifications", me.household_id)


@require_POST
@access.members_only
def remove_device(request: HttpRequest, me: Member, device_id: int) -> HttpResponse:
    devices.remove(me, get_object_or_404(me.devices, pk=device_id).pk)
    messages.success(request, _("That device gets no more push messages."))
    return redirect("notifications", me.household_id)


@require_POST
@access.members_only
def answer_welcome(request: HttpRequest, me: Member) -> HttpResponse:
    way = request.POST.get("way", "")
    if way not in WAYS:
        return refused(request, _("Choose one of the answers."), status=400)
    welcome.note_answer(me)
    if way == "not_now":
        messages.info(request, _("You can turn reminders on later, under “You”."))
    name, place = WAYS[way]
    return redirect(reverse(name, args=[me.household_id]) + place)
