"""A long series of PIV frames in text, beside NumPy's reading of them."""

import json
import math
import shutil
from typing import Iterator

from harness import MIB, Bench, Case, Failure, Row, scientific_python

FRAMES = 1000

# Noise on a grid of unit spacing, as OpenPIV writes it. Copies cost as much as other frames would.
MAKE = """
import numpy as np
y, x = np.mgrid[:128, :128].reshape(2, -1)
u, v = np.random.default_rng(1).standard_normal((2, x.size))
np.savetxt("frames/0.txt", np.c_[x, y, u, v, 0 * x, 0 * x], "%.4e", "\\t",
           header="x\\ty\\tu\\tv\\tflags\\tmask")
"""

# The peer times itself, so that starting Python is left out.
PEER = """
import glob, time, numpy as np
start = time.perf_counter()
for name in glob.glob("frames/*"):
    u = np.loadtxt(name)[:, 2].reshape(128, 128)
print(time.perf_counter() - start, np.mean(np.gradient(u, axis=1)[1:-1, 1:-1] ** 2))
"""


def frames(bench: Bench) -> Iterator[Row]:
    folder = bench.scratch / "frames"
    folder.mkdir()
    bench.measure([scientific_python(), "-c", MAKE], repeats=1)
    for k in range(1, FRAMES):
        shutil.copy(folder / "0.txt", folder / f"{k}.txt")
    ours = bench.measure([bench.vgm, "report", "frames/*", "--periodic=false", "--format", "json"])
    theirs = bench.measure([scientific_python(), "-c", PEER], repeats=1)
    seconds, square = map(float, theirs.text().split())
    found = json.loads(ours.text())["mean_square"]["A11"]["measured"]
    if not math.isclose(found, square, rel_tol=1e-9):
        raise Failure(f"mean(A11^2): vgm has {found} and NumPy has {square}")
    work = f"report, {FRAMES} frames of 128^2 in text"
    yield Row(work, ours.seconds, seconds, "numpy.loadtxt", 2, peak=ours.peak, peak_goal=100 * MIB)
    shutil.rmtree(folder)


CASES: dict[str, Case] = {"frames": frames}
