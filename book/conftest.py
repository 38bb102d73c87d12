"""What nbval needs before it starts a kernel."""

# The first import builds Matplotlib's font cache and may say so, which is not a chapter's output.
import matplotlib.font_manager  # noqa: F401

collect_ignore = ["_build", "_tools", "jupyter_execute"]
