"""Give Jupyter somewhere else to write when the home folder is read-only."""

import os
import tempfile
from pathlib import Path


def writable(folder: Path) -> bool:
    """Whether files can be made in `folder`, which need not exist yet."""
    nearest = next(p for p in [folder, *folder.absolute().parents] if os.path.lexists(p))
    return os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)  # noqa: PTH112


def stand_ins(book: Path) -> dict[str, str]:
    """Environment variables that move each unwritable folder into `book`, out of sight."""
    from jupyter_core import paths

    home, config = Path.home(), Path(paths.jupyter_config_dir())
    usual: dict[str, str | Path] = {
        "JUPYTER_CONFIG_DIR": config,
        "JUPYTER_DATA_DIR": paths.jupyter_data_dir(),
        "JUPYTER_RUNTIME_DIR": paths.jupyter_runtime_dir(),
        "JUPYTERLAB_SETTINGS_DIR": config / "lab" / "user-settings",
        "JUPYTERLAB_WORKSPACES_DIR": config / "lab" / "workspaces",
        "IPYTHONDIR": home / ".ipython",
        "MPLCONFIGDIR": home,
    }
    stuck = [name for name in usual if not writable(Path(os.getenv(name) or usual[name]))]
    if not stuck:
        return {}
    # The runtime folder holds the server's token, so it is a private one.
    private = Path(tempfile.mkdtemp(prefix="hertzian-"))
    spare = book / ".hertzian" if writable(book / ".hertzian") else private
    moved = {
        name: str((private if name == "JUPYTER_RUNTIME_DIR" else spare) / name.lower())
        for name in stuck
    }
    # What is already in the home folder, a password for one, must still be read.
    for name, path in [("CONFIG_DIR", "CONFIG_PATH"), ("DATA_DIR", "PATH")]:
        if f"JUPYTER_{name}" in moved:
            places = [os.getenv(f"JUPYTER_{path}"), str(usual[f"JUPYTER_{name}"])]
            moved[f"JUPYTER_{path}"] = os.pathsep.join(filter(None, places))
    return moved
