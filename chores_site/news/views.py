from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.views.replies import refused
from chores_site.news import push, queries
from chores_site.news.forms import DeviceForm, WishesForm
from chores_site.news.services import devices, telling
from chores_site.web.http import is_htmx, page, posted, posted_id

NEWS_SHOWN = 50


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
    listed = [device for device in me.devices.all() if device.is_signed_in]
    context = {"form": form, "devices": listed, "key": push.public_key()}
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


@require_POST
@access.members_only
def remove_device(request: HttpRequest, me: Member, device_id: int) -> HttpResponse:
    devices.remove(me, get_object_or_404(me.devices, pk=device_id).pk)
    messages.success(request, _("That device gets no more push messages."))
    return redirect("notifications", me.household_id)
