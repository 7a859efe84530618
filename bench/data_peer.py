"""The report in NumPy and SciPy, as JSON: data_peer.py FILE.npy formulas.py

The file holds rows of nine gradients, or a periodic field (z, y, x, 3) in a box of length 2 pi. The
formulas are the averages over rotations of the moments in ROWS, as vgm exports them.
"""

import json
import runpy
import sys
from typing import Callable

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Formulas = Callable[[Array], Array]

ROWS = [("longitudinal", n) for n in range(2, 9)] + [("transverse", n) for n in (2, 4, 6)]
DIAGONAL, OTHERS = [0, 4, 8], [1, 2, 3, 5, 6, 7]
BLOCKS = 32
CHUNK = 8192  # samples at a time, so that NumPy's temporaries stay in the cache


def spectral_gradients(field: Array) -> Array:
    """A row for each of A11, A12, ..., A33. A derivative needs transforms along its axis alone."""
    from scipy import fft  # samples do not pay for loading it

    out = np.empty((3, 3, *field.shape[:3]))
    for i in range(3):
        u = np.ascontiguousarray(field[..., i], dtype=np.float64)
        for axis, side in enumerate(u.shape):
            k = np.arange(side // 2 + 1)
            k[2 * k == side] = 0
            modes = fft.rfft(u, axis=axis, workers=-1)
            modes *= 1j * k.reshape([-1] + [1] * (2 - axis))
            out[i, 2 - axis] = fft.irfft(modes, side, axis=axis, workers=-1, overwrite_x=True)
    return out.reshape(9, -1)


def sums(a: Array, formulas: Formulas) -> Array:
    """Of the measured rows, the predicted rows, the components and their products."""
    a = np.ascontiguousarray(a)
    x, y = a[DIAGONAL].ravel(), a[OTHERS].ravel()
    x2, y2 = x * x, y * y
    x3, x4, y4 = x2 * x, x2 * x2, y2 * y2
    longitudinal = np.array([x2.sum(), x3.sum(), x4.sum(), x4 @ x, x4 @ x2, x4 @ x3, x4 @ x4]) / 3
    transverse = np.array([y2.sum(), y4.sum(), y4 @ y2]) / 6
    predicted = np.einsum("ij->j", formulas(a.T.reshape(-1, 3, 3)))
    return np.concatenate([longitudinal, transverse, predicted, a.sum(axis=1), (a @ a.T).ravel()])


def block_means(a: Array, formulas: Formulas) -> Array:
    total = sum(sums(a[:, k : k + CHUNK], formulas) for k in range(0, a.shape[1], CHUNK))
    return np.asarray(total) / a.shape[1]


def report(a: Array, formulas: Formulas) -> dict[str, object]:
    blocks = np.array([block_means(part, formulas) for part in np.split(a, BLOCKS, axis=1)])
    count = len(ROWS)
    errors = (blocks[:, :count] - blocks[:, count : 2 * count]).std(axis=0, ddof=1) / BLOCKS**0.5
    measured, predicted, mean, products = np.split(
        blocks.mean(axis=0), [count, 2 * count, 2 * count + 9]
    )
    out: dict[str, list[dict[str, float]]] = {"longitudinal": [], "transverse": []}
    for k, (kind, order) in enumerate(ROWS):
        unit = measured[ROWS.index((kind, 2))] ** (order / 2) if order > 2 else 1
        values = np.array([measured[k], predicted[k], errors[k]]) / unit
        out[kind].append(dict(zip(("measured", "predicted", "error"), values)))
    out["mean"] = [{"measured": value} for value in mean]
    out["mean_square"] = [{"measured": value} for value in products[::10]]
    return {"samples": a.shape[1], **out}


def main() -> None:
    data = np.load(sys.argv[1], mmap_mode="r").view(np.ndarray)
    gradients = data.T if data.ndim == 2 else spectral_gradients(data)
    print(json.dumps(report(gradients, runpy.run_path(sys.argv[2])["formulas"])))


if __name__ == "__main__":
    main()
