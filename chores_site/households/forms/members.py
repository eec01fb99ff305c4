from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from allocator.names import MAX_PERSON_NAME
from chores_site.households.forms.fields import EditForm, NameField, RateField
from chores_site.households.models import Member


class JoinForm(forms.Form):
    name = NameField(label=_("Your name"), max_length=MAX_PERSON_NAME)


class AddMemberForm(forms.Form):
    name = NameField(label=_("Name"), max_length=MAX_PERSON_NAME)
    share_percent = forms.TypedChoiceField(
        label=_("Share of the work"),
        help_text=_("A child or a part-time resident may carry less."),
        choices=Member._meta.get_field("share_percent").choices or [],
        coerce=int,
        required=False,
    )

    def clean_share_percent(self) -> int:
        return int(self.cleaned_data["share_percent"] or 100)


class MemberForm(EditForm, AddMemberForm):
    is_admin = forms.BooleanField(
        label=_("Admin: may change chores and members, and split"), required=False
    )


class ProfileForm(JoinForm):
    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    wants_email = forms.BooleanField(
        label=_("E-mail me my news, and a reminder on days when I have turns"), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not settings.EMAIL_ENABLED:
            del self.fields["email"], self.fields["wants_email"]

    def clean_wants_email(self) -> bool:
        wanted: bool = self.cleaned_data["wants_email"]
        if wanted and self.cleaned_data.get("email") == "":
            self.add_error("email", _("Give an address for the e-mails to go to."))
        return wanted


class RateForm(forms.Form):
    rate = RateField(required=False)
