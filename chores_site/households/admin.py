"""For the operator. Marks are left out: they are private until a split."""

from django.contrib import admin
from django.http import HttpRequest

from chores_site.households.models import Household, Member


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
