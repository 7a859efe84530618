"""Exact moments of the velocity gradient in turbulence, and their test on data.

>>> import vgm
>>> s = vgm.Session("assume incompressible")
>>> s.eval("<omega*S*omega>/<A11^3>")
Fraction(-35, 2)

All the mathematics is done by libvgm. In IPython, `%load_ext vgm` adds the cell magic `%%vgm`.
"""
from typing import Any

from ._library import library as _library
from ._messages import Error, Warning
from ._session import Session
from ._values import Data, Distribution, Formula, Report, Series, Value

__all__ = ["Data", "Distribution", "Error", "Formula", "Report", "Series", "Session", "Value",
           "Warning"]
__version__: str = _library.vgm_version().decode()

for _name in __all__:
    globals()[_name].__module__ = __name__


def load_ipython_extension(shell: Any) -> None:
    from ._notebook import Magic

    shell.register_magics(Magic(shell))
