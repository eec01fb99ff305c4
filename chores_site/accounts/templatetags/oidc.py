from django import template
from django.conf import settings

register = template.Library()


@register.simple_tag
def provider_name() -> str:
    """Return the OpenID Connect provider's name, or an empty string if the site has none."""
    if settings.OIDC is None:
        return ""
    return settings.OIDC.name
