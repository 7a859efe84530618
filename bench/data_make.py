"""Writes seeded Gaussian noise: data_make.py FILE TYPE SIDE...

The file is .npy or .csv. No method's cost depends on the values, so noise serves as a field too.
"""

import sys

import numpy as np


def main() -> None:
    path, kind, *sides = sys.argv[1:]
    shape = tuple(map(int, sides))
    noise = np.random.default_rng(1).standard_normal(shape, dtype=np.dtype(kind))
    if path.endswith(".csv"):
        np.savetxt(path, noise, delimiter=",", fmt="%.9g")
    else:
        np.save(path, noise)


if __name__ == "__main__":
    main()
