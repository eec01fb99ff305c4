from django.apps import AppConfig
from django.db.models.signals import post_save


class ChatConfig(AppConfig):
    name = "chores_site.chat"

    def ready(self) -> None:
        from chores_site.chat.services import queueing

        post_save.connect(queueing.look_after_split, sender="rounds.Version")
