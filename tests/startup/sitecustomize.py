"""Run by each Python that the tests start, since conftest.py puts this folder on PYTHONPATH."""

import gc

# Imports and parsed pages make millions of lasting objects. At the default of 700, looking
# among them for cycles takes up to a third of the time.
gc.set_threshold(50_000)
