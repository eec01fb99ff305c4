"""A certificate for a mock service on loopback."""

import shutil
import subprocess

import pytest


def make_certificate(folder, *hosts):
    """Return the files of a self-signed certificate for 127.0.0.1 and the hosts, and of its key."""
    if not shutil.which("openssl"):
        pytest.skip("Needs openssl: apt-get install openssl")
    names = ",".join(["IP:127.0.0.1", *(f"DNS:{host}" for host in hosts)])
    certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = f"-addext subjectAltName={names} -keyout key.pem -out certificate.pem"
    subprocess.run(f"{certify} {files}".split(), cwd=folder, check=True, capture_output=True)
    return folder / "certificate.pem", folder / "key.pem"
