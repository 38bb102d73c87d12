"""Run by each Python that the tests start, since conftest.py puts this folder on PYTHONPATH."""

import gc
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

# Imports and parsed pages make millions of lasting objects. At the default of 700, looking
# among them for cycles takes up to a third of the time.
gc.set_threshold(50_000)

# All that reads a notebook imports jsonschema, and with it this package, which spends a second
# on building parsers that a notebook never needs. So it is loaded when it is first called.
SLOW = "rfc3987_syntax"


def is_valid_syntax(*arguments, **options):
    if sys.modules[SLOW] is stand_in:
        del sys.modules[SLOW]
    return import_module(SLOW).is_valid_syntax(*arguments, **options)


if find_spec(SLOW):
    stand_in = sys.modules[SLOW] = ModuleType(SLOW)
    stand_in.is_valid_syntax = is_valid_syntax
