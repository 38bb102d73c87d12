"""Make the Japanese chapters from the English: translate the prose, and draw the pictures again.

What is drawn is kept in the reader's folder, so a chapter is run again only when it changes.
"""

import json
import os
import subprocess
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from hertzian.cli.console import say
from hertzian.cli.lab import home, notebooks
from hertzian.cli.lab.copies import FIRST, remove
from hertzian.cli.lab.notebooks import Notebook
from hertzian.translation.words import VARIABLE, japanese, phrase

STORE = Path(".hertzian", "ja")
MOST_KERNELS = 4


def edition(
    book: Mapping[str, Notebook], folder: Path
) -> tuple[dict[str, Notebook], list[str]]:
    """The Japanese book, and what the reader must be told of it."""
    from hertzian.translation.prose import in_japanese, provenance

    words = [japanese("labels"), japanese("messages")]
    kept = {
        name: folder / STORE / f"{notebooks.digest([_code(notebook), words])}.json"
        for name, notebook in book.items()
    }
    wanted = {name: path for name, path in kept.items() if not _outputs(path, book[name])}
    news = _draw_all(book, wanted, folder) if wanted else []
    for path in set((folder / STORE).glob("*.json")) - set(kept.values()):
        remove(path)
    made = {}
    for name, notebook in book.items():
        outputs = iter(
            _outputs(kept[name], notebook) or [c["outputs"] for c in _code(notebook)]
        )
        notebook = in_japanese(notebook, Path(name).stem)
        cells = [
            c | {"outputs": next(outputs)} if "outputs" in c else c
            for c in notebook["cells"]
        ]
        if name == FIRST:
            about = {"cell_type": "markdown", "id": "provenance", "metadata": {}}
            cells.insert(1, about | {"source": f"> {provenance()}"})
        made[name] = notebook | {"cells": cells}
    return made, news


def _code(notebook: Notebook) -> list[dict[str, Any]]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def _outputs(path: Path, notebook: Notebook) -> list[Any] | None:
    """What was kept for each code cell. None if it is missing or damaged."""
    try:
        outputs = json.loads(notebooks.contents(path))
        return outputs if len(outputs) == len(_code(notebook)) else None
    except (ValueError, TypeError):
        return None


def _draw_all(
    book: Mapping[str, Notebook], wanted: Mapping[str, Path], folder: Path
) -> list[str]:
    wanted = {name: path for name, path in wanted.items() if _code(book[name])}
    if not wanted:
        return []
    (folder / STORE).mkdir(parents=True, exist_ok=True)
    say(
        phrase(
            "Drawing the pictures in Japanese. This is done once, and takes a few minutes."
        )
    )
    env = (
        os.environ | home.stand_ins(folder) | {VARIABLE: "ja", "OPENBLAS_NUM_THREADS": "1"}
    )
    pool, news = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS)), []
    try:
        jobs = {pool.submit(_draw, book[name], env): name for name in wanted}
        for count, job in enumerate(as_completed(jobs), 1):
            name = jobs[job]
            say(f"  {count}/{len(jobs)} {name}")
            if error := job.exception():
                why = type(error).__name__
                news.append(
                    phrase(
                        "{name} could not be run ({why}), so its pictures are in English.",
                        name=name,
                        why=why,
                    )
                )
            else:
                before = notebooks.contents(wanted[name])
                notebooks.write(wanted[name], json.dumps(job.result()).encode(), before)
    finally:
        pool.shutdown(cancel_futures=True)
    return sorted(news)


def _draw(notebook: Notebook, env: Mapping[str, str]) -> list[Any]:
    import nbformat
    from nbclient import NotebookClient

    run = nbformat.reads(json.dumps(notebook), 4)  # type: ignore[no-untyped-call]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        client = NotebookClient(run, timeout=600, kernel_name="python3")
        client.execute(cwd=scratch, env=env, stderr=subprocess.DEVNULL)
    return [
        notebooks.lasting([one for one in cell["outputs"] if one.get("name") != "stderr"])
        for cell in _code(run)
    ]
