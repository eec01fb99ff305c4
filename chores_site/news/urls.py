from django.urls import include, path

from chores_site.news import views

in_household = [
    path("news/", views.news, name="news"),
    path("me/notifications/", views.notifications, name="notifications"),
    path("me/welcome/", views.answer_welcome, name="answer_welcome"),
    path("me/devices/", views.add_device, name="add_device"),
    path("me/topic/", views.make_topic, name="make_topic"),
    path("me/devices/<id:device_id>/remove/", views.remove_device, name="remove_device"),
]

urlpatterns = [
    path("h/<id:household_id>/", include(in_household)),
    path("devices/renew/", views.renew_device, name="renew_device"),
]
