"""The `hertzian` command."""

import argparse
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from typing import Any, NoReturn

from hertzian.cli import check, lab, survey
from hertzian.cli.console import say


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {' '.join(message.split())}\n")

    def _print_message(self, message: str, file: Any = None) -> None:
        say(message, file or sys.stderr, end="")


def _attach_negatives(words: list[str]) -> list[str]:
    """Turn `--length -1m` into `--length=-1m`, or argparse would take -1m for an option."""
    joined: list[str] = []
    for word in words:
        if re.match(r"-[\d.]", word) and joined and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


@contextmanager
def _termination_interrupts() -> Iterator[None]:
    """Unwind on SIGTERM as on Ctrl-C, so that nec2c is ended and its folder removed."""
    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            undo.callback(signal.signal, signal.SIGTERM, before)
        yield


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = Parser(prog="hertzian", description="The dipole's near field.")
    parser.add_argument("--version", action="version", version=version("hertzian"))
    commands = parser.add_subparsers(dest="command", required=True)
    opener = commands.add_parser(
        "lab",
        help="open the book",
        usage="%(prog)s [DIR] [--lang {en,ja}] [options]",
        description=lab.__doc__,
    )
    checker = commands.add_parser("check", help="check a dipole", description=check.__doc__)
    check.add_options(checker)
    surveyor = commands.add_parser(
        "survey", help="find a NEC model's keep-out region", description=survey.__doc__
    )
    survey.add_options(surveyor)

    if words[:1] == ["lab"] and not {"-h", "--help"} & set(words):
        try:
            return lab.run(words[1:])
        except (OSError, ValueError) as error:
            opener.error(str(error))
        except KeyboardInterrupt:  # the pictures that have been drawn are kept
            parser.exit(130, "\nhertzian: interrupted\n")
    options = parser.parse_args(_attach_negatives(words))
    try:
        if options.command == "check":
            say(check.run(options))
        else:
            with _termination_interrupts():
                survey.run(options)
    except ValueError as error:
        commands.choices[options.command].error(str(error))
    except KeyboardInterrupt:
        parser.exit(130, "\nhertzian: interrupted\n")
    return 0
