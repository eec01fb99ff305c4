from django.test import Client


def sign_in(username, password):
    return Client().post("/accounts/login/", {"login": username, "password": password})
