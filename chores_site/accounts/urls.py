from allauth.account import views as allauth
from django.urls import path, re_path

from chores_site.accounts import forms, languages, views
from chores_site.accounts.oidc import views as oidc
from chores_site.accounts.views import needs_email

urlpatterns = [
    path(
        "accounts/signup/",
        allauth.SignupView.as_view(form_class=forms.SignupForm),
        name="account_signup",
    ),
    path(
        "accounts/login/",
        allauth.LoginView.as_view(form_class=forms.LoginForm),
        name="account_login",
    ),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path(
        "accounts/password/change/",
        allauth.PasswordChangeView.as_view(form_class=forms.ChangePasswordForm),
        name="account_change_password",
    ),
    path("accounts/password/set/", views.add_password, name="account_set_password"),
    path(
        "accounts/password/reset/",
        needs_email(allauth.PasswordResetView.as_view(form_class=forms.ResetForm)),
        name="account_reset_password",
    ),
    path(
        "accounts/password/reset/done/",
        needs_email(allauth.password_reset_done),
        name="account_reset_password_done",
    ),
    path(
        "accounts/password/reset/key/done/",
        needs_email(allauth.password_reset_from_key_done),
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^accounts/password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>[-\w]+)/$",
        needs_email(allauth.PasswordResetFromKeyView.as_view(form_class=forms.ResetKeyForm)),
        name="account_reset_password_from_key",
    ),
    path("accounts/email/", views.email, name="account_email"),
    path("accounts/link/", views.new_link, name="new_link"),
    path("accounts/code/", views.new_code, name="new_code"),
    path("accounts/enter/", views.enter, name="enter"),
    path("accounts/oidc/", oidc.sign_in, name="oidc_sign_in"),
    # Operators register this address with their provider, so it must not change.
    path("accounts/oidc/callback/", oidc.callback, name="oidc_callback"),
    path("accounts/oidc/signup/", oidc.sign_up, name="oidc_sign_up"),
    path("accounts/oidc/connect/", oidc.connect, name="oidc_connect"),
    path("accounts/oidc/disconnect/", oidc.disconnect, name="oidc_disconnect"),
    path("language/", languages.choose, name="language"),
    path("link/<slug:token>/", views.personal_link, name="personal_link"),
]
