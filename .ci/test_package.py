"""The package as a user gets it. Only CI runs this, as it installs from the network."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from urllib.request import urlopen

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.load.processes import ROOT, Site


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", *arguments], check=True)


def install(python, *requirements):
    # Compiling every module of every dependency takes longer than installing them.
    pip(python, "install", "--no-compile", *requirements)


def wheel(folder):
    pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("fairchores-*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_package_serves_a_styled_share_page(source, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv/bin/python"
    install(python, source(tmp_path))
    site = Site(tmp_path, python=python, FAIRCHORES_DATA_DIR="", XDG_DATA_HOME=str(tmp_path))

    with site.serve() as server, sync_playwright() as playwright:
        demo = json.loads(site.output("demo", "--json"))
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        replies = []
        page.on("response", replies.append)
        page.goto(demo["share_url"])

        assert {reply.status for reply in replies} == {200}
        assert all(name in page.inner_text("body") for name in demo["members"])
        assert page.evaluate("[...document.styleSheets].flatMap(s => [...s.cssRules]).length") > 20
        page.get_by_text("Language").click()
        page.get_by_role("button", name="Deutsch").click()
        page.get_by_text("Sprache").wait_for()
        assert "Aufgeteilt von Ada" in page.inner_text("main")
        assert "Traceback" not in server.log

    assert (tmp_path / "fairchores/db.sqlite3").is_file()
    (tmp_path / "marks.csv").write_text("Chore,Ada,Ben\nBins,easy,difficult\nCook,difficult,easy\n")
    assert "Bins" in site.output("split", "marks.csv")


def test_the_lowest_versions_install_together_and_make_a_split(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    ranges = project["dependencies"] + project["optional-dependencies"]["postgres"]
    lowest = [re.sub(r">=([^,]+),.*", r"==\1", requirement) for requirement in ranges]
    assert all("==" in requirement for requirement in lowest)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv/bin/python"
    install(python, wheel(tmp_path), *lowest)
    site = Site(tmp_path, python=python)
    with site.serve():
        demo = json.loads(site.output("demo", "--json"))
        with urlopen(demo["share_url"]) as reply:
            assert "Nobody would trade lists" in reply.read().decode()
    subprocess.run([python, "-c", "import gunicorn, psycopg"], check=True)
