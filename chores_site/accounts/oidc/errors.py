"""The errors that can end a sign-in with the provider."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class SignInError(Exception):
    """A failed sign-in. The visitor sees `sentence`, and any argument goes to the log."""

    sentence: StrOrPromise
    status: int


class UnreachableError(SignInError):
    sentence = _("%(provider)s is not answering properly. Try again later.")
    status = 503


class RejectedError(SignInError):
    sentence = _(
        "%(provider)s refused the request, or its answer could not be accepted. "
        "Whoever runs this site can find the reason in its log."
    )
    status = 403


class CancelledError(SignInError):
    sentence = _("You cancelled, or %(provider)s did not let you in.")
    status = 403


class ExpiredError(SignInError):
    sentence = _(
        "This attempt took over ten minutes, was finished already, or began in another browser. "
        "Start again."
    )
    status = 400


class TakenError(SignInError):
    sentence = _(
        "That %(provider)s account is connected to another account here. "
        "Disconnect it there first, or delete that account."
    )
    status = 409


class ClosedError(SignInError):
    sentence = _(
        "No account here is connected to that %(provider)s account, and this site takes no new "
        "sign-ups. Sign in another way or join with an invitation link, and then connect it "
        "under “You”."
    )
    status = 403
