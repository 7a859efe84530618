"""Holds the scales, the origin and the digits of reports to NumPy and to one another."""

import json
import math
import os
import re
import subprocess

import numpy as np

SIDE, BOX, NU = 24, 3.0, 0.7


def vgm(*arguments):
    run = subprocess.run([os.environ["VGM"], *arguments], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


def report(*arguments):
    return json.loads(vgm("report", *arguments, "--nu", str(NU), "--format", "json"))


def assert_scales(found, dissipation, velocity):
    rms = math.sqrt(np.mean([component.var() for component in velocity]))
    taylor = rms * math.sqrt(15 * NU / dissipation)
    eta = (NU**3 / dissipation) ** 0.25
    expected = [dissipation, rms, taylor, rms * taylor / NU, eta, eta * math.pi * SIDE / BOX]
    assert list(found) == ["dissipation", "u_rms", "taylor_scale", "re_lambda", "eta", "kmax_eta"]
    assert np.allclose(list(found.values()), expected, rtol=1e-9, atol=0), (found, expected)


along = 2 * np.pi * np.fft.fftfreq(SIDE, BOX / SIDE)
k = np.array(np.meshgrid(along, along, along, indexing="ij"))
noise = np.fft.fftn(np.random.default_rng(1).normal(size=k.shape), axes=(1, 2, 3))
modes = 1j * np.cross(k, noise, axis=0) * np.exp(-(k**2).sum(0) / 60) * (abs(k) < 24).all(0)
velocity = np.fft.ifftn(modes, axes=(1, 2, 3)).real + np.reshape([5, 0, -3], (3, 1, 1, 1))
gradient = np.fft.ifftn(1j * modes[:, None] * k[None, :], axes=(2, 3, 4)).real
dissipation = NU / 2 * ((gradient + gradient.swapaxes(0, 1)) ** 2).sum((0, 1)).mean()
np.save("field.npy", velocity)

whole = report("field.npy", "--box", str(BOX))
assert_scales(whole["flow"], dissipation, velocity)
assert whole["under_resolved"] is False and "I3 = tr(A*A^T)" in whole["definitions"]
data = whole["data"]
assert (data["files"], data["grid"], data["box"]) == (["field.npy"], [SIDE] * 3, [BOX] * 3)
assert data["derivative"] == "spectral" and any("divergence" in x for x in data["description"])

np.save("plane.npy", velocity[:2, :, :, 0])
plane = report("plane.npy", "--layout", "cxy", "--box", str(BOX), "--periodic")
assert_scales(plane["flow"], NU * plane["dissipation"][0]["value"], velocity[:2, :, :, 0])

np.save("table.npy", gradient.reshape(9, -1).T)
table = report("table.npy")["flow"]
assert math.isclose(table["dissipation"], dissipation) and table["u_rms"] is None

for unit in 1e-9, 1e-3, 1, 1e2, 1e9:
    np.save("scaled.npy", unit * velocity)
    text, rows = vgm("report", "scaled.npy"), report("scaled.npy")["longitudinal"]
    assert not re.search(r"\de-[3-9]\d", text) and "warning: box 2*pi" in text, text
    for row, (value, error) in zip(rows, re.findall(r"^ +\d +(\S+) \+/- (\S+)", text, re.M)):
        place = 10.0 ** (math.floor(math.log10(float(error))) - 1)
        for shown, exact in (value, row["measured"]), (error, row["measured_error"]):
            assert math.isclose(float(shown), round(exact / place) * place), (shown, exact)
