"""Makes the picture at the top of the README: python3 doc/picture.py build/vgm > doc/picture.svg

It lets random eddies decay into turbulence in a small simulation, which takes under a minute, and
sets three figures of vgm's report on that field side by side.
"""

import re
import subprocess
import sys
import tempfile

import numpy as np
from numpy.typing import NDArray

SIDE, VISCOSITY, STEP, STEPS = 64, 0.012, 0.02, 130
CAPTIONS = ["The PDF of A₁₁", "The invariants Q and R", "The alignment"]
WIDTH, HEIGHT = 450, 310

Modes = NDArray[np.complex128]
AXES = (1, 2, 3)
WAVES = np.fft.fftfreq(SIDE, 1 / SIDE)
K = np.array(np.meshgrid(WAVES, WAVES, abs(WAVES[: SIDE // 2 + 1]), indexing="ij"))
SQUARE = (K**2).sum(0)


def solenoidal(modes: Modes) -> Modes:
    """Also without the short waves that a product would alias."""
    kept = (SQUARE > 0) & (SQUARE < (SIDE / 3) ** 2)
    return np.asarray(kept * (modes - K * (K * modes).sum(0) / np.maximum(SQUARE, 1)))


def advection(modes: Modes) -> Modes:
    velocity = np.fft.irfftn(modes, axes=AXES)
    vorticity = np.fft.irfftn(1j * np.cross(K, modes, axis=0), axes=AXES)
    return solenoidal(np.fft.rfftn(np.cross(velocity, vorticity, axis=0), axes=AXES))


def simulate() -> NDArray[np.float64]:
    """The midpoint rule, with the viscous decay taken exactly."""
    noise = np.random.default_rng(1).normal(size=(3, SIDE, SIDE, SIDE))
    modes = solenoidal(np.fft.rfftn(noise, axes=AXES) * np.sqrt(SQUARE) * np.exp(-SQUARE / 8))
    modes *= 0.7 / np.fft.irfftn(modes, axes=AXES).std()
    decay = np.exp(-VISCOSITY * SQUARE * STEP / 2)
    for _ in range(STEPS):
        middle = decay * (modes + STEP / 2 * advection(modes))
        modes = decay * (decay * modes + STEP * advection(middle))
    return np.fft.irfftn(modes, axes=AXES)


def main() -> None:
    with tempfile.NamedTemporaryFile(suffix=".npy") as file:
        np.save(file.name, simulate())
        command = [sys.argv[1], "report", file.name, "--layout", "cxyz", "--format", "html"]
        page = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    figures = re.findall("<svg.*?</svg>", page, re.S)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH * len(CAPTIONS)} {HEIGHT}" '
          'color="#222">\n<rect width="100%" height="100%" fill="#fff"/>')
    for place, caption in enumerate(CAPTIONS):
        figure = next(figure for figure in figures if f'aria-label="{caption}' in figure)
        print(figure.replace("<svg", f'<svg x="{WIDTH * place + 5}" y="5"', 1))
    print("</svg>")


if __name__ == "__main__":
    main()
