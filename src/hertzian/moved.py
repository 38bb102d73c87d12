"""Old import paths. Each gives the module that has taken its place."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MODULES = {
    "hertzian.views.barrier": "hertzian.calculators.electrodes.released",
    "hertzian.cli.checkout": "hertzian.cli.lab.checkout",
    "hertzian.cli.copies": "hertzian.cli.lab.copies",
    "hertzian.cli.home": "hertzian.cli.lab.home",
    "hertzian.cli.notebooks": "hertzian.cli.lab.notebooks",
}


class Forwarder:
    """A finder and a loader, which Python asks only after it has found no such file."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name in MODULES else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


def forward() -> None:
    sys.meta_path.append(Forwarder())
