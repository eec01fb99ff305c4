"""Settings. What an operator may change comes from the environment; see docs/hosting.md."""

from pathlib import Path

import django_stubs_ext
from csp.constants import NONE, SELF

from chores_site.hosting import environment, folder, hosts, logs
from chores_site.hosting.environment import variable

# Lets annotations such as ModelForm[Household] run.
django_stubs_ext.monkeypatch()

PACKAGE_DIR = Path(__file__).resolve().parent
# An installed package carries its templates and static files; a checkout has them one level up.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = folder.locate(variable("FAIRCHORES_DATA_DIR"), PACKAGE_DIR)

_site = environment.site(variable("FAIRCHORES_URL"))
SITE_URL = _site.url
# The address that links use when there is neither a SITE_URL nor a request.
LOCAL_URL = folder.last_address(DATA_DIR)
TRUSTED_PROXIES = environment.proxies(variable("FAIRCHORES_PROXY"), _site)
DATABASES = {"default": environment.database(variable("DATABASE_URL"), DATA_DIR / folder.DATABASE)}
EMAIL_ENABLED = bool(variable("EMAIL_URL"))
globals().update(environment.email(variable("EMAIL_URL"), _site))
SIGNUP_OPEN = environment.signup_is_open(variable("FAIRCHORES_SIGNUP"))
PUSH_HOSTS = environment.push_hosts(variable("FAIRCHORES_PUSH_HOSTS"))
CHAT_HOSTS = environment.listed_hosts("FAIRCHORES_CHAT_HOSTS", variable("FAIRCHORES_CHAT_HOSTS"))
# Phones subscribe at NTFY_URL. The site sends there too, unless there is an NTFY_INNER_URL.
NTFY_URL, NTFY_INNER_URL, NTFY_TOKEN = environment.ntfy(
    variable("FAIRCHORES_NTFY_URL"),
    variable("FAIRCHORES_NTFY_TOKEN"),
    variable("FAIRCHORES_NTFY_PUBLIC_URL"),
)
OIDC = environment.oidc(
    variable("FAIRCHORES_OIDC_URL"),
    variable("FAIRCHORES_OIDC_CLIENT_ID"),
    variable("FAIRCHORES_OIDC_CLIENT_SECRET"),
    variable("FAIRCHORES_OIDC_NAME"),
)
# The key is read last, so that a wrong setting leaves no new data folder behind.
SECRET_KEY = folder.secret_key(DATA_DIR)

DEBUG = False
LOGGING = logs.CONFIG
ALLOWED_HOSTS = hosts.allowed(_site, sends_mail=EMAIL_ENABLED)
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _site.https
SECURE_SSL_HOST = SITE_URL.removeprefix("https://") if _site.https else None
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if _site.https else 0
# HSTS for subdomains, and preloading, bind other sites too: that is for the domain's owner to add.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
# Over plain HTTP, browsers ignore this header and complain of it in the console.
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if _site.https else None

INSTALLED_APPS = [
    "chores_site.hosting.apps.SiteConfig",
    "chores_site.outbox",
    "chores_site.accounts",
    "chores_site.households",
    "chores_site.news",
    "chores_site.rounds",
    "chores_site.chat",
    "chores_site.api",
    "allocator",
    "allauth",
    "allauth.account",
    # Installed even with no provider, so that every site has these tables and keeps connections.
    "allauth.socialaccount",
    "django_htmx",
    "template_partials",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
]
MIDDLEWARE = [
    "chores_site.hosting.gate.gate",
    "django.middleware.security.SecurityMiddleware",
    "chores_site.hosting.delivery.Compression",
    "chores_site.hosting.delivery.StaticFiles",
    "csp.middleware.CSPMiddleware",
    "chores_site.hosting.watching.refuse_once_lost",
    "chores_site.web.middleware.Sessions",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "chores_site.accounts.languages.in_their_language",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "chores_site.web.middleware.whole_page_redirects",
    "chores_site.web.middleware.private_pages",
    "chores_site.rounds.middleware.repair_after_changes",
    "chores_site.api.errors.json_errors",
]
ROOT_URLCONF = "chores_site.urls"
WSGI_APPLICATION = "chores_site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "template_partials.templatetags.partials",
                "chores_site.front.tags",
            ],
        },
    }
]
FORM_RENDERER = "chores_site.web.http.FormRenderer"

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {
    # This cache holds the sign-in limits, so all processes have to share it.
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    # This cache holds rendered splits. They never change, so each process can have its own copy.
    "template_fragments": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 200},
    },
}

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "chores_site.hosting.delivery.FingerprintedStorage"},
}
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 60 * 60

# The function that sends each kind of message.
OUTBOX_CHANNELS = {
    "mail": "chores_site.outbox.mail.send",
    "reset": "chores_site.accounts.resets.send",
    "push": "chores_site.news.push.send",
    "ntfy": "chores_site.news.ntfy.send",
    "chat": "chores_site.chat.services.sending.send",
}
# The function that puts each kind of letter into words, just before it is sent.
OUTBOX_WRITERS = {
    "news": "chores_site.rounds.daily.letters.write_news",
    "reminder": "chores_site.rounds.daily.letters.write_reminder",
    "timed": "chores_site.rounds.daily.letters.write_timed_reminder",
    "chat": "chores_site.chat.writing.write_post",
}
# The functions that the periodic work calls, in this order, to queue the messages that are due.
OUTBOX_SOURCES = [
    "chores_site.news.services.outlets.pass_on_news",
    "chores_site.rounds.daily.services.reminders.queue_due",
    "chores_site.chat.services.queueing.queue_due",
]
# Whether a message that somebody is waiting for goes from a thread, ahead of the periodic work.
OUTBOX_HURRIES = True

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
# A guest has nothing but the cookie to get back in with.
SESSION_COOKIE_AGE = 365 * 24 * 60 * 60

ACCOUNT_ADAPTER = "chores_site.accounts.adapter.AccountAdapter"
ACCOUNT_SIGNUP_FIELDS = ["username*", *(["email"] if EMAIL_ENABLED else []), "password1*"]
# Addresses are not verified, so claiming one must neither block its owner nor reveal them.
ACCOUNT_UNIQUE_EMAIL = False
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
# The limits per IP address leave room for a full household behind one router.
ACCOUNT_RATE_LIMITS = {
    "signup": "60/h/ip",
    "login": "120/10m/ip",
    "login_failed": "60/10m/ip,10/10m/key",
    "reset_password": "30/h/ip,5/h/key",
}
# Seconds to wait for the OpenID Connect provider.
SOCIALACCOUNT_REQUESTS_TIMEOUT = 5

CSRF_FAILURE_VIEW = "chores_site.front.views.csrf_failure"
# "no-referrer" would make browsers send "Origin: null", which fails the CSRF check.
SECURE_REFERRER_POLICY = "same-origin"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
        "object-src": [NONE],
    }
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
# An import's preview posts the file back in base64.
DATA_UPLOAD_MAX_MEMORY_SIZE = 4 * 1024 * 1024
# This is far above any page's own limit, so that a wrong file gets that page's error message.
MAX_REQUEST_BYTES = 32 * 1024 * 1024

LANGUAGE_CODE = "en-gb"
# Each language is listed by its own name. A browser that asks for another English gets the first.
LANGUAGES = [
    ("en-gb", "English (UK)"),
    ("en-us", "English (US)"),
    ("de", "Deutsch"),
    ("fr", "Français"),
    ("es", "Español"),
]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
LANGUAGE_COOKIE_AGE = SESSION_COOKIE_AGE
LANGUAGE_COOKIE_HTTPONLY = True
LANGUAGE_COOKIE_SAMESITE = "Lax"
LANGUAGE_COOKIE_SECURE = _site.https
TIME_ZONE = "UTC"
