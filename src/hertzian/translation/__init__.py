"""The Japanese edition. English is the source, and gettext catalogues hold the other words."""
