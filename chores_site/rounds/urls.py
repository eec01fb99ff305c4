from django.urls import URLPattern, URLResolver, include, path

from chores_site.rounds.balance import views as balance
from chores_site.rounds.daily.views import (
    board,
    kitchen,
    quiet,
    reminding,
    sheet,
    swaps,
    turns,
    work,
)
from chores_site.rounds.progress import views as progress
from chores_site.rounds.sharing.views import exports, links
from chores_site.rounds.splitting.views import absences, adjusting, household, results, splitting

in_round = [
    path("", results.result, name="round"),
    path("versions/<id:number>/", results.result, name="version"),
    path("split/", splitting.split, name="resplit"),
    path("adjust/", adjusting.adjust, name="adjust"),
    path("restore/", adjusting.restore, name="restore"),
    path("link/", links.change_share_link, name="share_link"),
    path("board/", board.board, name="round_board"),
    path("print/", board.print_view, name="print"),
    path("text/", exports.round_text, name="round_text"),
    path("turns.<slug:extension>", exports.round_sheet, name="round_sheet"),
]

in_household: list[URLPattern | URLResolver] = [
    path("", household.household, name="household"),
    path("split/", results.nearest, name="nearest_split"),
    path("rounds/", results.history, name="history"),
    path("rounds/new/", splitting.split, name="split"),
    path("rounds/next/", splitting.start_next, name="start_next"),
    path("rounds/<id:round_id>/", include(in_round)),
    path("board/", board.board, name="board"),
    path("turns/", turns.my_turns, name="my_turns"),
    path("turns/happened/", turns.happened, name="happened"),
    path("turns/offline/", turns.offline, name="offline"),
    path("members/<id:member_id>/turns/", turns.my_turns, name="turns_of"),
    path("members/<id:member_id>/ticking/", quiet.answer, name="ticking"),
    path("turns/<id:turn_id>/tick/", turns.tick, name="tick"),
    path("turns/<id:turn_id>/offer/", sheet.turn_sheet, name="turn_sheet"),
    path("turns/<id:turn_id>/every-week/", sheet.every_week, name="every_week"),
    path("turns/<id:turn_id>/remind/", reminding.remind, name="remind"),
    path("members/<id:member_id>/remind/", reminding.remind_of_list, name="remind_of_list"),
    path("swaps/<id:swap_id>/", swaps.answer, name="answer"),
    path("progress/", progress.show, name="progress"),
    # Its earlier address, which bookmarks and stored news have.
    path("balance/", progress.show, name="balance"),
    path("balance/even/", balance.call_even, name="call_even"),
    path("balance/<id:entry_id>/", balance.change_entry, name="entry"),
    path("chores/<id:chore_id>/done/", balance.did_extra, name="did_extra"),
    path("chores/<id:chore_id>/needed/", work.needed, name="needed"),
    path("work/", work.other_work, name="other_work"),
    path("away/", absences.away, name="away"),
    path("members/<id:member_id>/busy/", absences.set_busy_days, name="busy_days"),
    path("away/<id:absence_id>/", absences.edit, name="edit_absence"),
    path("away/<id:absence_id>/remove/", absences.remove, name="remove_absence"),
    path("links/", links.all_links, name="links"),
    path("link/", links.change_household_link, name="household_link"),
    path("kitchen-link/", links.change_kitchen_link, name="kitchen_link"),
    path("me/calendar/", links.change_calendar_link, name="calendar_link"),
    path("members/<id:member_id>/calendar/", links.change_calendar_link, name="calendar_link_for"),
    path("me/data.json", exports.my_data, name="my_data"),
    path("data.json", exports.household_data, name="household_data"),
    path("chores.<slug:extension>", exports.chore_sheet, name="chore_sheet"),
]

urlpatterns = [
    path("h/<id:household_id>/", include(in_household)),
    path("s/<slug:token>/", links.share, name="share"),
    path("now/<slug:token>/", links.current, name="current"),
    path("kitchen/<slug:token>/", kitchen.kitchen, name="kitchen"),
    path("kitchen/<slug:token>/<id:turn_id>/", kitchen.tick, name="kitchen_tick"),
    path("kitchen/<slug:token>/chores/<id:chore_id>/", kitchen.did_extra, name="kitchen_extra"),
    path("calendar/<slug:token>.ics", links.calendar, name="calendar"),
    path("stop/<str:token>/", links.stop_mail, name="stop_mail"),
]
