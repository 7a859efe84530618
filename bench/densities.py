"""Densities of two million gradients, beside NumPy's histograms."""

import json
from typing import Iterator

from harness import MIB, Bench, Case, Failure, Row, scientific_python

MAKE = "import numpy as np; np.save('a.npy', np.random.default_rng(1).normal(size=(2000000, 3, 3)))"

# The peer times itself, so that starting Python is left out.
PEER = """
import json, time, numpy as np
start = time.perf_counter()
a = np.load("a.npy")
{}
print(json.dumps([time.perf_counter() - start, counts.tolist()]))
"""

WORKS = {
    "pdf of Q and R": (
        "pdf([R, Q], d, bins=64, range=[-5, 5])",
        "q = (np.einsum('nii->n', a) ** 2 - np.einsum('nij,nji->n', a, a)) / 2\n"
        "counts = np.histogram2d(-np.linalg.det(a), q, 64, [(-5, 5)] * 2)[0]",
    ),
    "pdf of an alignment": (
        "pdf(abs(omega*eigenvector(S, 2))/abs(omega), d, bins=50, range=[0, 1])",
        "w = (a - a.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]]\n"
        "e = np.linalg.eigh(a + a.swapaxes(1, 2))[1][:, :, 1]\n"
        "counts = np.histogram(abs((w * e).sum(1)) / np.linalg.norm(w, axis=1), 50, (0, 1))[0]",
    ),
}


def densities(bench: Bench) -> Iterator[Row]:
    bench.measure([scientific_python(), "-c", MAKE], repeats=1)
    for work, (call, peer) in WORKS.items():
        ours = bench.measure([bench.vgm, "-e", f'd = load("a.npy"); export({call}, "json")'])
        theirs = bench.measure([scientific_python(), "-c", PEER.format(peer)], repeats=1)
        seconds, counts = json.loads(theirs.text())
        if json.loads(ours.text())["value"]["counts"] != counts:
            raise Failure(f"{work}: vgm and NumPy count differently")
        yield Row(f"{work}, 2e6 samples", ours.seconds, seconds, "NumPy", 3,
                  peak=ours.peak, peak_goal=100 * MIB)
    (bench.scratch / "a.npy").unlink()


CASES: dict[str, Case] = {"densities": densities}
