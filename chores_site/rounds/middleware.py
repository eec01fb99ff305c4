"""The step at the end of a request that repairs the rounds, if a service has asked for that."""

import logging

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from chores_site.households import repairs
from chores_site.households.models import Chore, Member
from chores_site.rounds.splitting import wording
from chores_site.rounds.splitting.foresight import foresee
from chores_site.rounds.splitting.services import repairing
from chores_site.web.http import is_htmx
from chores_site.web.middleware import Handler

logger = logging.getLogger(__name__)

# The element in templates/base.html that the notice replaces.
PLACEHOLDER = b'<div id="changes" hidden></div>'


def repair_after_changes(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with repairs.collecting() as asked:
            response = handle(request)
        for household_id, subjects in asked.items():
            me = _reader(request, household_id)
            try:
                outcome = repairing.repair_if_asked(household_id, by=me)
                if me:
                    for subject in subjects:
                        if isinstance(subject, Chore):
                            outcome.unmet += foresee(subject)
            except Exception:
                # The change itself is saved, and the periodic work tries again.
                logger.exception("Could not repair household %d", household_id)
                continue
            if me is None:
                continue
            sentences = wording.describe_outcome(outcome, subjects, me.household)
            if sentences:
                _show(request, response, " ".join(sentences))
        return response

    return middleware


def _reader(request: HttpRequest, household_id: int) -> Member | None:
    """Return the member who sees the reply. A program, a kitchen screen and a leaver see none."""
    me: Member | None = getattr(request, "member", None)
    if me and me.household.current_members().filter(pk=me.pk, household=household_id).exists():
        return me
    return None


def _show(request: HttpRequest, response: HttpResponse, text: str) -> None:
    """Put the text into this reply, or else onto the next page."""
    is_html = response.status_code == 200 and response["Content-Type"].startswith("text/html")
    if not is_html:
        messages.info(request, text)
        return
    notice = render_to_string("parts/changes.html", {"text": text, "floats": is_htmx(request)})
    if PLACEHOLDER in response.content:
        response.content = response.content.replace(PLACEHOLDER, notice.encode())
    else:
        response.content += notice.encode()
