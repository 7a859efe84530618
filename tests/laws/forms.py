"""One value has one form, by whatever way it was reached."""
import sys

from draw import Draw, quantities
from flow import Flow
from trial import (attempt, printed, require, require_close, require_read_back,
                   require_same_text, some_basis, try_laws)


def classical_formulas(flow):
    choose = flow.random.randint
    plain, framed = Draw(flow), Draw(flow, "euv1")
    cases = [f"{call}({x})" for call in ("avg", "mean")
             for x in quantities(flow, 6)]
    cases += [f"{call}({draw.tensor(choose(2, 8), rank)})" for rank in range(3)
              for draw in (plain, framed)
              for call in ("reduce", "to_A", "to_SW")]
    cases += [f"<A11^{choose(1, 12)}>", f"<A21^{2 * choose(1, 5)}>",
              f"to_SW(<A12^{choose(1, 4)}*A21^{choose(1, 4)}>)",
              f"gaussian(<{plain.moment(4)}>)", f"<{plain.scalar(3)}>",
              f"gaussian(<{plain.scalar(4)}>)", f"ansatz({choose(1, 9)})",
              f"pope({plain.matrix(choose(1, 6))})"]
    return [x.replace("mean(", "<(") + ">" * x.startswith("mean")
            for x in cases]


def reduce_keeps_values(flow):
    plain, framed = Draw(flow), Draw(flow, "euv1")
    most = {"isotropic": 6, "planar": 6}.get(flow.rotations, 4)
    cases = [draw.tensor(flow.random.randint(2, most), rank)
             for draw in (plain, framed) for rank in (0, 1, 2)]
    cases += [framed.indexed(3, flow.random.randint(1, 4)),
              f"({plain.tensor(3, 2)})/{plain.divisor()}"]
    formulas = [flow.random.choice(["reduce", "reduce", "to_A", "to_SW"]) +
                f"({x})" for x in cases]
    lines, points = printed(flow, formulas), flow.points(flow.samples(2))
    for x, formula, line in zip(cases, formulas, lines):
        require_close(points.value(line), points.value(x), formula, line)
    require_read_back(flow, formulas, lines)


def reduce_is_canonical(flow):
    """One value is reduced whole, by factors, and by way of other forms."""
    draw, pairs = Draw(flow), []
    size = 3 if flow.rotations in ("isotropic", "planar") else 2
    for rank in (0, 1, 2):
        a, b = draw.matrix(size), draw.tensor(size, max(rank, 1))
        whole = f"({a})*({b})" if rank else f"tr({a})*{draw.scalar(size)}"
        # The vectors of A alone stay as they are written.
        if rank == 1 or "cross" in whole and rank:
            b = f"({b})*{(flow.vectors or ['0'])[0]}^2"
            whole = f"({a})*({b})"
        forms = [f"to_A({whole})", f"to_SW({whole})"]
        forms += [f"reduce({a})*reduce({b})"] if rank else []
        pairs += [(f"reduce({x})", f"reduce({whole})") for x in forms]
    word = draw.matrix(size)
    diagonal = [f"({word})[{k},{k}]" for k in range(1, flow.dimension + 1)]
    pairs.append((f"reduce({' + '.join(diagonal)})", f"reduce(tr({word}))"))
    require_same_text(flow, pairs,
                      "set basis " + flow.random.choice(["A", "SW"]))


def text_is_the_same_after_any_history(flow):
    other = flow.another()
    formulas = [f"<{x}>" for x in quantities(flow, 3)]
    before = other.assumptions() + ["set seed 5", "set threads 1"] + [
        f"earlier = <{x}>" for x in quantities(other, 3)] + flow.assumptions()
    require(printed(flow, formulas) ==
            printed(flow, formulas[::-1], *before)[::-1], *before, *formulas)


def stored_values_stay_true_or_warn(flow):
    """Unless vgm objects, a value is what it would be if computed anew."""
    later = flow.another()
    draw = Draw(flow if flow.dimension == 2 else later, "1e")
    draw.vectors = [x for x in draw.vectors if x != "axis"]
    for x in [f"<{draw.moment(2)}>", f"<{draw.scalar(3)}>",
              f"<{draw.scalar(2)}>*{draw.scalar(2)}",
              f"<{draw.indexed(2, 2)}>", f"reduce({draw.tensor(3, 2)})",
              f"reduce({draw.scalar(4)})", draw.scalar(3)]:
        done = attempt(flow, [f"x = {x}", *later.assumptions(), "x = x",
                              f"x == {x}"])
        require(done.stdout == "true\n" or "was simplified" in done.stderr or
                flow.dimension != later.dimension and done.returncode == 1,
                x, *later.assumptions(), done.stderr)


def short_cuts_change_nothing(flow):
    flow = Flow(flow.random, "isotropic", flow.mirror, 0)
    cases, basis = classical_formulas(flow), some_basis(flow)
    for x, on, off in zip(cases, printed(flow, cases, basis),
                          printed(flow, cases, basis, "set shortcuts off")):
        require(on == off, *flow.statements(), basis, x, on, off)


sys.exit(try_laws(
    reduce_keeps_values,
    reduce_is_canonical,
    text_is_the_same_after_any_history,
    stored_values_stay_true_or_warn,
    short_cuts_change_nothing))
