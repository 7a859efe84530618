"""What the program says on standard error, as exceptions and warnings."""
from __future__ import annotations

import re
import sys
import warnings
from types import FrameType

LAYOUT = re.compile(r"(?:(?P<file>.*?):(?P<line>\d+):(?P<column>\d+): )??"
                    r"(?P<severity>error|warning): (?P<cause>.*)")


class Error(Exception):
    """What vgm refused. Its text is the program's message, with the place marked.

    `cause` is the first line without the place. `file`, `line` and `column` are the place, counted
    from 1, and `hint` is the advice. Each of those four may be None.
    """

    def __init__(self, text: str) -> None:
        text = text.rstrip("\n")
        super().__init__(text[len("error: "):] if text.startswith("error: ") else text)
        first, *rest = text.split("\n")
        found = LAYOUT.match(first)
        place = found if found and found["line"] else None
        self.cause: str = found["cause"] if found else first
        self.file: str | None = place["file"] if place else None
        self.line: int | None = int(place["line"]) if place else None
        self.column: int | None = int(place["column"]) if place else None
        # After a place come its line and the mark.
        hints = [re.sub("^hint: ", "", line) for line in rest[2 if place else 0:]
                 if not line.startswith(" ")]
        self.hint: str | None = "\n".join(hints) or None


class Warning(UserWarning):
    """A doubt that vgm has about a result, or about what it took some data to be."""


def warn(text: str) -> None:
    """Blames the first caller outside this package, and so in a notebook the cell."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") in (__package__, "IPython.core"):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, Warning, stacklevel=level)


def is_error(message: str) -> bool:
    found = LAYOUT.match(message)
    return found is not None and found["severity"] == "error"


def pass_on(message: str, notes: bool) -> None:
    """Gives the warnings in a message to `warnings`, and perhaps its notes to standard error."""
    if LAYOUT.match(message):
        warn(message.rstrip("\n").replace("warning: ", "", 1))
        return
    for line in message.splitlines():
        doubt = re.match(r"(\w+): +warning: (.*)", line)
        if doubt:
            warn(f"{doubt[1]}: {doubt[2]}")
        elif notes:
            print(line, file=sys.stderr)
