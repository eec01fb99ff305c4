"""A real OpenID Connect provider on loopback, which checks the client's secret and redirect URI."""

import re
import socket
from contextlib import contextmanager
from threading import Thread

import flask
import oidc_provider_mock
import requests
from werkzeug.serving import make_server

from chores_site.hosting.environment import Oidc

NAME = "Home ID"


class Provider:
    def __init__(self):
        app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
        app.after_request(self._alter_reply)
        app.after_request(_without_links)
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        # For a path, a function that takes its JSON and returns what to answer instead.
        self.faults = {}

    def register(self, site_url, **options):
        """Register a site as a client, and return its setting."""
        wanted = {"redirect_uris": [f"{site_url}/accounts/oidc/callback/"]} | options
        client = requests.post(f"{self.url}/oauth2/clients", json=wanted).json()
        return Oidc(self.url, client["client_id"], client["client_secret"], NAME)

    def add_user(self, subject, **claims):
        requests.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def _alter_reply(self, reply):
        if fault := self.faults.get(flask.request.path):
            return flask.make_response(fault(reply.json))
        return reply


def _without_links(reply):
    """Keep browsers from asking for the page's style sheet, on the internet, or for an icon."""
    if reply.mimetype == "text/html":
        reply.set_data(
            re.sub(r"<link[^>]*>", '<link rel="icon" href="data:,">', reply.get_data(as_text=True))
        )
    return reply


@contextmanager
def running_provider():
    provider = Provider()
    thread = Thread(target=provider.server.serve_forever, kwargs={"poll_interval": 0.01})
    thread.start()
    try:
        yield provider
    finally:
        provider.server.shutdown()
        thread.join()


@contextmanager
def provider_that_is_down():
    """Yield a setting whose port is ours, with nothing listening on it."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield Oidc(f"http://127.0.0.1:{unused.getsockname()[1]}", "chores", "secret", NAME)


def address_in(leaving):
    """Return the address to which one of the site's pages sends the browser on."""
    return leaving["Refresh"].removeprefix("0; url=")


def answer_for(leaving, subject):
    """Sign in at the provider, and return the address to which it sends the browser back."""
    reply = requests.post(address_in(leaving), {"sub": subject}, allow_redirects=False)
    return reply.headers["Location"]
