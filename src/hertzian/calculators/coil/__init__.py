"""The region in which a coil in air makes too much H."""
