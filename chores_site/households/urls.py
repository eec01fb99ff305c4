from django.urls import include, path

from chores_site.households.views import (
    account,
    chores,
    founding,
    importing,
    joining,
    marks,
    members,
    settings,
    suggestions,
    times,
)

household = [
    path("marks/", marks.mark_list, name="marks"),
    path("marks/together/", marks.mark_together, name="marks_together"),
    path("members/<id:member_id>/marks/", marks.mark_list, name="marks_for"),
    path("members/<id:member_id>/marks/<id:chore_id>/", marks.mark_one, name="mark"),
    path("members/<id:member_id>/rate/", marks.rate, name="rate"),
    path("members/new/", members.add, name="add_member"),
    path("members/<id:member_id>/", members.edit, name="member"),
    path("members/<id:member_id>/chores/", members.helper_chores, name="helper_chores"),
    path("members/<id:member_id>/remove/", members.remove, name="remove_member"),
    path("members/<id:member_id>/link/", members.issue_link, name="member_link"),
    path("members/<id:member_id>/recognise/", members.recognise, name="recognise"),
    path("members/<id:member_id>/no-device/", members.no_device, name="no_device"),
    path("me/", members.profile, name="profile"),
    path("invitation/", members.invitation, name="invitation"),
    path("chores/", chores.chore_list, name="chores"),
    path("chores/starters/", chores.add_starters, name="add_starters"),
    path("suggest/", suggestions.suggest, name="suggest"),
    path("suggestions/<id:suggestion_id>/", suggestions.answer, name="suggestion"),
    path("chores/times/", times.edit, name="times"),
    path("chores/import/", importing.import_sheet, name="import"),
    path("chores/<id:chore_id>/", chores.edit, name="chore"),
    path("chores/<id:chore_id>/remove/", chores.remove, name="remove_chore"),
    path("chores/<id:chore_id>/restore/", chores.restore, name="restore_chore"),
    path("settings/", settings.settings, name="settings"),
    path("delete/", settings.delete, name="delete_household"),
]

urlpatterns = [
    path("h/<id:household_id>/", include(household)),
    path("h/new/", founding.found, name="found"),
    path("join/<slug:token>/", joining.join, name="join"),
    path("confirm/<str:token>/", members.confirm_mail, name="confirm_mail"),
    path("accounts/", account.account, name="account"),
    path("accounts/delete/", account.delete, name="delete_account"),
]
