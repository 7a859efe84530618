"""Exact formulas: vgm beside PARI/GP and FORM.

Where a peer does the same work, the goal is to be faster. No peer does the rest in any useful time,
so there the time of PARI/GP for <A21^20> stands for the speed of the machine.
"""

import re
from typing import Iterator

from harness import HERE, Bench, Case, Failure, Row, Run

# The work, a statement to run first, the moment, and the ratio to reach.
MIXED_MOMENTS = (
    ("order 30 in six components", "assume isotropic", "A11^6*A12^6*A23^6*A31^4*A21^4*A33^4", 10),
    ("<A11^20*A21^20>", "assume isotropic", "A11^20*A21^20", 3),
    ("<A11^4*A21^4*g1^4>", "vector g", "A11^4*A21^4*g1^4", 20),
)


def vgm(bench: Bench, text: str, repeats: int = 3, quiet: bool = False) -> Run:
    return bench.measure([bench.vgm, "-e", text], repeats, quiet)


def check(bench: Bench, claim: str, what: str) -> None:
    script = bench.scratch / "check.vgm"
    script.write_text(f"{claim}\n", encoding="utf-8")
    if bench.run([bench.vgm, script], bench.scratch / "verdict").text().strip() != "true":
        raise Failure(f"the answers disagree: {what}")


def pari(bench: Bench, order: int) -> Run:
    script = bench.scratch / f"order{order}.gp"
    script.write_text(f"transverse({order}); quit\n", encoding="utf-8")
    run = bench.measure(["gp", "-q", "-f", HERE / "transverse.gp", script], repeats=2)
    if not run.text().strip():
        raise Failure(f"PARI/GP gave no formula for order {order}")
    return run


def transverse(bench: Bench) -> Iterator[Row]:
    ours, theirs = vgm(bench, "<A21^20>", repeats=20), pari(bench, 20)
    check(bench, f"({ours.text()}) == <{theirs.text().strip()}>", "<A21^20>")
    yield Row("<A21^20>", ours.seconds, theirs.seconds, "PARI/GP", 1, peak=ours.peak)


def longitudinal(bench: Bench) -> Iterator[Row]:
    ours = vgm(bench, "<A11^7>", repeats=20)
    theirs = bench.measure(["form", "-q", "-d", "ORDER=7", HERE / "longitudinal.frm"])
    formula = re.sub(r"tr(\d+)", r"tr(S^\1)", "".join(theirs.text().split()))
    check(bench, f"({ours.text()}) == <{formula}>", "<A11^7>")
    yield Row("<A11^7>", ours.seconds, theirs.seconds, "FORM", 1, peak=ours.peak)


def high_order(bench: Bench) -> Iterator[Row]:
    ours, peer = vgm(bench, "<A21^100>", repeats=5, quiet=True), pari(bench, 20).seconds
    yield Row("<A21^100>, printed", ours.seconds, peer, "PARI/GP, A21^20", 12, peak=ours.peak)


def solve(bench: Bench) -> Iterator[Row]:
    ours, theirs = vgm(bench, "solve(A21^20)"), pari(bench, 20)
    check(bench, f"({ours.text()}) == {theirs.text().strip()}", "solve(A21^20)")
    yield Row("solve(A21^20)", ours.seconds, theirs.seconds, "PARI/GP", 1, peak=ours.peak)


def mixed(bench: Bench) -> Iterator[Row]:
    """No peer does these moments, so each answer is checked by integrating at fresh tensors."""
    peer = pari(bench, 20).seconds
    for work, setting, moment, goal in MIXED_MOMENTS:
        ours = vgm(bench, f"{setting}; <{moment}>")
        check(bench, f"{setting}; verify({moment}, {ours.text()})", moment)
        yield Row(work, ours.seconds, peer, "PARI/GP, A21^20", goal, peak=ours.peak)


def integrity(bench: Bench) -> Iterator[Row]:
    setting = "assume incompressible; assume chiral; vector p, k"
    ours, peer = vgm(bench, f"{setting}; len(invariants([S, W, p, k]))"), pari(bench, 20).seconds
    check(bench, f"{ours.text().strip()} == 47", "the number of invariants")
    yield Row("the 47 invariants", ours.seconds, peer, "PARI/GP, A21^20", 50, peak=ours.peak)


CASES: dict[str, Case] = {
    case.__name__: case for case in (transverse, longitudinal, high_order, solve, mixed, integrity)
}
