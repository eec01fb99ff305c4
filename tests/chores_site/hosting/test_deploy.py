import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.load.processes import ROOT


def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("Needs systemd: apt-get install systemd")
    unit, text = tmp_path / "fairchores.service", (ROOT / "deploy/fairchores.service").read_text()
    unit.write_text(text.replace("/opt/fairchores/bin", str(Path(sys.executable).parent)))
    done = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    # It only warns of a misspelt key.
    assert (done.returncode, done.stderr) == (0, "")
