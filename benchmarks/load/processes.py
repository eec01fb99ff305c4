"""A real site on loopback, with a folder of its own. The hosting tests use this too."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120

_SITE_VARIABLES = ("FAIRCHORES_", "DATABASE_URL", "EMAIL_URL", "DJANGO_", "PYTHONPATH")


@dataclass
class Server:
    process: "subprocess.Popen[bytes]"
    log_file: Path
    port: int = 0

    @property
    def log(self) -> str:
        return self.log_file.read_text()

    def wait_until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Gave up on {self.process.args!r}, which said:\n{self.log}")
            time.sleep(0.02)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextmanager
def running(command: Sequence[object], log_file: Path, **options: Any) -> Iterator[Server]:
    with log_file.open("wb") as log:
        process = subprocess.Popen(
            [str(part) for part in command],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
            **options,
        )
    server = Server(process, log_file)
    try:
        yield server
    finally:
        process.send_signal(signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            process.wait(15)
        server.kill()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Site:
    def __init__(self, home: Path, *, python: Path | str = sys.executable, **variables: str):
        home.mkdir(exist_ok=True)
        self.home, self.data, self.python = home, home / "data", Path(python)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_SITE_VARIABLES)}
        self.env = inherited | {"FAIRCHORES_DATA_DIR": str(self.data)} | variables

    def run(self, *arguments: object, typed: str = "") -> "subprocess.CompletedProcess[str]":
        """Run `fairchores ARGUMENTS`, with no terminal."""
        return self.run_program("fairchores", *arguments, typed=typed)

    def run_program(
        self, name: str, *arguments: object, typed: str = ""
    ) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [str(part) for part in (self.python.with_name(name), *arguments)],
            cwd=self.home,
            env=self.env,
            input=typed,
            capture_output=True,
            text=True,
            timeout=5 * PATIENCE,
            start_new_session=True,
        )

    def output(self, *arguments: object) -> str:
        """Run a command that must succeed, and return its output."""
        done = self.run(*arguments)
        if done.returncode:
            raise RuntimeError(f"fairchores {arguments[0]} failed:\n{done.stderr}")
        return done.stdout

    @contextmanager
    def serve(self, *arguments: object) -> Iterator[Server]:
        command = [self.python.with_name("fairchores"), "serve", "--port", 0, *arguments]
        with running(command, self.home / "serve.log", cwd=self.home, env=self.env) as server:
            server.wait_until(lambda: "Ctrl-C" in server.log)
            server.port = int(re.findall(r"http://127\.0\.0\.1:(\d+)", server.log)[-1])
            yield server

    @contextmanager
    def gunicorn(self, *arguments: object) -> Iterator[Server]:
        """Run the site under gunicorn. Requests that come before a worker is ready wait for it."""
        with socket.create_server(("127.0.0.1", 0)) as listener:
            # gunicorn sets this too late for an early connection, whose replies then lag 40 ms.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            port, fd = listener.getsockname()[1], listener.fileno()
            command = [self.python.with_name("gunicorn"), f"--bind=fd://{fd}", *arguments]
            # It keeps a control socket under the home folder.
            env = self.env | {"HOME": str(self.home), "XDG_RUNTIME_DIR": str(self.home)}
            options = {"cwd": self.home, "env": env, "pass_fds": [fd]}
            log_file = self.home / "gunicorn.log"
            with running([*command, "chores_site.wsgi"], log_file, **options) as server:
                listener.close()
                server.port = port
                yield server
