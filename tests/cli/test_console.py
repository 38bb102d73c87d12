"""What the commands print reaches any console, and a closed pipe is no error."""

import os
import shutil
import subprocess
import sys

import pytest

from hertzian import example_listing

HALF_WAVE = example_listing("half-wave")
HERTZIAN = [sys.executable, "-m", "hertzian"]


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("utf-8", "半波長"), ("cp932", "半波長"), ("cp1252", r"\u534a\u6ce2\u9577")],
)
def test_a_name_is_shown_as_it_is_wherever_the_console_can(tmp_path, encoding, shown):
    shutil.copy(HALF_WAVE, tmp_path / "半波長.out")
    env = os.environ | {"PYTHONIOENCODING": encoding}
    for name, status in [("半波長.out", 0), ("半波長.missing", 2)]:
        command = [*HERTZIAN, "survey", name, "--e-limit=0.1"]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True)
        assert done.returncode == status
        assert shown + name[3:] in (done.stdout + done.stderr).decode(encoding)


@pytest.mark.parametrize(
    "words",
    [
        ["check", "--frequency=1MHz", "--length=1", "--distance=10"],
        ["survey", HALF_WAVE, "--e-limit=0.1", "--plot=map.svg"],
        ["survey", "--help"],
    ],
    ids=["check", "survey", "help"],
)
def test_a_closed_pipe_stops_nothing(tmp_path, words):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*HERTZIAN, *words], cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "map.svg").exists() == ("--plot=map.svg" in words)
