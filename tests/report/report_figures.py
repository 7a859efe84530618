"""Reads the figures of HTML reports back into numbers, and compares them with NumPy."""

import os
import re
import subprocess
from xml.etree import ElementTree

import numpy as np

random = np.random.default_rng(1)
NAMES = np.array([[f"d{u}d{x}" for x in "xyz"] for u in "uvw"])


def page(script, threads="2"):
    done = subprocess.run([os.environ["VGM"], "--threads", threads, "-e", script],
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not re.search(r"\b(nan|inf)\b", done.stdout)
    return done.stdout


def figures(files, assume="isotropic"):
    text = page(f'assume {assume}; export(report(load("{files}")), "html")')
    found = map(ElementTree.fromstring, re.findall("<figure>.*?</figure>", text, re.S))
    return {figure.find("figcaption").text: figure.find("svg") for figure in found}


def number(label):
    text = label.text.replace("−", "-")
    if label.find("tspan") is None:
        return float(text)
    factor = float(text.split("·")[0] if "·" in text else 1)
    return factor * 10 ** int(label[0].text.replace("−", "-"))


def curves(drawn, start, logarithmic=False):
    """The points of each curve of the first figure whose caption starts so."""
    svg = next(svg for caption, svg in drawn.items() if caption.startswith(start))
    fits = []
    for anchor, key, shift in ("middle", "x", 0), ("end", "y", 4):
        labels = svg.findall(f"text[@{key}][@text-anchor='{anchor}']")
        values = np.array([number(label) for label in labels])
        fits.append(np.polyfit([float(label.get(key)) - shift for label in labels],
                               np.log10(values) if logarithmic and key == "y" else values, 1))
    found = []
    for group in reversed(svg.findall("g[@stroke]")):
        line = group.find("path[@fill]")
        pixels = (re.findall(r"[ML]([\d.]+) ([\d.]+)", line.get("d")) if line is not None
                  else [(dot.get("cx"), dot.get("cy")) for dot in group.iter("circle")])
        if len(pixels) > 1:
            x, y = (np.polyval(fit, at) for fit, at in zip(fits, np.array(pixels, float).T))
            found.append((x, 10**y if logarithmic else y))
    return found


def assert_density(curve, samples):
    x, density = curve
    width = np.median(np.diff(x))
    expected = np.array([np.mean(abs(samples - middle) < width / 2) for middle in x]) / width
    assert np.abs(density - expected).sum() * width < 0.05
    assert abs(density.sum() * width - 1) < 0.03


def turned(turns):
    return np.einsum("nik,nkl,njl->nij", turns, A, turns)


def about(axis, mirrors):
    angle = random.uniform(0, 2 * np.pi, len(A))
    sign = random.choice([-1, 1] if mirrors else [1], len(A))
    i, j = (axis + 1) % 3, (axis + 2) % 3
    turns = np.zeros_like(A)
    turns[:, axis, axis] = 1
    turns[:, i, i], turns[:, i, j] = np.cos(angle), -np.sin(angle)
    turns[:, j, i], turns[:, j, j] = sign * np.sin(angle), sign * np.cos(angle)
    return turned(turns)


def save_table(name, rows, columns):
    np.savetxt(name, A[:, rows, columns].reshape(len(A), -1), "%.6f", ",", comments="",
               header=",".join(NAMES[rows, columns].ravel()))


# Far from any symmetry, so that each group predicts something else.
A = random.normal(size=(45000, 3, 3)) * [[1, 0.3, 2], [0.5, 2.5, 1], [3, 0.2, 0.6]]
A += [[0, 2, 0], [-1, 0, 0], [0, 0, 0]]
A[:, 0, 0] -= A[:, 0, 0] ** 2 / 3
parts = np.split(A, [10000, 25000])
for k, part in enumerate(parts):
    np.save(f"s{k}.npy", part)
save_table("plane.csv", slice(2), slice(2))
save_table("line.csv", slice(3), slice(1))
save_table("wire.csv", slice(1), slice(1))

q, r = np.linalg.qr(random.normal(size=A.shape))
for files, assume, diagonal, expected in [
    ("s?.npy", "isotropic", 0, turned(q * np.sign(np.einsum("nii->ni", r))[:, None, :])),
    ("s?.npy", "axisymmetric x1", 1, about(0, True)),
    ("s?.npy", "planar, chiral", 0, about(2, False)),
    ("plane.csv", "isotropic", 0, about(2, True)),
    ("line.csv", "isotropic", None, about(0, True)),
]:
    drawn = figures(files, assume)
    for i, j in [(1, 0)] + ([] if diagonal is None else [(diagonal, diagonal)]):
        measured, predicted = curves(drawn, f"The PDF of A{'₁₂'[i]}{'₁₂'[j]}", True)
        assert_density(measured, A[:, i, j])
        assert_density(predicted, expected[:, i, j])
    is_whole = files == "s?.npy" and "planar" not in assume
    for word in "Q and R", "alignment":
        assert any(word in caption for caption in drawn) == is_whole
assert len(curves(figures("wire.csv"), "The PDF of A₁₁", True)) == 1

drawn = figures("s?.npy")
vectors = np.linalg.eigh(A + A.transpose(0, 2, 1))[1][:, :, ::-1]
omega = (A - A.transpose(0, 2, 1))[:, [2, 0, 1], [1, 2, 0]]
cosines = abs(np.einsum("ni,nik->kn", omega, vectors)) / np.linalg.norm(omega, axis=1)
for (_, density), cosine in zip(curves(drawn, "The alignment"), cosines, strict=True):
    assert np.allclose(density, np.histogram(cosine, 20, (0, 1), density=True)[0], atol=0.01)
for (_, found), row in zip(curves(drawn, "The skewness"), (0, 1), strict=True):
    entries = [part[:, row, 0] for part in parts]
    assert np.allclose(found, [np.mean(x**3) / np.mean(x**2) ** 1.5 for x in entries], atol=0.01)
x, fourth = curves(drawn, "The area under a curve is a moment of A₂₁")[0]
entry = A[:, 1, 0]
assert np.isclose(np.average(x, weights=fourth), np.average(entry, weights=entry**4), 0.01)

traceless = A - np.einsum("nii,jk->njk", A, np.eye(3)) / 3
norm = np.sqrt((A**2).sum((1, 2)).mean())
Q, R = -np.einsum("nij,nji->n", traceless, traceless) / 2, -np.linalg.det(traceless)
outside = np.mean((abs(R / norm**3) > 0.6) | (Q / norm**2 < -1.5) | (Q / norm**2 > 2))
assert any(f"a = {norm:.4g} " in words and f" {100 * outside:.3g}% " in words for words in drawn)

# All moments of A11 are too large, also the odd ones, which are negative.
A = random.normal(size=(5000, 3, 3)) / 100
A[:, [0, 1, 2], [0, 1, 2]] = -random.uniform(size=(5000, 3)) * [3, 0, 0]
np.save("odd.npy", A)
orders, excess = curves(figures("odd.npy"), "By how much")[0]
assert len(orders) > 4 and (excess > 0).all() and (np.diff(excess) > 0).all()

SCRIPT = 'export(report(random_field(32)), "html")'
assert page(SCRIPT, "1") == page(SCRIPT, "3")
