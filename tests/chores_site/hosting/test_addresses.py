"""The two set-ups in which CSRF errors are usual: plain HTTP at home, and HTTPS behind a proxy."""

import os
import re
import shutil
import ssl
import subprocess
from contextlib import contextmanager

import pytest

from benchmarks.load.processes import ROOT, free_port, running
from benchmarks.load.visitor import Visitor
from tests.chores_site.hosting.steps import found_household, link_on, query

LAN = "http://192.168.1.20:8000"


def invite_and_join(ada, ben):
    """Gives the reply that signed Ben in."""
    invitation = link_on(ada.get(found_household(ada)), "join")
    assert invitation.startswith(f"{ada.origin}/join/")
    joined = ben.post(invitation, {"name": "Ben"})
    assert "Vacuum" in ben.get(joined.headers["Location"]).text
    return joined


@pytest.mark.parametrize("url", ["", LAN])
def test_a_household_works_over_plain_http_on_a_home_network(site, url):
    site.env["FAIRCHORES_URL"] = url
    with site.serve() as server:
        joined = invite_and_join(Visitor(server.port, LAN), Visitor(server.port, LAN))
        assert "Secure" not in str(joined.headers.get_all("Set-Cookie"))
        assert "Strict-Transport-Security" not in joined.headers

        assert Visitor(server.port, "http://other.example").get("/").status == 400
        forger = Visitor(server.port, LAN)
        forger.origin = "http://other.example"
        assert forger.post("/accounts/login/", {}).status == 403

        forger.headers["Content-Length"] = str(2**30)
        refused = forger.post("/accounts/login/", {})
        assert (refused.status, "That file is too large" in refused.text) == (413, True)


@contextmanager
def nginx(folder, port, upstream):
    """Runs the configuration in docs/hosting.md, with only its ports and files changed."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program or not shutil.which("openssl"):
        pytest.skip("Needs nginx and openssl: apt-get install nginx openssl")
    certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
    subprocess.run(f"{certify} {files}".split(), cwd=folder, check=True, capture_output=True)
    block = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/hosting.md").read_text(), re.S)[1]
    block = re.sub("/etc/ssl/chores|/var/log/nginx", str(folder), block)
    block = block.replace(":8000", f":{upstream}").replace("listen 443", f"listen 127.0.0.1:{port}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; error_log stderr; events {{}}\n"
        f"http {{ access_log off; {scratch}\n{block} }}"
    )
    command = [program, "-e", "stderr", "-c", folder / "nginx.conf"]
    with running(command, folder / "nginx.log") as proxy:
        proxy.wait_until((folder / "pid").exists)
        yield ssl.create_default_context(cafile=folder / "fullchain.pem")


def test_a_household_works_behind_nginx_with_only_its_address_set(site, demo, second_address):
    port = free_port()
    origin = site.env["FAIRCHORES_URL"] = f"https://chores.example.org:{port}"
    with site.serve() as server, nginx(site.home, port, server.port) as tls:
        ada, ben = (Visitor(port, origin, tls=tls, source=second_address) for _ in range(2))
        ben.headers["X-Forwarded-For"] = "203.0.113.9"
        joined = invite_and_join(ada, ben)
        assert all("Secure" in cookie for cookie in joined.headers.get_all("Set-Cookie"))
        assert joined.headers["Strict-Transport-Security"] == "max-age=31536000"

        ben.post("/accounts/login/", {"login": "nobody", "password": "wrong"})
        counted = str(query(site, "SELECT cache_key FROM cache"))
        assert set(re.findall(r":ip:([\d.]+)", counted)) == {second_address}

        ada.headers["Content-Length"] = str(2**30)
        refused = ada.post("/quick/", {})
        assert (refused.status, "That file is too large" in refused.text) == (413, True)

        direct = Visitor(server.port, source=second_address)
        assert direct.get("/accounts/login/").headers["Location"] == f"{origin}/accounts/login/"
        assert direct.get("/healthz").status == 200

        server.kill()
        # nginx logs a request after its reply, and before it takes the next.
        assert [ada.get(demo["share_url"]).status for _ in range(2)] == [502, 502]
    logs = "".join(file.read_text() for file in site.home.glob("*.log"))
    assert "GET 502" in logs
    assert demo["share_url"].split("/")[-2] not in logs


@contextmanager
def caddy(folder, port, upstream):
    """Runs the configuration in docs/hosting.md on loopback, with a certificate of its own."""
    if not shutil.which("caddy"):
        pytest.skip("Needs Caddy: apt-get install caddy")
    block = re.search(r"```caddyfile\n(.*?)```", (ROOT / "docs/hosting.md").read_text(), re.S)[1]
    alone = "admin off\nskip_install_trust\nauto_https disable_redirects"
    alone += "\ndefault_sni chores.example.org"
    block = block.replace("{", "{\n" + alone, 1).replace(":8000", f":{upstream}")
    block = block.replace(".org {", f".org:{port} {{\nbind 127.0.0.1\ntls internal")
    (folder / "Caddyfile").write_text(block)
    env = {"PATH": os.environ["PATH"], "HOME": str(folder)}
    with running(["caddy", "run"], folder / "caddy.log", cwd=folder, env=env) as proxy:
        proxy.wait_until(lambda: "certificate obtained successfully" in proxy.log)
        tls = ssl.create_default_context(cafile=next(folder.rglob("root.crt")))
        # The visitor connects by address, and the certificate has the name.
        tls.check_hostname = False
        yield tls


def test_a_household_works_behind_caddy(site, demo, second_address):
    port = free_port()
    origin = site.env["FAIRCHORES_URL"] = f"https://chores.example.org:{port}"
    with site.serve() as server, caddy(site.home, port, server.port) as tls:
        ada, ben = (Visitor(port, origin, tls=tls, source=second_address) for _ in range(2))
        ben.headers["X-Forwarded-For"] = "203.0.113.9"
        assert "Strict-Transport-Security" in invite_and_join(ada, ben).headers
        ben.post("/accounts/login/", {"login": "nobody", "password": "wrong"})
        counted = str(query(site, "SELECT cache_key FROM cache"))
        assert set(re.findall(r":ip:([\d.]+)", counted)) == {second_address}
        server.kill()
        assert ada.get(demo["share_url"]).status == 502
    log = (site.home / "caddy.log").read_text()
    assert '"status":502' in log
    assert demo["share_url"].split("/")[-2] not in log
