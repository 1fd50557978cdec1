"""The command line. Heavy libraries load inside the commands, so that --help answers at once."""

import io
import sys

from stillblock.cli import exit_codes
from stillblock.cli.commands import app
from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure

__all__ = ["app", "main"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="stillblock")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(exit_codes.WRONG_INPUT)
    except Exception as error:
        print(explain_failure(error), "There is no verdict.", sep="\n", file=sys.stderr)
        sys.exit(exit_codes.INTERNAL_FAULT)
