"""The lock installs with no compiler, on each system and processor."""

import re
import tomllib
from pathlib import Path

import pytest
from packaging import tags
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).parents[1]
PACKAGES = tomllib.loads((ROOT / "uv.lock").read_text(encoding="utf-8"))["package"]
SYSTEMS = {"win32": "Windows", "darwin": "Darwin", "linux": "Linux"}
PLATFORMS = {
    ("win32", "AMD64"): ["win_amd64"],
    ("win32", "ARM64"): ["win_arm64"],
    **{("darwin", cpu): [*tags.mac_platforms((13, 0), cpu)] for cpu in ("x86_64", "arm64")},
    **{
        ("linux", cpu): [
            f"manylinux{x}_{cpu}" for x in ["1", "2014", *(f"_2_{n}" for n in range(29))]
        ]
        for cpu in ("x86_64", "aarch64")
    },
}
CANNOT = {("win32", "ARM64", 11): {"pyyaml"}}  # as docs/platforms.md says


def needed(environment):
    """The packages that the project and its tests bring in."""
    (project,) = (one for one in PACKAGES if one["name"] == "hertzian")
    wanted, found = [*project["dependencies"], *project["dev-dependencies"]["dev"]], {}
    while wanted:
        want = wanted.pop()
        key = want["name"], *want.get("extra", [])
        if key in found or (
            "marker" in want and not Marker(want["marker"]).evaluate(environment)
        ):
            continue
        (found[key],) = (
            one
            for one in PACKAGES
            if one["name"] == want["name"] and want.get("version") in (None, one["version"])
        )
        wanted += found[key].get("dependencies", [])
        for extra in key[1:]:
            wanted += found[key]["optional-dependencies"].get(extra, [])
    return found.values()


@pytest.mark.parametrize("minor", [11, 12, 13, 14])
@pytest.mark.parametrize(("system", "cpu"), PLATFORMS)
def test_every_locked_package_has_a_wheel(system, cpu, minor):
    environment = {
        "sys_platform": system,
        "platform_system": SYSTEMS[system],
        "os_name": "nt" if system == "win32" else "posix",
        "platform_machine": cpu,
        "python_version": f"3.{minor}",
        "python_full_version": f"3.{minor}.7",
    }
    platforms = PLATFORMS[system, cpu]
    usable = {*tags.cpython_tags((3, minor), [f"cp3{minor}"], platforms)}
    usable |= {*tags.compatible_tags((3, minor), platforms=platforms)}
    packages, lacking = needed(environment), set()
    for one in packages:
        names = [wheel["url"].rpartition("/")[2] for wheel in one.get("wheels", [])]
        if not any(parse_wheel_filename(name)[3] & usable for name in names):
            lacking.add(one["name"])
    assert len(packages) > 100
    assert lacking == CANNOT.get((system, cpu, minor), set())


def test_binder_is_given_a_python_that_it_reads_and_that_we_support():
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    assert int(re.search(r"- python=3\.(\d+)", text)[1]) >= 11
