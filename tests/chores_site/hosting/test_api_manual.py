"""The examples of docs/api.md, against a running site."""

import json
import os
import re
import shutil
import subprocess
from ast import literal_eval
from urllib.request import ProxyHandler, Request, build_opener

import pytest
import yaml
from jinja2 import StrictUndefined, Template

from benchmarks.load.processes import ROOT
from tests.chores_site.hosting.steps import query

MANUAL = (ROOT / "docs/api.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.S)


def test_the_shell_example_adds_a_chore_splits_and_ticks(site, demo):
    if not shutil.which("curl") or not shutil.which("jq"):
        pytest.skip("Needs curl and jq: apt-get install curl jq")
    with site.serve() as server:
        env = {"SITE": f"http://127.0.0.1:{server.port}", "TOKEN": demo["api_token"]}
        env |= {"PATH": os.environ["PATH"]}
        subprocess.run(["bash", "-euo", "pipefail", "-c", *blocks("sh")], env=env, check=True)
    assert demo["api_token"] not in server.log
    turns = "SELECT count(*) FROM rounds_turn t JOIN households_chore c ON c.id = chore_id WHERE"
    assert query(site, f"{turns} c.name = 'Water the plants' AND t.minutes = 5") == [(2,)]
    assert query(site, f"{turns} done_at IS NOT NULL") == [(1,)]


def test_home_assistant_would_count_the_turns_and_tick_each_once(site, demo):
    def render(text, **values):
        return Template(text, undefined=StrictUndefined).render(values)

    def fetch(url, **options):
        with build_opener(ProxyHandler({})).open(Request(url, **options)) as reply:
            return json.load(reply)

    with site.serve() as server:
        text = blocks("yaml")[0].replace("!secret fairchores_token", f"Bearer {demo['api_token']}")
        text = text.replace("https://chores.example.org", f"http://127.0.0.1:{server.port}")
        config, steps = yaml.safe_load(text), yaml.safe_load(blocks("yaml")[1])

        def read_sensor():
            [sensor] = config["sensor"]
            reply = fetch(sensor["resource"], headers=sensor["headers"])
            attributes = {name: reply[name] for name in sensor["json_attributes"]}
            return int(render(sensor["value_template"], value_json=reply)), attributes

        due, attributes = read_sensor()
        ticked = []

        def run_steps():
            """The sensor stays as it was until a step updates it."""
            state = {"state_attr": lambda _entity, name: attributes[name]}
            for step in steps:
                if "condition" in step:
                    if render(step["value_template"], **state) != "True":
                        return
                elif step["service"] == "homeassistant.update_entity":
                    attributes.update(read_sensor()[1])
                else:
                    tick(step["service"], literal_eval(render(step["data"]["turn"], **state)))

        def tick(service, turn):
            integration, name = service.split(".")
            command = config[integration][name]
            done = fetch(
                render(command["url"], turn=turn),
                method=command["method"].upper(),
                headers=command["headers"] | {"Content-Type": command["content_type"]},
                data=render(command["payload"], turn=turn).encode(),
            )
            assert done["by"] == turn["member_id"]
            ticked.append(done["id"])

        for _once_too_often in range(due + 1):
            run_steps()
        assert len(set(ticked)) == len(ticked) == due > 0
        assert read_sensor()[0] == 0
