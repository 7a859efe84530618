"""`vgm report` beside the cost of reading and of transforms, on two ranks, and under a cap."""

import json
import math
import os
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


def report(bench: Bench, *words: str, repeats: int = 9) -> Run:
    return bench.measure([bench.vgm, "report", *words, "--format", "json"], repeats)


def numpy_report(bench: Bench, name: str) -> Run:
    averages = ", ".join(f"avg({moment})" for moment in MOMENTS)
    bench.measure([bench.vgm, "-e", f'write("formulas.py", [{averages}])'], repeats=1)
    command = [scientific_python(), str(HERE / "data_peer.py"), name, "formulas.py"]
    return bench.measure(command, repeats=1)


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


def moments(run: Run) -> list[Any]:
    found = json.loads(run.text())
    return [found[kind] for kind in ("samples", "longitudinal", "transverse", "mean_square")]


def samples(bench: Bench) -> Iterator[Row]:
    name = make(bench, "samples.npy", "float64", 10**7, 9)
    ours, cat = report(bench, name), bench.measure(["cat", name], repeats=9, quiet=True)
    check_reports(ours, numpy_report(bench, name))
    work = "report on 10^7 samples"
    yield Row(work, ours.seconds, cat.seconds, "cat", 4, True, ours.peak, 100 * MIB)
    (bench.scratch / name).unlink()


def field(bench: Bench) -> Iterator[Row]:
    name = make(bench, "field.npy", "float32", 256, 256, 256, 3)
    # The peer times its best transform, in double precision as vgm's are, and without the reading.
    script = (
        "import timeit, numpy, scipy.fft;"
        f"u = numpy.load('{name}')[..., 0].astype(numpy.float64);"
        "print(min(timeit.repeat(lambda: scipy.fft.rfftn(u, workers=-1), number=1, repeat=24)))"
    )
    ours = report(bench, name, *FIELD)
    transform = float(bench.measure([scientific_python(), "-c", script], repeats=1).text())
    check_reports(ours, numpy_report(bench, name))
    work = "report on a periodic 256^3 field"
    yield Row(work, ours.seconds, 12 * transform, "12 SciPy rfftn", 0.9, True, ours.peak)
    (bench.scratch / name).unlink()


def ranks(bench: Bench) -> Iterator[Row]:
    program = bench.vgm.with_name("vgm-mpi")
    if not program.exists():
        raise Failure("vgm-mpi was not built; install MPI, and configure again")
    name = make(bench, "split.npy", "float32", 512, 512, 512, 3)
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    # Both ranks are on this machine, so Open MPI need not look for a network.
    os.environ.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader")
    words = [str(program), "report", name, *FIELD, "--threads", "1", "--format", "json"]
    one, two = (bench.measure(["mpirun", "-n", count, *words]) for count in "12")
    if moments(two) != moments(one):
        raise Failure("two ranks give another report than one")
    work = "vgm-mpi on a 512^3 snapshot, two ranks"
    yield Row(work, two.seconds, one.seconds, "one rank", 1.6, False, two.peak, one.peak * 2 // 3)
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
        if moments(held) != moments(free):
            raise Failure(f"the cap on memory changes the {method} report")
        against = f"no cap, {free.peak // MIB} MiB"
        work = f"report, 512^3 {method}, capped"
        yield Row(work, held.seconds, free.seconds, against, 3, True, held.peak, CAP)
    (bench.scratch / name).unlink()


CASES: dict[str, Case] = {
    "samples": samples,
    "field": field,
    "mpi": ranks,
    "csv": table,
    "capped": capped,
}
