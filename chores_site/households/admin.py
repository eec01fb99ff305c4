"""The operator's admin pages. Marks are left out, since they are private until a split."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from chores_site.accounts.models import User
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household, Member
from chores_site.households.services import households


class MemberInline(admin.TabularInline[Member, Household]):
    model = Member
    fields = ["name", "user", "is_admin", "removed_at"]
    readonly_fields = ["name", "user", "removed_at"]
    can_delete = False
    max_num = 0


@admin.register(Household)
class HouseholdAdmin(admin.ModelAdmin[Household]):
    list_display = ["name", "time_zone", "auto_start", "created_at"]
    search_fields = ["name", "members__user__username"]
    fields = ["name", "auto_start", "time_zone"]
    readonly_fields = ["time_zone"]
    inlines = [MemberInline]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Household, form: Any, change: bool) -> None:
        """Save only the changed fields, as the site maintains the others.

        Ask for a visit too, since a round may be due at once.
        """
        obj.next_visit_at = timezone.now()
        obj.save(update_fields=[*form.changed_data, "next_visit_at"])

    def delete_model(self, request: HttpRequest, obj: Household) -> None:
        households.erase(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Household]) -> None:
        for household in queryset:
            households.erase(household)


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    """Deletes an account as its own user would, so that no household is stranded."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Try the deletion and roll it back, so that the confirmation page can name obstacles."""
        *found, protected = super().get_deleted_objects(objs, request)
        with transaction.atomic():
            try:
                self.delete_queryset(request, objs)
            except RefusedError as refusal:
                protected = [*protected, str(refusal)]
            transaction.set_rollback(True)
        return (*found, protected)

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        households.delete_account(obj)

    def delete_queryset(self, request: HttpRequest, queryset: Iterable[User]) -> None:
        for user in queryset:
            households.delete_account(user)
