from django.apps import AppConfig


class RoundsConfig(AppConfig):
    name = "chores_site.rounds"

    def ready(self) -> None:
        from chores_site.households.services.changes import changed
        from chores_site.rounds.splitting.services.mending import mend

        changed.connect(mend)
