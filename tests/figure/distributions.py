"""Compares pdf, mean with its options, and the functions of samples with NumPy."""
import csv
import json
import math
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from typing import Any

import numpy as np

NAME = "a<b>&_$%#{.npy"
LOAD = 'd = load("s?.npy"); '


def run(script: str, *flags: str) -> str:
    done = subprocess.run([os.environ["VGM"], *flags, "-e", script], capture_output=True, text=True)
    assert done.returncode == 0, (script, done.stderr)
    return done.stdout


def numbers(script: str) -> Any:
    return np.array(json.loads(run(script)))


def exported(call: str, load: str = LOAD) -> Any:
    return json.loads(run(f'{load}export({call}, "json")'))["value"]


def close(found: Any, expected: Any, relative: float = 1e-12, absolute: float = 0) -> None:
    np.testing.assert_allclose(np.array(found, float), expected, rtol=relative, atol=absolute)


random = np.random.default_rng(int(os.environ.get("VGM_TEST_SEED", 1)))
parts = [random.normal(size=(n, 3, 3)) * np.exp(random.normal(size=(n, 1, 1)) / 2)
         for n in (3000, 701, 5000)]
for number, part in enumerate(parts):
    np.save(f"s{number}.npy", part)
A = np.concatenate(parts)
S = (A + A.transpose(0, 2, 1)) / 2
omega = np.stack([A[:, 2, 1] - A[:, 1, 2], A[:, 0, 2] - A[:, 2, 0], A[:, 1, 0] - A[:, 0, 1]], 1)
values, vectors = np.linalg.eigh(S)
cosine = abs(np.einsum("ni,ni->n", omega, vectors[:, :, 1])) / np.linalg.norm(omega, axis=1)
strain = (S * S).sum((1, 2))
Q = (np.trace(A, axis1=1, axis2=2) ** 2 - np.einsum("nij,nji->n", A, A)) / 2
R = -np.linalg.det(A)


def test_densities() -> None:
    for call, x in [("A21", A[:, 1, 0]), ("log(tr(S^2))", np.log(strain)),
                    ("abs(omega*eigenvector(S,2))/sqrt(omega^2)", cosine)]:
        found = exported(f"pdf({call}, d, bins=17, range=[-1/2, 0.9])")
        counts, edges = np.histogram(x, 17, (-0.5, 0.9))
        assert found["counts"] == counts.tolist() and found["edges"] == edges.tolist()
        close(found["density"], counts / len(x) / np.diff(edges))
    found = exported("pdf([R, Q], d, bins=[5, 8], range=[[-2, 3], [-4, 4]])")
    counts, across, up = np.histogram2d(R, Q, (5, 8), [(-2, 3), (-4, 4)])
    close(found["density"], counts / len(A))
    assert found["edges"] == [across.tolist(), up.tolist()]
    assert found["outside"] == len(A) - counts.sum()


def test_samples_on_edges() -> None:
    table = np.zeros((301, 3, 3))
    table[:, 0, 0] = np.arange(301) / 100
    np.save("edges.npy", table)
    found = exported('pdf(A11, load("edges.npy"), bins=30, range=[0, 3])', "")
    assert found["counts"] == np.histogram(table[:, 0, 0], 30, (0, 3))[0].tolist()
    constant = exported('pdf(A12, load("edges.npy"), bins=1)', "")
    assert constant["edges"] == [-0.5, 0.5] and constant["density"] == [1]


def test_chosen_ranges() -> None:
    for call, x in [("A11", A[:, 0, 0]), ("1000 + A11/1000", 1000 + A[:, 0, 0] / 1000),
                    ("A11/10^200", A[:, 0, 0] / 1e200)]:
        found = exported(f"pdf({call}, d)")
        edges = found["edges"]
        assert found["outside"] == 0 and edges[-1] - edges[0] < 1.25 * np.ptp(x)
        assert found["counts"] == np.histogram(x, edges)[0].tolist()
    found = exported("pdf(A11/A22^3, d)")
    assert 0 < found["outside"] < 0.02 * len(A)


def test_means() -> None:
    found = exported("mean([A11^2, exp(-Q^2)], d, given=eigenvalue(S, 3), bins=9, range=[-8, 10])")
    counts = np.histogram(values[:, 0], 9, (-8, 10))[0]
    for means, x in zip(found["mean"], [A[:, 0, 0] ** 2, np.exp(-Q ** 2)]):
        sums = np.histogram(values[:, 0], 9, (-8, 10), weights=x)[0]
        close(means, sums / np.where(counts, counts, np.nan), 1e-9, 1e-12)
    assert found["mean"][0][-1] is None
    close(numbers(LOAD + 'mean([A12, A21^3], d, by="snapshot")'),
          [[part[:, 0, 1].mean(), (part[:, 1, 0] ** 3).mean()] for part in parts])
    close(numbers(LOAD + 'mean(A12, d, by="snapshot")[2]'), parts[1][:, 0, 1].mean())


def test_functions() -> None:
    x, y = A[:, 0, 0], A[:, 1, 1]
    cases = {"abs(A11 - A22)": abs(x - y), "max(A11, A22, 1/2)": np.maximum(np.maximum(x, y), 0.5),
             "min(A11, 0)": np.minimum(x, 0), "log(tr(S^2))^2": np.log(strain) ** 2,
             "exp(-A11^2)": np.exp(-x * x), "abs(abs(A11) - abs(A22))": abs(abs(x) - abs(y)),
             "eigenvalue(S, 1)": values[:, 2], "eigenvalue(S, 2)^3": values[:, 1] ** 3,
             "eigenvector(S, 3)*S*eigenvector(S, 3)": values[:, 0], "stored": cosine,
             "own(omega)": cosine, "eigenvector(S, 1)[2]^2": vectors[:, 1, 2] ** 2,
             "eigenvalue(A*A^T, 3)": np.linalg.svd(A)[1][:, 2] ** 2,
             "log(exp(500 + A11)^2)": 1000 + 2 * x, "tr(S^2)^(1/4)": strain ** 0.25}
    start = LOAD + "own(w) = abs(w*eigenvector(S, 2))/abs(w); stored = own(omega); "
    expected = [case.mean() for case in cases.values()]
    listed = f"[{', '.join(cases)}]"
    close(numbers(f"{start}mean({listed}, d)"), expected, 1e-11)
    close(exported(f"mean({listed}, d, given=0, bins=1)", start)["mean"], np.c_[expected], 1e-11)
    close(numbers(f"{LOAD}mean({run(start + listed).strip()}, d)"), expected, 1e-11)
    close(numbers(LOAD + "assume incompressible; "
                  'mean(sum([eigenvalue(S, k) for k in 1..3])*I1, d, by="snapshot")'),
          [(np.trace(part, axis1=1, axis2=2) ** 2).mean() for part in parts])
    close(numbers(LOAD + "assume planar; mean(eigenvalue(S, 2), d)"),
          np.linalg.eigvalsh(S[:, :2, :2])[:, 0].mean())
    close(numbers("[log(2), exp(-1/2), log(1 + 10^-40), log(10^-40), "
                  "eigenvalue([[2,1,0],[1,2,0],[0,0,7]], 2)]"),
          [math.log(2), math.exp(-0.5), 1e-40, math.log(1e-40), 3])


def test_hard_samples() -> None:
    """Eigenvalues that nearly coincide, at any size, and a difference that nearly cancels."""
    turn = np.linalg.qr(random.normal(size=(600, 3, 3)))[0]
    spectrum = np.array([[1, 1 + 1e-9, -2], [1, 1, 1], [0, 0, 0], [3, 0, 0], [1, 1, 1 + 1e-12],
                         [-1, 0, 1]] * 100)
    matrices = np.einsum("nij,nj,nkj->nik", turn, spectrum, turn)
    for size in (-250, 0, 250):
        np.save("hard.npy", matrices * 10.0 ** size)
        residuals = ", ".join(
            f"abs((S*eigenvector(S,{k}) - eigenvalue(S,{k})*eigenvector(S,{k}))[1])/10^{size}, "
            f"abs(eigenvector(S,{k})*eigenvector(S,{k % 3 + 1}))" for k in (1, 2, 3))
        assert numbers(f'mean([{residuals}], load("hard.npy"))').max() < 1e-15
    matrices[:, 1, 1] = matrices[:, 0, 0] * (1 + 1e-12)
    np.save("hard.npy", matrices)
    close(numbers('x = abs(A11 - A22); mean(x, load("hard.npy"))'),
          abs(matrices[:, 0, 0] - matrices[:, 1, 1]).mean())


def test_threads() -> None:
    """The mean of a gradient in a periodic box is rounding error, which shows any other order."""
    script = ('d = random_field(32); mean(A11, d, by="snapshot"); '
              'export([pdf([R, Q], d), mean(A12, d, given=0)], "json")')
    assert len({run(script, "--threads", threads) for threads in "125"}) == 1


def test_forms() -> None:
    np.save(NAME, A)
    calls = {"single": "pdf(my_x, d)", "joint": "pdf([R, Q], d, bins=12, range=[-3, 3])",
             "given": "mean([Q, -R], d, given=max(g1, 0), bins=7)",
             "series": 'mean(A11^2, d, by="snapshot")'}
    np.savez("g.npz", **{name: random.normal(size=(8, 8, 8)) for name in "uvwt"})
    for name, call in calls.items():
        load = 'vector g: gradient; d = load("g.npz", g="t", layout="cxyz")' if "g1" in call \
            else f'd = load("{NAME}")'
        writes = "; ".join(f'write("{name}.{end}", p)' for end in "svg csv tex json vgm".split())
        shown = run(f"{load}; my_x = log(tr(S^2)); p = {call}; {writes}; p")
        assert shown.isascii() and len(shown.splitlines()) < 24
        assert name == "series" or max(map(len, shown.splitlines())) < 80
        words = "".join(ElementTree.parse(f"{name}.svg").getroot().itertext())
        assert ("g.npz" if "g1" in call else NAME) in words
        with open(f"{name}.csv") as table, open(f"{name}.json") as text:
            rows, value = list(csv.reader(table)), json.load(text)["value"]
        if name == "series":
            close(rows[1], [1, (A[:, 0, 0] ** 2).mean()])
            continue
        key = "mean" if name == "given" else "density"
        column = [float(row[1 if name == "single" else 2] or "nan") for row in rows[1:]]
        close(column, np.array(value[key][1] if name == "given" else value[key], float).ravel())
        again = json.loads(run(f'set format json; include "{name}.vgm"'))["value"]
        assert again[key] == value[key] and again["edges"] == value["edges"]


def test_awkward_pictures() -> None:
    """A file's name has two lines, and both axes are short and far from 0."""
    np.save("two\nlines}.npy", A)
    run('p = mean(300 + A11/1000, load("two?lines}.npy"), given=10^6 + A11/1000, bins=8); '
        'write("far.tex", p); write("far.svg", p); write("far.csv", p)')
    with open("far.tex") as file:
        latex = file.read()
    assert re.search("^%.*two lines", latex, re.MULTILINE)
    origin = np.array(re.findall(r"minus (\S+)\.\n", latex), float)
    points = np.array(re.findall(r"^\((.*),(.*)\)$", latex, re.MULTILINE), float)
    table = np.genfromtxt("far.csv", delimiter=",", skip_header=1)
    close(points + origin, table[:, :2], 1e-14)
    for axis, start in zip("xy", origin):
        places, texts = re.findall(axis + r"tick(?:labels)?={(.*)},\n", latex)
        labels = np.array(re.findall("{(.*?)}", texts), float)
        assert len(labels) > 1
        close(np.array(places.split(","), float) + start, labels, 1e-14)


for test in [test_densities, test_samples_on_edges, test_chosen_ranges, test_means, test_functions,
             test_hard_samples, test_threads, test_forms, test_awkward_pictures]:
    test()
