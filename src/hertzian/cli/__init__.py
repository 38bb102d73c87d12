"""The `hertzian` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from hertzian.cli import check, lab


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, in characters that any console can show."""

    def error(self, message: str) -> NoReturn:
        line = " ".join(message.split()).encode("ascii", "backslashreplace").decode()
        self.exit(2, f"{self.prog}: {line}\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = Parser(prog="hertzian", description="The dipole's near field.")
    parser.add_argument("--version", action="version", version=version("hertzian"))
    commands = parser.add_subparsers(dest="command", required=True)
    opener = commands.add_parser(
        "lab",
        help="open the book",
        usage="%(prog)s [DIR] [options]",
        description=lab.__doc__,
    )
    checker = commands.add_parser("check", help="check a dipole", description=check.__doc__)
    check.add_options(checker)

    if words[:1] == ["lab"] and not {"-h", "--help"} & set(words):
        try:
            return lab.run(words[1:])
        except (OSError, ValueError) as error:
            opener.error(str(error))
    options = parser.parse_args(check.attach_negatives(words))
    try:
        print(check.run(options))
    except ValueError as error:
        checker.error(str(error))
    return 0
