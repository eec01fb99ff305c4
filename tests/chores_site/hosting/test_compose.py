"""What Docker Compose makes of the compose files and of the manual's .env. It starts nothing."""

import json
import os
import re
import shutil
import subprocess

import pytest

from benchmarks.load.processes import ROOT

MANUAL = (ROOT / "docs/hosting.md").read_text()


@pytest.fixture
def services(tmp_path):
    if not shutil.which("docker-compose"):
        pytest.skip("Needs Compose: micromamba install -c conda-forge docker-compose")
    shutil.copy(ROOT / "compose.yaml", tmp_path)
    shutil.copytree(ROOT / "deploy", tmp_path / "deploy")

    def read(dotenv):
        (tmp_path / ".env").write_text(dotenv)
        command, env = (
            ["docker-compose", "config", "--format", "json"],
            {"PATH": os.environ["PATH"]},
        )
        printed = subprocess.check_output(command, cwd=tmp_path, env=env, text=True)
        # It prints a compose file, in which a dollar sign is doubled.
        found = json.loads(printed.replace("$$", "$"))["services"]
        return {name: service["environment"] for name, service in found.items()}

    return read


def test_every_setting_reaches_the_site(services):
    source = (ROOT / "chores_site/settings.py").read_text()
    names = set(re.findall(r'variable\("(\w+)"\)', source)) - {"FAIRCHORES_DATA_DIR"}
    found = services("".join(f"{name}='a$b'\n" for name in names))
    assert found == {"fairchores": dict.fromkeys(names, "a$b")}


def test_the_manuals_two_lines_are_enough_for_postgresql(services):
    found = services(re.search(r"```dotenv\n(.*?)```", MANUAL, re.S)[1])
    assert found["fairchores"]["DATABASE_URL"] == "postgres://chores@database/chores"
    passwords = {found["fairchores"]["PGPASSWORD"], found["database"]["POSTGRES_PASSWORD"]}
    assert passwords == {"choose-your-own-pa$sword"}
