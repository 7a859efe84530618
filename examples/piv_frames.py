"""Writes run/*.vec: what PIV would see of isotropic turbulence in water.

Each frame is a plane through a Gaussian field of its own. The script prints
the true dissipation, which takes all nine gradients.
"""

from pathlib import Path

import numpy as np

POINTS, FRAMES, WINDOW = 64, 20, 48
STEP, VISCOSITY, SPEED = 0.25e-3, 1e-6, 5e-3  # in m, m^2/s and m/s

along = 2 * np.pi * np.fft.fftfreq(POINTS, STEP)
k = np.array(np.meshgrid(along, along, along, indexing="ij"))
square = (k**2).sum(0)
x, y = np.meshgrid(*[1000 * STEP * np.arange(WINDOW)] * 2, indexing="ij")
random = np.random.RandomState(1)
dissipation = 0.0

Path("run").mkdir(exist_ok=True)
for frame in range(FRAMES):
    noise = np.fft.fftn(random.normal(size=k.shape), axes=(1, 2, 3))
    modes = 1j * np.cross(k, noise, axis=0) * np.exp(-square * (4 * STEP) ** 2)
    modes *= SPEED * np.sqrt(3 / (abs(modes) ** 2).sum())
    dissipation += VISCOSITY * (square * abs(modes) ** 2).sum() / FRAMES
    u, v = np.fft.ifft2(modes[:2].sum(3), norm="forward").real[:, :WINDOW, :WINDOW]
    table = np.transpose([each.ravel() for each in (x, y, u, v)])
    np.savetxt(f"run/{frame:02}.vec", table, "%.6g", header="x[mm] y[mm] u[m/s] v[m/s]")
print(f"The true dissipation is {dissipation:.3g} m^2/s^3.")
