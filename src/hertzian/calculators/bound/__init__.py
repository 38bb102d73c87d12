"""A bound on the fields of two electrodes of any shape."""
