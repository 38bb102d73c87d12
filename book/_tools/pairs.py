"""The jupytext pairs, and the command that refreshes them.

    python book/_tools/pairs.py [CHAPTER ...]

It brings each pair into step, runs it and stores the outputs. If the two files differ, the
newer one wins and the other is kept in `.ipynb_checkpoints/`.
"""

import argparse
import hashlib
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from hertzian.cli.lab.notebooks import lasting

BOOK = Path(__file__).resolve().parents[1]
FOLDS = {"setup", "figure", "solution"}  # the tags of cells that are folded
METADATA = {
    "jupytext": {
        "formats": "ipynb,md",
        "cell_metadata_filter": "tags,-all",
        "notebook_metadata_filter": "-jupytext.text_representation.jupytext_version",
    },
    "kernelspec": {
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
        "name": "python3",
    },
    "language_info": {
        "name": "python",
        "file_extension": ".py",
        "pygments_lexer": "ipython3",
    },
}


def chapters() -> list[Path]:
    """The notebook of every chapter for which either file exists."""
    files = [*BOOK.glob("[0-9]*.md"), *BOOK.glob("*.ipynb")]
    return sorted({path.with_suffix(".ipynb") for path in files})


def in_step(notebook: Path) -> bool:
    def inputs(path: Path) -> list[tuple[str, str, list[str]]]:
        cells = jupytext.read(path).cells
        return [(c.cell_type, c.source.strip(), c.metadata.get("tags", [])) for c in cells]

    text = notebook.with_suffix(".md")
    return text.exists() and notebook.exists() and inputs(text) == inputs(notebook)


def refresh(path: Path) -> str:
    text = path.with_suffix(".md")
    *older, newer = sorted(
        filter(Path.exists, [path, text]), key=lambda p: p.stat().st_mtime
    )
    notebook = jupytext.read(newer)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            NotebookClient(notebook, timeout=300, kernel_name="python3").execute(cwd=folder)
        except CellExecutionError as error:
            raise SystemExit(
                f"{newer.name} failed, and nothing was written:\n{error}"
            ) from None
    _tidy(notebook)
    if older and not in_step(path):
        (path.parent / ".ipynb_checkpoints").mkdir(exist_ok=True)
        shutil.copy(older[0], path.parent / ".ipynb_checkpoints")

    changed = False
    contents = {
        path: nbformat.writes(notebook) + "\n",
        text: jupytext.writes(notebook, "md"),
    }
    for target, content in contents.items():
        if not target.exists() or target.read_text(encoding="utf-8") != content:
            target.write_text(content, encoding="utf-8", newline="\n")
            changed = True
    if changed:
        text.touch()  # jupytext will not open a notebook that is newer than its text
    return f"{path.stem}: {f'refreshed from {newer.name}' if changed else 'unchanged'}"


def _tidy(notebook: NotebookNode) -> None:
    """Remove all that differs from run to run, and fold the cells whose tags ask for it."""
    notebook.metadata, notebook.nbformat_minor = nbformat.from_dict(METADATA), 5
    ids = set()
    for cell in notebook.cells:
        cell.id = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        while cell.id in ids:
            cell.id += "x"
        ids.add(cell.id)
        tags = cell.metadata.get("tags", [])
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if FOLDS.intersection(tags):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if "outputs" in cell:
            cell.outputs = lasting(cell.outputs)


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n\n")[-1])
    parser.add_argument("chapter", nargs="*", type=Path, help="either file of a pair")
    named = parser.parse_args(words).chapter
    for path in named:
        if path.suffix not in (".md", ".ipynb") or not path.is_file():
            parser.error(f"{path} is not a chapter's .md or .ipynb file")
    paths = sorted({path.with_suffix(".ipynb") for path in named}) or chapters()
    with ProcessPoolExecutor(2) as pool:
        for line in pool.map(refresh, paths):
            print(line)


if __name__ == "__main__":
    import matplotlib.font_manager  # noqa: F401  (so that no kernel reports building its cache)

    main(sys.argv[1:])
