import re
from typing import Any

from allauth.account import forms as allauth
from allauth.account.adapter import get_adapter
from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from chores_site.accounts import resets
from chores_site.accounts.models import User

USERNAME_HELP = _("One word, with no spaces. It can have letters, digits and @ . + - _")
PASSWORD_HELP = _("At least 8 characters.")


class Plain(forms.BaseForm):
    """A mixin for allauth's forms: it applies our wording and drops redundant placeholders."""

    LABELS = {
        "oldpassword": _("Current password"),
        "password2": _("New password, again"),
        "email": _("E-mail address"),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs.pop("placeholder", None)
            field.label = self.LABELS.get(name, field.label)
            field.help_text = PASSWORD_HELP if name == "password1" else ""
            if name == "username":
                field.help_text = USERNAME_HELP
            if name in ("login", "username"):
                field.widget.attrs["autocapitalize"] = "none"
            if name == "email" and not field.required:
                field.help_text = _("Optional. Used only to reset your password.")


class LoginForm(Plain, allauth.LoginForm):  # type: ignore[misc]
    pass


class SignupForm(Plain, allauth.SignupForm):  # type: ignore[misc]
    pass


class ChangePasswordForm(Plain, allauth.ChangePasswordForm):  # type: ignore[misc]
    pass


class ResetForm(Plain, allauth.ResetPasswordForm):  # type: ignore[misc]
    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()

    def save(self, request: Any, **kwargs: Any) -> str:
        resets.request_reset(self.cleaned_data["email"])
        return str(self.cleaned_data["email"])


class ResetKeyForm(Plain, allauth.ResetPasswordKeyForm):  # type: ignore[misc]
    pass


class UsernameForm(forms.Form):
    username = forms.CharField(
        label=_("Username"),
        help_text=USERNAME_HELP,
        max_length=150,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )

    def clean_username(self) -> str:
        return str(get_adapter().clean_username(self.cleaned_data["username"]))


class AddPasswordForm(UsernameForm):
    """A first password, for a guest or for a user who signs in with the provider."""

    password = forms.CharField(
        label=_("Password"),
        help_text=PASSWORD_HELP,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        if not user.is_guest:
            self.initial["username"] = user.username

    def clean_username(self) -> str:
        typed: str = self.cleaned_data["username"]
        if typed.lower() == self.user.username.lower():
            return self.user.username
        return super().clean_username()


class EnterForm(forms.Form):
    text = forms.CharField(
        label=_("Code or link"),
        max_length=1000,
        widget=forms.TextInput(
            {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}
        ),
    )

    def path(self) -> str | None:
        """Return the path of the personal, invitation, household or kitchen link in the text.

        Words around the link are ignored. Return None if the text has no such link.
        """
        found = re.search(r"/(link|join|now|kitchen)/[\w-]+", self.cleaned_data["text"], re.ASCII)
        return f"{found[0]}/" if found else None


class ConfirmPasswordForm(forms.Form):
    """A form that asks for the user's password, if they have one, before a serious change."""

    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        if not user.has_usable_password():
            del self.fields["password"]

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))


class EmailForm(ConfirmPasswordForm):
    email = forms.EmailField(
        label=_("E-mail address"),
        help_text=_("Used only to reset your password. Leave it empty to remove it."),
        required=False,
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )
    field_order = ["email", "password"]
