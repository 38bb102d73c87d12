"""Run the project's commands as a reader does."""

import os
import shutil
import subprocess
import sys

import pytest


def as_a_user():
    """Words that make the command after them obey file permissions, which root ignores."""
    if os.name != "posix":
        pytest.skip("a folder's mode means nothing here")
    if os.geteuid():
        return []
    words = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    if not shutil.which("setpriv") or subprocess.call([*words, "true"]):
        pytest.skip("no folder is read-only to root, and setpriv cannot change that")
    return words


def program(*names):
    """The path of an outside program. Without it a test skips, except in CI.

    A job that cannot install a program names it in MAY_SKIP.
    """
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    if os.environ.get("CI") and names[0] not in os.environ.get("MAY_SKIP", "").split():
        pytest.fail(f"{names[0]} is not installed, and CI may not skip its tests")
    pytest.skip(f"{names[0]} is not installed")


def build_wheel(root, folder, kind="standard"):
    command = [sys.executable, "-m", "hatchling", "build", "-t", f"wheel:{kind}"]
    subprocess.run([*command, "-d", folder], cwd=root, check=True, capture_output=True)
    return next(folder.glob("*.whl"))
