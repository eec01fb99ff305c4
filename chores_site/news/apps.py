from django.apps import AppConfig


class NewsConfig(AppConfig):
    name = "chores_site.news"

    def ready(self) -> None:
        from allauth.account.signals import password_changed
        from django.contrib.auth.signals import user_logged_out

        from chores_site.accounts.sessions import stayed_signed_in
        from chores_site.households.models.events import recorded
        from chores_site.households.services.members import removed
        from chores_site.news.services import devices, telling, welcome

        recorded.connect(telling.tell_event)
        removed.connect(welcome.forget_answer)
        user_logged_out.connect(devices.forget_this_browser)
        for signal in (stayed_signed_in, password_changed):
            signal.connect(devices.keep_this_browser)
