"""Drive a real JupyterLab, for the tests and the benchmark."""

import contextlib
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page


@contextlib.contextmanager
def serve(folder: Path, *more: str) -> Iterator[tuple[str, str]]:
    """Run `hertzian lab` on folder/book with settings of its own. Yields its URL and token."""
    names = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_SETTINGS_DIR"]
    names += ["JUPYTERLAB_WORKSPACES_DIR", "JUPYTER_DATA_DIR"]
    env = os.environ | {name: str(folder / name) for name in names}
    settings = folder / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab"
    for name, values in {
        "notebook-extension/tracker": {
            "windowingMode": "none"
        },  # keep every cell in the page
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    }.items():
        (settings / name).parent.mkdir(parents=True, exist_ok=True)
        (settings / f"{name}.jupyterlab-settings").write_text(json.dumps(values))
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"]
    options += ["--LabApp.extension_manager=readonly", *more]
    command = [sys.executable, "-m", "hertzian", "lab", str(folder / "book"), *options]
    with (folder / "log").open("w") as log:
        server = subprocess.Popen(command, env=env, stdout=log, stderr=log)
    try:
        for _ in range(600):
            if (
                b"is running at" in (folder / "log").read_bytes()
                or server.poll() is not None
            ):
                break
            time.sleep(0.1)
        records = list((folder / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json"))
        if not records:
            said = (folder / "log").read_text(errors="replace")
            raise RuntimeError(f"JupyterLab did not start:\n{said}")
        about = json.loads(records[0].read_bytes())
        yield about["url"], about["token"]
    finally:
        if os.name == "nt":  # there JupyterLab is a child of the command
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(server.pid)])
        server.terminate()
        server.wait(30)


def connected(page: Page) -> None:
    """Wait until the open notebook's kernel has answered."""
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'", timeout=90_000)
    page.evaluate(f"{kernel}.info.then(() => {{}})")


def run_all(page: Page) -> None:
    """Run the open notebook, and wait for its last cell."""
    connected(page)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
