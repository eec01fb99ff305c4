"""A small SMTP server on loopback that can be told to misbehave."""

from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

HANG_UP = ""


class MailServer(ThreadingTCPServer):
    """`faults` lists (step, reply) pairs, each used once. "." is the step that ends a mail."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session, bind_and_activate=False)
        # With a port but not yet listening, it is down.
        self.server_bind()
        self.port = self.server_address[1]
        self.faults, self.mails, self._thread = [], [], None

    def start(self):
        self.server_activate()
        self._thread = Thread(target=self.serve_forever, args=[0.01])
        self._thread.start()

    def stop(self):
        if self._thread:
            self.shutdown()
        self.server_close()

    @property
    def recipients(self):
        return [mail["To"] for mail in self.mails]


class _Session(StreamRequestHandler):
    def handle(self):
        step, faults = "greeting", self.server.faults
        while step:
            reply = {"greeting": "220", "DATA": "354", "QUIT": "221"}.get(step, "250")
            if faults and faults[0][0] == step:
                reply = faults.pop(0)[1]
            if step == "." and reply in ("250", HANG_UP):
                self.server.mails.append(message_from_bytes(self.data, policy=policy.default))
            if reply == HANG_UP:
                return
            self.wfile.write(f"{reply} Noted\r\n".encode())
            if reply == "354":
                step, self.data = ".", b"".join(iter(self.rfile.readline, b".\r\n"))
            else:
                step = self.rfile.readline()[:4].decode().upper()
