"""A session: scripts go in, and results come out."""
from __future__ import annotations

import functools
import math
import numbers
import os
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Callable, NoReturn

from . import _messages
from ._library import Listener, TakeText, TakeValue, decode, library
from ._messages import Error
from ._values import Data, Formula, adopt
from ._worker import Worker

if TYPE_CHECKING:
    from ._offer import Offer


class Session:
    """Variables, assumptions and settings, which last from call to call.

    A script that fails raises `vgm.Error`, and Ctrl-C stops one. The session stays usable, with
    each variable at its old value or its new one. Threads that share a session take turns.
    """

    def __init__(self, script: str = "") -> None:
        self._worker = Worker()
        self._read_errors: list[BaseException] = []
        self.eval(script)

    def eval(self, script: str) -> Any:
        """Runs a script, and gives its last result, or None if it has none.

        Numbers, booleans, strings and lists become int or Fraction, float, bool, str and list.
        What the script prints goes to `sys.stdout`.
        """
        return self._evaluate(script)

    def run(self, script: str) -> str:
        """Runs a script, and gives all that the program would print on standard output."""
        def work() -> str:
            self._run(script, Listener())
            return decode(library.vgm_session_output(self._worker.session))

        return self._worker.call(work)

    def load(self, name: str, /, *sources: Any, **options: Any) -> Data:
        """Makes the data set `name`, as `name = load(...)` does, and with the same options.

        The source is one array; two or three, for u, v and w; a path; an xarray Dataset, a
        DataFrame or a dict of named arrays; or a list of snapshots. Keywords may give arrays too:
        u, v and w, the coordinates x, y, z and t, and the fields of declared tensors.

        Arrays are read in place each time that the data set is used, so do not change them.
        """
        for word in (name, *options):
            if not word.isidentifier():
                raise Error(f"{word!r} is no name")
        paths = sources[0] if len(sources) == 1 and type(sources[0]) in (list, tuple) else sources
        offer = None
        if paths and all(isinstance(path, (str, bytes, os.PathLike)) for path in paths):
            what = spell(paths if len(paths) > 1 else paths[0])
        else:
            from ._offer import Offer
            from ._sources import arrange

            files, options = arrange(sources, options)
            offer = Offer(f"<{name}>", files, self._read_errors)
            what = spell(offer.name)
        given = "".join(f", {key}={spell(x)}" for key, x in options.items() if x is not None)
        data: Data = self._evaluate(f"{name} = load({what}{given})\n{name}", offer, notes=False)
        return data

    def _evaluate(self, script: str, offer: Offer | None = None, notes: bool = True) -> Any:
        last: list[int] = []

        def keep(handle: int) -> None:
            if last:
                library.vgm_value_free(last.pop())
            last.append(handle)

        def work() -> Any:
            try:
                listener = Listener(output=self._forward(write), result=take_value(keep))
                self._run(script, listener, offer, notes)
                return adopt(self._worker, last.pop()) if last else None
            finally:
                if last:
                    library.vgm_value_free(last.pop())

        return self._worker.call(work)

    def _forward(self, take: Callable[[str], object]) -> Any:
        """A member of a listener, which passes its text to `take` on the caller's thread."""
        return TakeText(lambda _, text: self._worker.send(functools.partial(take, decode(text))))

    def _run(self, script: str, listener: Listener, offer: Offer | None = None,
             notes: bool = True) -> None:
        """On the worker's thread."""
        if not isinstance(script, str):
            raise TypeError(f"a script is a str, not {type(script).__name__}")
        if "\0" in script:
            raise Error("the script has a NUL character")
        session, messages = self._worker.session, [""]

        def take_message(_: int, text: bytes) -> None:
            messages[0] = message = decode(text)
            if not _messages.is_error(message):
                self._worker.send(lambda: _messages.pass_on(message, notes))

        text = script.encode(errors="surrogateescape")
        listener.message = TakeText(take_message)
        library.vgm_session_listen(session, listener)
        if offer:
            offer.make(self._worker)
        failed = library.vgm_session_run(session, text)
        library.vgm_session_listen(session, None)
        cause = self._read_errors[0] if self._read_errors else None
        self._read_errors.clear()
        if failed:
            raise Error(messages[0]) from cause

    def __reduce__(self) -> NoReturn:
        raise TypeError("a session of vgm cannot be copied or leave its process; make a new one")


def write(text: str) -> None:
    print(text, end="")


def take_value(take: Callable[[int], object]) -> Any:
    return TakeValue(lambda _, handle: take(handle))


def spell(x: Any) -> str:
    """The value of an option, in the language."""
    if isinstance(x, (str, bytes, os.PathLike)):
        escapes = {ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n", ord("\t"): "\\t"}
        return f'"{os.fsdecode(x).translate(escapes)}"'
    if hasattr(x, "dtype") and hasattr(x, "__array__"):
        return spell(x.__array__().tolist() if x.dtype.char != "g" or x.ndim else float(x))
    if isinstance(x, bool):
        return str(x).lower()
    if isinstance(x, (numbers.Rational, Formula)):
        return str(x)
    if isinstance(x, (numbers.Real, Decimal)):
        return repr(float(x)) if math.isfinite(x) else f'"{x}"'
    if isinstance(x, Iterable):
        return f"[{', '.join(map(spell, x))}]"
    raise TypeError(f"an option takes numbers, strings, booleans or lists, not {type(x).__name__}")
