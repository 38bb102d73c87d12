"""An old import path gives the very module that has taken its place."""

import json
import subprocess
import sys
from pathlib import Path

import matplotlib as mpl
import pytest

from hertzian.moved import MODULES


@pytest.mark.parametrize("old", MODULES)
def test_an_old_path_gives_the_same_module_in_a_fresh_python(old):
    package, _, name = old.rpartition(".")
    code = f"from {package} import {name} as first; import {old} as second, {MODULES[old]} as new"
    subprocess.run(
        [sys.executable, "-c", f"{code}; assert first is second is new"], check=True
    )


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import hertzian.cli.nothing  # noqa: F401


def test_the_second_releases_chapter_12_still_runs():
    """It is the one that imports from a path that has moved."""
    path = Path(__file__).parent / "data" / "second-release" / "12-electrodes.json"
    names = {}
    with mpl.rc_context():
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), names)
    assert "workbench" in repr(names["calculator"])
