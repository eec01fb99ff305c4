from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from chores_site.chat import addresses
from chores_site.chat.addresses import AddressError

# Keeps a secret from the browser's list of earlier entries, and from its spelling service.
AS_TYPED = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}


class WishesForm(forms.Form):
    posts_lists = forms.BooleanField(
        label=_("Post each week’s lists"), required=False, initial=True
    )
    posts_offers = forms.BooleanField(
        label=_("Post offers to anyone"), required=False, initial=True
    )
    posts_needs = forms.BooleanField(
        label=_("Post chores that need doing"), required=False, initial=True
    )
    posts_today = forms.BooleanField(label=_("Post today’s turns, every morning"), required=False)
    posts_summary = forms.BooleanField(
        label=_("Post a summary at the end of each week"), required=False
    )
    language = forms.ChoiceField(
        label=_("Language of the messages"), choices=lambda: settings.LANGUAGES
    )


class ConnectForm(WishesForm):
    secret = forms.CharField(
        label=_("Webhook address, or Telegram bot token"),
        help_text=_("Whoever has it can post to your chat, so it is not shown again."),
        max_length=500,
        widget=forms.TextInput(AS_TYPED),
    )
    telegram_chat = forms.CharField(
        label=_("Telegram chat"),
        help_text=_("Only for Telegram."),
        required=False,
        widget=forms.TextInput(AS_TYPED),
    )
    field_order = ["secret", "telegram_chat"]

    def clean_secret(self) -> str:
        secret: str = self.cleaned_data["secret"]
        try:
            addresses.read(secret)
        except AddressError as error:
            raise forms.ValidationError(str(error)) from error
        return secret

    def clean_telegram_chat(self) -> str:
        typed: str = self.cleaned_data["telegram_chat"]
        if "secret" not in self.cleaned_data:
            return typed
        if addresses.read(self.cleaned_data["secret"]).is_telegram:
            try:
                return addresses.read_telegram_chat(typed)
            except AddressError as error:
                raise forms.ValidationError(str(error)) from error
        if typed:
            raise forms.ValidationError(_("A webhook has its own chat, so leave this empty."))
        return ""
