"""The cell magic %%vgm."""
from __future__ import annotations

import functools
import sys
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import Magics, line_cell_magic, magics_class
from IPython.display import Markdown, display

from ._library import Listener
from ._messages import Error
from ._session import Session, take_value, write
from ._values import CLASSES, Formula, Value, type_of


class CellError(Error):
    """IPython shows it without the frames of Python, which say nothing about a cell of vgm."""

    def _render_traceback_(self) -> list[str]:
        return str(self).splitlines()


def show(value: Value, kind: str) -> None:
    if kind == "string":
        print(value)
    else:
        sys.stdout.flush()
        display(value)


def show_derivation(markdown: str) -> None:
    sys.stdout.flush()
    display(Markdown(markdown))


def run_cell(session: Session, script: str, typeset: bool) -> None:
    worker = session._worker

    def take_result(handle: int) -> None:
        # Numbers and lists are typeset too.
        kind = type_of(handle)
        worker.send(functools.partial(show, CLASSES.get(kind, Formula)(worker, handle), kind))

    listener = Listener(output=session._forward(write), result=take_value(take_result))
    if typeset:
        listener.derivation = session._forward(show_derivation)
    worker.call(lambda: session._run(script, listener))


@magics_class
class Magic(Magics):
    def __init__(self, shell: Any) -> None:
        super().__init__(shell)
        self.session = Session()

    @line_cell_magic
    def vgm(self, line: str, cell: str | None = None) -> Any:
        """Runs vgm's language.

        %%vgm        runs the cell, and shows each result
        %%vgm s      the same in the vgm.Session s
        x = %vgm X   gives the value of X
        s = %vgm     gives the session of the cells
        """
        if cell is None:
            return self.session.eval(line) if line.strip() else self.session
        name = line.strip()
        session = self.shell.user_ns.get(name) if name else self.session
        if not isinstance(session, Session):
            raise UsageError(f"'{name}' is no vgm.Session; statements go on the lines below %%vgm")
        try:
            run_cell(session, cell, "text/markdown" in self.shell.display_formatter.active_types)
        except Error as error:
            raise CellError(str(error)) from error.__cause__
        return None
