"""An old import path gives the very module that has taken its place."""

import subprocess
import sys

import pytest

from hertzian.moved import MODULES


@pytest.mark.parametrize("old", [old for old in MODULES if ".cli." in old])
def test_an_old_path_gives_the_same_module_in_a_fresh_python(old):
    package, _, name = old.rpartition(".")
    code = f"from {package} import {name} as first; import {old} as second, {MODULES[old]} as new"
    subprocess.run(
        [sys.executable, "-c", f"{code}; assert first is second is new"], check=True
    )


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import hertzian.cli.nothing  # noqa: F401
