from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.urls import include, path
from django.views.decorators.http import require_safe

from allocator.quick import views as quick
from chores_site.accounts.limits import LIMITS, limited
from chores_site.accounts.sessions import invited
from chores_site.front import views
from chores_site.hosting.gate import too_large
from chores_site.households.views.founding import found_from_quick
from chores_site.web.heavy import heavy

# The operator signs in through the same rate-limited page as everybody else.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

handler500 = views.server_error
urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("too-large/", require_safe(too_large), name="too_large"),
    path("manifest.webmanifest", views.manifest, name="manifest"),
    path("worker.js", views.worker, name="worker"),
    path("quick/", invited(limited("quick")(heavy(quick.quick))), {"limits": LIMITS}, name="quick"),
    path(
        "quick/keep/",
        invited(limited("keep")(heavy(quick.keep))),
        {"limits": LIMITS},
        name="quick_keep",
    ),
    path("quick/household/", invited(found_from_quick), name="quick_household"),
    path("quick/<slug:token>/", limited("kept", count_visits=True)(quick.kept), name="quick_kept"),
    path("", include("chores_site.households.urls")),
    path("", include("chores_site.news.urls")),
    path("", include("chores_site.rounds.urls")),
    path("", include("chores_site.chat.urls")),
    path("", include("chores_site.accounts.urls")),
    path("", include("chores_site.api.urls")),
    path("admin/", admin.site.urls),
]
