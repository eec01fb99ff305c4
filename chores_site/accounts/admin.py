"""Takes allauth's tables out of Django's admin, where a provider could be entered to no effect."""

# Importing the module registers its models, which has to come first.
import allauth.socialaccount.admin  # noqa: F401
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from django.contrib import admin

admin.site.unregister([SocialAccount, SocialApp, SocialToken])
