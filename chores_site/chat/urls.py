from django.urls import path

from chores_site.chat import views

urlpatterns = [
    path("h/<id:household_id>/chat/", views.settings, name="chat"),
    path("h/<id:household_id>/chat/test/", views.send_test, name="chat_test"),
    path("h/<id:household_id>/chat/disconnect/", views.disconnect, name="chat_disconnect"),
]
