import re
from base64 import urlsafe_b64decode
from datetime import time

from cryptography.hazmat.primitives.asymmetric import ec
from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.explanation.dates import write_day
from chores_site.news import push
from chores_site.news.services.outlets import DAYTIME

BAD_KEYS = _("This browser sent keys that cannot be used.")


class WishesForm(forms.Form):
    push_news = forms.BooleanField(
        label=_("News: splits, changes to my turns, offers and favours"), required=False
    )
    push_today = forms.BooleanField(label=_("Today’s turns"), required=False)
    push_overdue = forms.BooleanField(label=_("Overdue turns"), required=False)
    reminder_hour = forms.TypedChoiceField(
        label=_("Remind me at"),
        help_text=_("For e-mail too. The site sends nothing to phones between 22:00 and 07:00."),
        coerce=int,
        choices=lambda: [(hour, write_day(time(hour), "clock")) for hour in DAYTIME],
    )


class DeviceForm(forms.Form):
    endpoint = forms.CharField(max_length=2000)
    p256dh = forms.RegexField(r"^[\w-]{87}=?$", error_messages={"invalid": BAD_KEYS})
    auth = forms.RegexField(
        re.compile(r"^[\w-]{22}(==)?$", re.A), error_messages={"invalid": BAD_KEYS}
    )

    def clean_endpoint(self) -> str:
        if not push.known_origin(self.cleaned_data["endpoint"]):
            raise forms.ValidationError(
                _(
                    "This site does not know your browser’s push service. "
                    "Whoever runs the site can add it."
                )
            )
        return str(self.cleaned_data["endpoint"])

    def clean_p256dh(self) -> str:
        key: str = self.cleaned_data["p256dh"]
        try:
            ec.EllipticCurvePublicKey.from_encoded_point(
                ec.SECP256R1(), urlsafe_b64decode(key + "=")
            )
        except ValueError as error:
            raise forms.ValidationError(BAD_KEYS) from error
        return key
