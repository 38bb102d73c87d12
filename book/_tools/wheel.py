"""A Hatch build hook: the library goes into a wheel, or is found in a clone by a path file."""

import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Contents(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            # Before 3.12.4 Python reads a .pth file in the locale's code page, and may die of
            # a folder's name. A line of code can spell any name in ASCII.
            source = str(Path(self.root, "src"))
            line = (
                source if source.isascii() else f"import sys; sys.path.append({source!a})"
            )
            self.scratch = tempfile.TemporaryDirectory()  # it lasts as long as the build
            path = Path(self.scratch.name, "_hertzian.pth")
            path.write_text(f"{line}\n", encoding="ascii")
            build_data["force_include_editable"][str(path)] = path.name
        else:
            build_data["force_include"]["src/hertzian"] = "hertzian"
