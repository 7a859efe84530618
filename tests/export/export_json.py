"""Exported JSON parses, keeps its layout, and holds all of the value."""

import json
import os
import re
import subprocess


def vgm(script):
    declarations = "symbol nu; vector g: gradient axial; matrix H"
    command = [os.environ["VGM"], "-e", declarations, "-e", script]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def exported(script):
    return json.loads(vgm("set format json; " + script))


def spell(value):
    """The value in the language again, from its numbers and its simplest names."""
    if value["type"] in ("list", "vector", "matrix"):
        return spell_list(value.get("items") or value["components"])
    names = [spell_variable(variable) for variable in value["variables"]]

    def monomial(part):
        powers = zip(names, part["exponents"])
        return "*".join(["1"] + [name if n == 1 else f"({name})^{n}" for name, n in powers if n])

    def term(part):
        means = [f"<{monomial(mean)}>^{mean['power']}" for mean in part["means"]]
        return "*".join([f"({part['coefficient']})", monomial(part), *means])

    sums = [" + ".join(map(term, value[key])) or "0" for key in ("numerator", "denominator")]
    return "({})/({})".format(*sums)


def spell_list(items):
    spelt = [spell_list(item) if isinstance(item, list) else spell(item) for item in items]
    return "[" + ", ".join(spelt) + "]"


def spell_variable(variable):
    if variable["kind"] == "root":
        return f"({spell(variable['of'])})^(1/{variable['order']})"
    if variable["kind"] == "mean":
        return f"<{spell(variable['of'])}>"
    return variable["name"]


for expression in [
    "0",
    "-10^40/7",
    "<A21^8>",
    "nu*<A11^3>/<A11^2>^(3/2) + pi*I7",
    "<I3>^2*<I3*I6>*I3",
    "<tr(S^3)/tr(S^2)^(3/2)>",
    "tr(S^4)*A21*(e*S*e)^2*omega^2",
    "A*S + Id/I1",
    "cross(u, A*omega)",
    "A[i,j]*e[k] + epsilon[i,j,k]*I2",
    "[<A11^2>, [I1, 2]]",
    "<A21^2*H12*H33*g1^2> + g*H*g",
    "H^T*g",
]:
    vgm(f"assert {spell(exported(expression)['value'])} == {expression}")

with open(os.path.join(os.environ["SRCDIR"], "doc", "export.md"), encoding="utf-8") as page:
    whole, tensors = re.findall(r"^```json\n(.*?)^```", page.read(), re.MULTILINE | re.DOTALL)
assert exported("assume incompressible; <A21^2>") == json.loads(whole)
assert exported("vector q; A11*q1")["tensors"] == json.loads(f"{{{tensors}}}")["tensors"]
assert exported("[H12, A11*g1]")["tensors"] == [
    {"name": "A", "rank": 2, "traits": ["gradient"]},
    {"name": "g", "rank": 1, "traits": ["gradient", "axial"]},
    {"name": "H", "rank": 2, "traits": []},
]
assert "axisymmetric x2" in exported("assume axisymmetric x2; <A11^2>")["assumptions"]
planar = exported("assume planar; H*S")
assert planar["assumptions"] == ["planar"]
assert [len(row) for row in planar["value"]["components"]] == [2, 2]
assert exported("A[j,i]")["value"]["indices"] == ["i", "j"]
assert exported("1 == 2")["value"] == {"type": "boolean", "value": False}
assert exported(r'"\"\\\n\t ν 😀"')["value"] == {"type": "string", "value": '"\\\n\t ν 😀'}
real = exported("num(1/3, 5)")["value"]
assert (real["digits"], real["numerator"][0]["coefficient"]) == (5, "0.33333")
