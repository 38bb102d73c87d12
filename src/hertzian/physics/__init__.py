"""The physics: arrays in, arrays out. Nothing here imports plotting or widget code."""
