"""Results: as Python's own types where it has them, and else as handles on the library's."""
from __future__ import annotations

import functools
import itertools
import json
import re
import sys
import weakref
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Callable, Iterable, Iterator, List, NoReturn

from ._library import decode, library
from ._messages import Error
from ._worker import Worker

if TYPE_CHECKING:
    import numpy.typing as npt
    import pandas
    from sympy import Basic

# As at the prompt. A browser would take minutes to typeset a long formula.
MOST_TERMS_SHOWN = 200


def free(worker: Worker, handle: int) -> None:
    worker.post(functools.partial(library.vgm_value_free, handle))


class Value:
    """A result that stays in the library. It keeps its session alive."""

    def __init__(self, worker: Worker, handle: int) -> None:
        self._worker, self._handle = worker, handle
        weakref.finalize(self, free, worker, handle).atexit = False

    def export(self, format: str) -> str:
        """The text that the language's `export` gives."""
        return self._text(format)

    def _text(self, format: str, most_terms: int = 0) -> str:
        return self._worker.call(lambda: text_of(self._worker, self._handle, format, most_terms))

    def __str__(self) -> str:
        return self._text("plain").rstrip("\n")

    def __repr__(self) -> str:
        return self._text("plain", MOST_TERMS_SHOWN).rstrip("\n")

    def __deepcopy__(self, memo: object) -> Value:
        return self

    def __copy__(self) -> Value:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a result of vgm cannot leave its process; send str(x), or x.export(...)")


class Formula(Value):
    """Any mathematics but a rational or a real number. `str` gives its plain form."""

    def sympy(self) -> Basic:
        """As a SymPy expression, or a matrix of them.

        Invariants and components are symbols, named as vgm prints them, and <x> is `mean(x)`.
        """
        from ._symbolic import to_sympy

        return to_sympy(json.loads(self.export("json"))["value"])

    def function(self) -> Callable[..., npt.NDArray[Any]]:
        """A NumPy function for the value at each point, whose average is the mean.

        It takes gradients of shape (..., 3, 3), then any other tensors, and then the symbols.
        """
        namespace: dict[str, Any] = {}
        exec(compile(self.export("python"), "<vgm>", "exec"), namespace)
        function: Callable[..., npt.NDArray[Any]] = namespace["f"]
        return function

    def _repr_latex_(self) -> str:
        return self._text("latex", MOST_TERMS_SHOWN)


class Data(Value):
    """A data set. `str` gives what `load` took it to be."""


class Report(Value):
    """A test of a symmetry. `report["samples"]` is that field of its JSON."""

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self.export("json"))
        return fields

    def __getitem__(self, field: str) -> Any:
        return self.to_dict()[field]

    def to_pandas(self, field: str | None = None) -> pandas.DataFrame:
        """The table of moments, or another field of the JSON, such as "relations" or "mean".

        The fields that are single numbers or words are in the frame's `attrs`.
        """
        import pandas

        fields = self.to_dict()
        if field is None:
            frame = pandas.json_normalize([{"kind": kind, **row}
                                           for kind in ("longitudinal", "transverse")
                                           for row in fields[kind]])
        else:
            frame = tabulate(fields[field], field)
        frame.attrs = {key: x for key, x in fields.items() if not isinstance(x, (list, dict))}
        return frame

    def _repr_html_(self) -> str:
        # The page's rules are nested in one class, or they would restyle the notebook.
        page = self.export("html")
        style = page[page.index("<style>") + len("<style>"):page.index("</style>")]
        style = re.sub(r"^(:root|body)\{.*\}$", "", style, flags=re.MULTILINE)
        body = page[page.index("<body>") + len("<body>"):page.rindex("</body>")]
        return f'<div class="vgm"><style>.vgm{{max-width:900px;{style}}}</style>{body}</div>'


def tabulate(part: Any, name: str) -> pandas.DataFrame:
    import pandas

    if isinstance(part, dict) and all(isinstance(row, dict) for row in part.values()):
        return pandas.json_normalize(list(part.values())).set_axis(list(part))
    rows = part if isinstance(part, list) else [part]
    return pandas.json_normalize([row if isinstance(row, dict) else {name: row} for row in rows])


class Figure(Value):
    def _repr_svg_(self) -> str:
        return self.export("svg")


class Distribution(Figure):
    """A `pdf`, or a `mean` with `given`, as NumPy arrays. A notebook draws it.

    With two quantities, `edges` and `centres` are pairs, and `density[i, j]` is for bin i of the
    first and bin j of the second.
    """

    @functools.cached_property
    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self.export("json"))["value"]
        return fields

    def _array(self, field: str, dtype: type = float) -> npt.NDArray[Any]:
        if field not in self._fields:
            raise AttributeError(f"a {self._fields['type']} has no {field}")
        return to_array(self._fields[field], dtype)

    def _for_each_axis(self, function: Callable[[Any], Any]) -> Any:
        edges = self._fields["edges"]
        is_joint = isinstance(edges[0], list)
        return tuple(function(to_array(x)) for x in edges) if is_joint \
            else function(to_array(edges))

    @property
    def edges(self) -> Any:
        return self._for_each_axis(lambda edges: edges)

    @property
    def centres(self) -> Any:
        return self._for_each_axis(lambda edges: (edges[1:] + edges[:-1]) / 2)

    @property
    def density(self) -> npt.NDArray[Any]:
        return self._array("density")

    @property
    def mean(self) -> npt.NDArray[Any]:
        """It is NaN in an empty bin, and has a row for each item if a list was measured."""
        return self._array("mean")

    @property
    def counts(self) -> npt.NDArray[Any]:
        return self._array("counts", int)

    @property
    def samples(self) -> int:
        return int(self._fields["samples"])

    @property
    def outside(self) -> int:
        """The samples that fell in no bin."""
        return int(self._fields["outside"])


class Series(List[Any]):
    """The list that `mean` gives by snapshot. A notebook draws it."""

    def __init__(self, items: Iterable[Any], figure: Figure) -> None:
        super().__init__(items)
        self.export = figure.export

    def _repr_svg_(self) -> str:
        return self.export("svg")

    def __reduce__(self) -> tuple[type, tuple[list[Any]]]:
        return list, (list(self),)


def to_array(numbers: list[Any], dtype: type = float) -> npt.NDArray[Any]:
    import numpy

    return numpy.array(numbers, dtype)


CLASSES: dict[str, type[Value]] = {"formula": Formula, "data": Data, "report": Report,
                                   "distribution": Distribution, "series": Figure}


def integer(digits: str) -> int:
    """`int` refuses more than a few thousand digits, and would take quadratic time."""
    if len(digits) <= 600:
        return int(digits)
    if digits[0] == "-":
        return -integer(digits[1:])
    half = len(digits) // 2
    scale: int = 10**half
    return integer(digits[:-half]) * scale + integer(digits[-half:])


def rational(text: str) -> int | Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(integer(numerator), integer(denominator)) if denominator else integer(numerator)


def real(text: str, digits: int) -> float | Decimal:
    """A Decimal only where a float would lose digits, or the number itself."""
    fits = Decimal(text) == 0 or sys.float_info.min <= abs(float(text)) <= sys.float_info.max
    return float(text) if fits and digits <= 17 else Decimal(text)


# The functions below run on the worker's thread.

def text_of(worker: Worker, handle: int, format: str, most_terms: int = 0) -> str:
    text = library.vgm_value_export(handle, format.encode(), most_terms)
    if text is None:
        raise Error(decode(library.vgm_session_messages(worker.session)))
    return decode(text)


def type_of(handle: int) -> str:
    return decode(library.vgm_value_type(handle))


def items_of(worker: Worker, handle: int) -> Iterator[int]:
    for index in itertools.count():
        worker.check()
        item = library.vgm_value_item(handle, index)
        if not item:
            return
        yield item


def adopt(worker: Worker, handle: int) -> Any:
    """Takes over a vgm_value, and gives what stands for it in Python."""
    kind = type_of(handle)
    if kind == "series":
        figure = Figure(worker, handle)
        return Series((adopt(worker, item) for item in items_of(worker, handle)), figure)
    if kind not in ("list", "string", "boolean", "rational", "real"):
        return CLASSES.get(kind, Value)(worker, handle)
    try:
        if kind == "list":
            return [adopt(worker, item) for item in items_of(worker, handle)]
        value = json.loads(text_of(worker, handle, "json"))["value"]
    finally:
        library.vgm_value_free(handle)
    if "value" in value:
        return value["value"]
    text = value["numerator"][0]["coefficient"] if value["numerator"] else "0"
    return real(text, value["digits"]) if kind == "real" else rational(text)
