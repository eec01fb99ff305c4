from django.urls import path

from chores_site.api import views
from chores_site.api.v1 import api

urlpatterns = [
    path("h/<id:household_id>/me/tokens/", views.tokens, name="tokens"),
    path("h/<id:household_id>/me/tokens/<id:token_id>/revoke/", views.revoke, name="revoke_token"),
    path("api/v1/", api.urls),
]
