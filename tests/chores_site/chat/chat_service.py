"""Discord, Slack, Telegram and a Mattermost, as one mock on loopback."""

import json
import ssl
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from typing import NamedTuple

TOKEN = "k3yOfTheChat0123456789abcdefghijkLM"
# What an admin enters for each.
ENTERED = {
    "discord": {"secret": f"https://discord.com/api/webhooks/42/{TOKEN}"},
    "slack": {"secret": f"https://hooks.slack.com/services/T01/B02/{TOKEN}"},
    "telegram": {"secret": f"42:{TOKEN}", "telegram_chat": "-77"},
    "mattermost": {"secret": f"https://chat.example.org/hooks/{TOKEN}"},
}
# The most characters that each host takes in one message.
LIMITS = {
    "discord.com": 2000,
    "hooks.slack.com": 4000,
    "api.telegram.org": 4096,
    "chat.example.org": 4000,
}


class Request(NamedTuple):
    url: str
    fields: dict

    @property
    def text(self):
        return self.fields.get("content") or self.fields["text"]


class ChatService(ThreadingHTTPServer):
    def __init__(self, certificate, key):
        super().__init__(("127.0.0.1", 0), _Handler)
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(certificate, key)
        self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.replies, self.requests, self.accepted = [], [], []
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def answer_next(self, status, body="", headers=None):
        text = body if isinstance(body, str) else json.dumps(body)
        self.replies.append((status, text, headers or {}))

    def take(self):
        """Return the texts that have been accepted since the last call."""
        texts, self.accepted = self.accepted, []
        return texts


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        service, host = self.server, self.headers["Host"]
        fields = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        request = Request(f"https://{host}{self.path}", fields)
        service.requests.append(request)
        if service.replies:
            status, body, headers = service.replies.pop(0)
        elif len(request.text.encode("utf-16-le")) // 2 > LIMITS[host]:
            status, body, headers = 400, "too long", {}
        else:
            status, body, headers = 200, "ok", {}
            service.accepted.append(request.text)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *parts):
        pass
