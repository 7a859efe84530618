"""`vgm report` beside NumPy, beside the cost of reading, and under a cap on memory."""

import json
import math
from typing import Any, Iterator

from harness import HERE, MIB, Bench, Case, Failure, Row, Run, scientific_python

MOMENTS = [f"A11^{n}" for n in range(2, 9)] + [f"A21^{n}" for n in (2, 4, 6)]
FIELD = ("--layout", "zyxc", "--periodic")
CAP = 512 * MIB

# vgm widens its errors for the correlation of blocks, and cuts a field into other blocks.
ERROR_FACTOR = 2.0


def make(bench: Bench, name: str, kind: str, *shape: int) -> str:
    command = [scientific_python(), str(HERE / "data_make.py"), name, kind, *map(str, shape)]
    bench.measure(command, repeats=1)
    return name


def report(bench: Bench, *words: str, repeats: int = 5) -> Run:
    return bench.measure([bench.vgm, "report", *words, "--format", "json"], repeats)


def peer(bench: Bench, name: str) -> Run:
    averages = ", ".join(f"avg({moment})" for moment in MOMENTS)
    bench.measure([bench.vgm, "-e", f'write("formulas.py", [{averages}])'], repeats=1)
    # Both speed it up: on short vectors the threads of BLAS cost more than they give, and a padded
    # heap keeps the pages of NumPy's temporaries.
    python = ["env", "OPENBLAS_NUM_THREADS=1", f"MALLOC_TOP_PAD_={64 * MIB}", scientific_python()]
    return bench.measure([*python, HERE / "data_peer.py", name, "formulas.py"], repeats=2)


def check_entry(name: str, ours: dict[str, Any], theirs: dict[str, float]) -> None:
    for key, value in theirs.items():
        if key == "error":
            agree = 1 / ERROR_FACTOR < ours[key] / value < ERROR_FACTOR
        else:
            agree = math.isclose(ours[key], value, rel_tol=1e-9, abs_tol=1e-9)
        if not agree:
            raise Failure(f"{name}, {key}: vgm has {ours[key]} and NumPy has {value}")


def check_reports(our_run: Run, their_run: Run) -> None:
    ours, theirs = json.loads(our_run.text()), json.loads(their_run.text())
    if ours["samples"] != theirs.pop("samples"):
        raise Failure("the numbers of samples differ")
    for kind, expected in theirs.items():
        found = list(ours[kind].values()) if isinstance(ours[kind], dict) else ours[kind]
        if len(found) != len(expected):
            raise Failure(f"the numbers of {kind} entries differ")
        for k, entry in enumerate(expected):
            check_entry(f"{kind} entry {k + 1}", found[k], entry)


def samples(bench: Bench) -> Iterator[Row]:
    name = make(bench, "samples.npy", "float64", 10**7, 9)
    ours, theirs = report(bench, name), peer(bench, name)
    check_reports(ours, theirs)
    reading = bench.measure(["cat", name], repeats=5, quiet=True)
    work = "report, 10^7 samples in .npy"
    yield Row(work, ours.seconds, theirs.seconds, "NumPy", 30, peak=ours.peak, peak_goal=100 * MIB)
    yield Row(work, ours.seconds, reading.seconds, "reading the file", 3, at_most=True)
    (bench.scratch / name).unlink()


def field(bench: Bench) -> Iterator[Row]:
    name = make(bench, "field.npy", "float32", 256, 256, 256, 3)
    ours, theirs = report(bench, name, *FIELD), peer(bench, name)
    check_reports(ours, theirs)
    work = "report, 256^3 periodic field"
    yield Row(work, ours.seconds, theirs.seconds, "NumPy and SciPy", 12, peak=ours.peak)
    (bench.scratch / name).unlink()


def table(bench: Bench) -> Iterator[Row]:
    name = make(bench, "table.csv", "float64", 10**6, 9)
    # The peer times itself, so that starting Python is left out.
    script = (
        "import time, numpy; start = time.perf_counter();"
        f"a = numpy.loadtxt('{name}', delimiter=','); seconds = time.perf_counter() - start;"
        "print(seconds, *(a * a).mean(axis=0))"
    )
    ours, theirs = report(bench, name), bench.measure([scientific_python(), "-c", script])
    seconds, *squares = map(float, theirs.text().split())
    for k, (component, entry) in enumerate(json.loads(ours.text())["mean_square"].items()):
        check_entry(f"mean({component}^2)", entry, {"measured": squares[k]})
    yield Row("report, 10^6 rows of CSV", ours.seconds, seconds, "numpy.loadtxt", 2, peak=ours.peak)


def capped(bench: Bench) -> Iterator[Row]:
    name = make(bench, "large.npy", "float32", 512, 512, 512, 3)
    for method in ("spectral", "fd4"):
        words = (name, *FIELD, "--derivative", method)
        free = report(bench, *words, repeats=2)
        held = report(bench, *words, "--memory", f"{CAP // MIB}M", repeats=2)
        if held.text() != free.text():
            raise Failure(f"the cap on memory changes the {method} report")
        against = f"no cap, {free.peak // MIB} MiB"
        work = f"report, 512^3 {method}, capped"
        yield Row(work, held.seconds, free.seconds, against, 3, True, held.peak, CAP)
    (bench.scratch / name).unlink()


CASES: dict[str, Case] = {"samples": samples, "field": field, "csv": table, "capped": capped}
