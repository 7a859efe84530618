"""The JSON of a formula, as SymPy."""
from __future__ import annotations

import re
from typing import Any

import sympy

from ._values import rational


class mean(sympy.Function):
    """The ensemble mean, which SymPy leaves as it is."""

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        power = f"^{{{exp}}}" if exp else ""
        return rf"\left\langle {printer._print(self.args[0])}\right\rangle{power}"


def to_variable(variable: dict[str, Any]) -> sympy.Expr:
    kind, name = variable["kind"], variable["name"]
    if kind == "pi":
        return sympy.pi
    if kind == "mean":
        return mean(to_sympy(variable["of"]))
    if kind == "root":
        x, power = to_sympy(variable["of"]), sympy.Rational(1, variable["order"])
        return sympy.sign(x) * abs(x)**power if variable["order"] % 2 else x**power
    # A product keeps its brackets, so that its square does not print as g*S*g**2.
    is_product = re.search(r"[*^]", re.sub(r"\(.*\)", "", name))
    return sympy.Symbol(f"({name})" if is_product else name)


def to_sympy(value: Any) -> sympy.Basic:
    if "components" in value:
        return sympy.ImmutableMatrix([
            [to_sympy(x) for x in row] if isinstance(row, list) else to_sympy(row)
            for row in value["components"]])
    variables = [to_variable(variable) for variable in value["variables"]]

    def monomial(part: dict[str, Any]) -> sympy.Expr:
        return sympy.Mul(*(x**n for x, n in zip(variables, part["exponents"]) if n))

    def term(part: dict[str, Any], digits: int | None) -> sympy.Expr:
        text = part["coefficient"]
        number = sympy.Float(text, digits) if digits else sympy.Rational(rational(text))
        return sympy.Mul(number, monomial(part),
                         *(mean(monomial(inner))**inner["power"] for inner in part["means"]))

    return (sympy.Add(*(term(part, value.get("digits")) for part in value["numerator"]))
            / sympy.Add(*(term(part, None) for part in value["denominator"])))
