from typing import Any, cast

from django import forms
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator.names import MAX_PERSON_NAME
from chores_site.households.forms.fields import EditForm, NameField, RateField
from chores_site.households.models import Member
from chores_site.households.models.members import SHARES
from chores_site.households.shares import WeeklyWork


class JoinForm(forms.Form):
    name = NameField(label=_("Your name"), max_length=MAX_PERSON_NAME)


class AddMemberForm(forms.Form):
    name = NameField(label=_("Name"), max_length=MAX_PERSON_NAME)
    share_percent = forms.TypedChoiceField(
        label=_("How do they take part?"),
        help_text=_("You can change this later, to any share."),
        choices=[(share, share) for share in SHARES],
        coerce=int,
        empty_value=100,  # type: ignore[arg-type]
        initial=0,
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["share_percent"].widget.choices = [
            (0, _("As a helper, with only the chores that you choose for them")),
            (50, _("With half a share of the split")),
            (100, _("With a full share of the split")),
        ]


class MemberForm(EditForm, forms.Form):
    name = NameField(label=_("Name"), max_length=MAX_PERSON_NAME)
    share_percent = forms.TypedChoiceField(
        label=_("Share of the work"),
        help_text=_(
            "Shares count in proportion. For 60 to 40, give one member 60, and the other 40."
        ),
        coerce=int,
        empty_value=100,  # type: ignore[arg-type]
        required=False,
    )
    is_admin = forms.BooleanField(
        label=_("Admin: may change chores and members, and split"), required=False
    )

    def __init__(self, member: Member, data: Any) -> None:
        super().__init__(data, initial=dict(vars(member)))
        work = WeeklyWork(member.household, list(member.household.current_members()))
        field = cast(forms.ChoiceField, self.fields["share_percent"])
        field.choices = [(share, _name_share(share, work, member)) for share in SHARES]


def _name_share(share: int, work: WeeklyWork, member: Member) -> str:
    if share == 0:
        return gettext("A helper, with no share")
    name = gettext("%(percent)s%% share") % {"percent": share}
    if share == 100:
        name = gettext("A full share")
    if amount := work.describe(member, share):
        return f"{name}: {amount}"
    return name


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
