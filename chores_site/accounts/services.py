"""Changes that users make to their own accounts."""

from allauth.account.models import EmailAddress
from django.db import IntegrityError, transaction

from chores_site.accounts.models import User


def add_password(user: User, username: str, password: str) -> bool:
    """Give the user a username and a password. Return False if the name has just been taken."""
    user.username = username
    user.set_password(password)
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        return False
    return True


@transaction.atomic
def set_email(user: User, email: str) -> None:
    # allauth would go on finding the user by the address that they signed up with.
    EmailAddress.objects.filter(user=user).delete()
    user.email = email.lower()
    user.save(update_fields=["email"])


def set_language(user: User, language: str) -> None:
    user.language = language
    User.objects.filter(pk=user.pk).update(language=language)
