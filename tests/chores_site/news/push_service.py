"""A push service on loopback, and the browser behind it. It shares no code with the sender."""

import json
import os
import re
import ssl
import time
from base64 import urlsafe_b64decode, urlsafe_b64encode
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import http_ece
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat


def encode(data):
    return urlsafe_b64encode(data).rstrip(b"=").decode()


def decode(text):
    return urlsafe_b64decode(text + "==")


class Browser:
    def __init__(self, endpoint):
        self.key, self.secret = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
        point = self.key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        self.subscription = {
            "endpoint": endpoint,
            "p256dh": encode(point),
            "auth": encode(self.secret),
        }


class PushService(ThreadingHTTPServer):
    """`replies` lists a status and headers for each of the next requests."""

    def __init__(self, certificate, key, site_key):
        super().__init__(("127.0.0.1", 0), _Handler)
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(certificate, key)
        self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.host, self.site_key = f"127.0.0.1:{self.server_address[1]}", site_key
        self.browsers, self.replies, self.requests, self.messages = {}, [], [], []
        self.tokens = []
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def new_browser(self):
        path = f"/send/{len(self.browsers)}"
        return self.browsers.setdefault(path, Browser(f"https://{self.host}{path}"))

    def check_signature(self, header):
        token, key = re.fullmatch(r"vapid t=(\S+), k=(\S+)", header).groups()
        signed, signature = token.rsplit(".", 1)
        pair = (int.from_bytes(half) for half in (decode(signature)[:32], decode(signature)[32:]))
        point = ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), decode(self.site_key))
        point.verify(utils.encode_dss_signature(*pair), signed.encode(), ec.ECDSA(hashes.SHA256()))
        claims = json.loads(decode(signed.split(".")[1]))
        assert (key, claims["aud"]) == (self.site_key, f"https://{self.host}")
        self.tokens.append((token, claims["sub"]))
        assert time.time() < claims["exp"] <= time.time() + 24 * 3600


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        service, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        service.requests.append(self.path)
        status, headers = service.replies.pop(0) if service.replies else (201, {})
        if status == 201:
            service.check_signature(self.headers["Authorization"])
            assert (self.headers["Content-Encoding"], len(body) <= 4096) == ("aes128gcm", True)
            assert self.headers["Urgency"] == "high"
            browser = service.browsers[self.path]
            plain = http_ece.decrypt(body, private_key=browser.key, auth_secret=browser.secret)
            service.messages.append(json.loads(plain) | {"ttl": int(self.headers["TTL"])})
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(b'{"reason":"BadJwtToken"}' if status == 403 else b"")

    def log_message(self, *parts):
        pass
