from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "chores_site.api"

    def ready(self) -> None:
        from chores_site.api import services
        from chores_site.households.services.members import removed

        removed.connect(services.revoke_all)
