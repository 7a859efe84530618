"""A random flow: assumptions, declared tensors, samples, and exact averages.

A group is a list of matrices with weights: equal steps in each turn, and
Gauss's nodes in the tilt, which integrate a polynomial up to a given degree.
"""
import itertools

import numpy as np

from formula import Points, Tensor, degree, parse

ROTATIONS = ["isotropic", "axisymmetric x1", "axisymmetric x2",
             "axisymmetric x3", "planar", "anisotropic"]


def turns(axis, angles, dimension=3):
    p, q = (axis + 1) % 3, (axis + 2) % 3
    matrices = np.tile(np.eye(3), (len(angles), 1, 1))
    matrices[:, p, p] = matrices[:, q, q] = np.cos(angles)
    matrices[:, q, p], matrices[:, p, q] = np.sin(angles), -np.sin(angles)
    return matrices[:, :dimension, :dimension]


def circle(axis, order, dimension=3):
    angles = 2 * np.pi * np.arange(order + 1) / (order + 1)
    return turns(axis, angles, dimension), np.full(order + 1, 1 / (order + 1))


def compose(a, b):
    matrices = a[0][:, None] @ b[0]
    return matrices.reshape(-1, *a[0].shape[1:]), np.outer(a[1], b[1]).ravel()


def sphere(order, dimension):
    """Rotations whose last column covers the sphere, or the circle."""
    if dimension == 2:
        return circle(2, order, 2)
    cosines, weights = np.polynomial.legendre.leggauss(order // 2 + 1)
    tilts = turns(0, np.arccos(cosines)), weights / 2
    return compose(circle(2, order), tilts)


def with_mirror(group, axis):
    mirror = np.eye(group[0].shape[-1])
    mirror[axis, axis] = -1
    return compose(group, (np.stack([abs(mirror), mirror]), [0.5, 0.5]))


def frames(order, dimension):
    """All the rotations, and in a plane the reflections too."""
    if dimension == 2:
        return with_mirror(circle(2, order, 2), 0)
    return compose(sphere(order, 3), circle(2, order))


class Flow:
    def __init__(self, random, rotations, mirror, declared):
        self.random, self.rotations, self.mirror = random, rotations, mirror
        self.numbers = np.random.RandomState(random.getrandbits(32))
        self.dimension = 2 if rotations == "planar" else 3
        self.axis = int(rotations[-1]) - 1 if "x" in rotations else None
        self.homogeneous = random.random() < 0.75
        self.traits = {"A": {"gradient", random.choice(["traceless", ""])}}
        for name in random.sample(["g", "h", "H", "B", "C"], declared):
            self.traits[name] = self.draw_traits(name.isupper())
        self.vectors = [name for name in self.traits if name.islower()]
        self.matrices = [name for name in self.traits if name.isupper()]

    def another(self):
        """The same tensors, under assumptions that differ a little."""
        def changes():
            return self.random.random() < 0.3
        other = Flow(self.random, self.rotations if changes() else
                     self.random.choice(ROTATIONS),
                     self.mirror != changes(), 0)
        other.homogeneous = self.homogeneous != changes()
        other.traits = {**self.traits, **(other.traits if changes() else {})}
        other.vectors, other.matrices = self.vectors, self.matrices
        return other

    def draw_traits(self, is_matrix):
        shapes = ["", "symmetric", "antisymmetric", "traceless",
                  "symmetric traceless"]
        traits = set(self.random.choice(shapes).split() if is_matrix else [])
        return traits | {trait for trait in ("gradient", "axial")
                         if self.random.random() < 0.4}

    def assumptions(self):
        words = [self.rotations, "mirror" if self.mirror else "chiral",
                 "in" * (not self.homogeneous) + "homogeneous",
                 "in" * ("traceless" in self.traits["A"]) + "compressible"]
        return [f"assume {word}" for word in words]

    def statements(self):
        return self.assumptions() + [
            ("matrix " if name.isupper() else "vector ") + name +
            ": " * bool(traits) + " ".join(sorted(traits))
            for name, traits in self.traits.items() if name != "A"]

    def group(self, order):
        if self.rotations == "anisotropic":
            return np.eye(3)[None], np.ones(1)
        axis = 2 if self.axis is None else self.axis
        proper = frames(order, 3) if self.rotations == "isotropic" \
            else circle(axis, order, self.dimension)
        return with_mirror(proper, (axis + 1) % 3) if self.mirror else proper

    def impose_traits(self, name, values):
        traits = self.traits[name]
        if traits & {"symmetric", "antisymmetric"}:
            sign = 1 if "symmetric" in traits else -1
            values = (values + sign * values.swapaxes(1, 2)) / 2
        if "traceless" in traits:
            means = np.einsum("nii", values) / self.dimension
            values = values - means[:, None, None] * np.eye(self.dimension)
        return values

    def samples(self, count):
        return {name: self.impose_traits(name, self.numbers.uniform(
            -1, 1, (count,) + (self.dimension,) * (1 + name.isupper())))
            for name in self.traits}

    def gradient_of_wave(self, name, k):
        """Some traits leave no gradient but 0, as for a harmonic field."""
        traits, b = self.traits[name], self.numbers.uniform(-1, 1, len(k))
        along = k * (b @ k) / (k @ k)
        if name.islower():
            return along
        b = along if "symmetric" in traits else b
        b = b - along if "traceless" in traits else b
        return np.outer(b, k) * ("antisymmetric" not in traits)

    def field(self):
        """A periodic field, on a grid where three waves have an exact mean."""
        def grid(values):
            return np.array(list(itertools.product(values,
                                                   repeat=self.dimension)))
        places = grid(np.arange(4) * np.pi / 2)
        samples = self.samples(len(places))
        for name, traits in self.traits.items():
            if self.homogeneous and "gradient" in traits:
                samples[name] = sum(np.multiply.outer(
                    np.cos(places @ k + self.numbers.uniform(0, 7)),
                    self.gradient_of_wave(name, k) / 3)
                    for k in grid([-1, 0, 1]) if k.any())
        return samples

    def turned(self, samples, matrices):
        """Each sample under each matrix."""
        out = {}
        for name, values in samples.items():
            moved = matrices @ values[:, None] @ matrices.swapaxes(1, 2) \
                if name.isupper() else np.einsum("gij,nj->ngi", matrices,
                                                 values)
            if "axial" in self.traits[name]:
                moved = np.einsum("g,ng...->ng...", np.linalg.det(matrices),
                                  moved)
            out[name] = moved.reshape(-1, *values.shape[1:])
        return out

    def points(self, samples, e=None, pair=None, ensemble=None):
        """Without frames for them, e, u and v point anywhere."""
        def anywhere():
            size = (self.dimension, self.dimension)
            return np.linalg.qr(self.numbers.normal(size=size))[0][None]
        e, pair = (anywhere() if x is None else x for x in (e, pair))
        arrays = {name: x[:, None, None] for name, x in samples.items()}
        arrays.update(e=e[None, :, None, :, -1], u=pair[None, None, ..., 0],
                      v=pair[None, None, ..., 1])
        if self.axis is not None:
            arrays["axis"] = np.eye(3)[None, None, None, self.axis]
        return Points(arrays, ensemble)

    def orbit(self, samples):
        """The samples, as they are and under some elements of the group."""
        matrices = self.group(6)[0]
        some = self.numbers.randint(len(matrices), size=3)
        return self.turned(samples, matrices[[0, *some]])

    def average(self, text, samples):
        """The mean over the samples of the average, by direct integration."""
        spins = {name: 1 + name.isupper() for name in [*self.traits, "S"]}
        tree = parse(text)
        group = self.group(degree(tree, {**spins, "W": 1, "omega": 1}))
        e = sphere(degree(tree, {"e": 1}), self.dimension)
        pair = frames(degree(tree, {"u": 1, "v": 1}), self.dimension)
        count = len(samples["A"])
        value = self.points(self.turned(samples, group[0]), e[0],
                            pair[0]).value(text)
        array = value.array
        for weights in (np.tile(group[1], count) / count, e[1], pair[1]):
            array = np.tensordot(weights, array, 1) if len(array) > 1 \
                else array[0]
        return Tensor(array[None, None, None], value.indices)

    def character(self, rank, traits, matrices):
        """The trace of each matrix, as it acts on such a tensor."""
        once = np.einsum("gii->g", matrices)
        twice = np.einsum("gij,gji->g", matrices, matrices)
        trace = (once ** 2 + twice) / 2 if "symmetric" in traits \
            else (once ** 2 - twice) / 2 if "antisymmetric" in traits \
            else once ** rank
        trace = trace - ("traceless" in traits)
        return trace * np.linalg.det(matrices) if "axial" in traits else trace

    def count(self, degrees, rank=0, traits=()):
        """How many independent tensors of that kind have those degrees."""
        matrices, weights = self.group(2 * sum(degrees.values()) + rank)
        total = weights * self.character(rank, traits, matrices)
        for name, n in degrees.items():
            sums = [self.character(1 + name.isupper(), self.traits[name],
                                   np.linalg.matrix_power(matrices, k + 1))
                    for k in range(n)]
            # Newton's identities give the symmetric powers.
            powers = [1]
            for k in range(n):
                powers.append(sum(sums[j] * powers[k - j]
                                  for j in range(k + 1)) / (k + 1))
            total = total * powers[n]
        return round(total.sum())
