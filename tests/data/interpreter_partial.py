"""Planes, lines and some of the gradients; other fields; and the options fluctuation and filter."""

import itertools
import json
import unittest

import h5py
import netCDF4
import numpy as np

from flow import A, BOX, GIVEN_BOX, LINES, P, PHASES, SIZES, STEP, U, UNEVEN_Z, WAVES, X, Y, Z
from flow import fd2, flow, rows, run, save, text

FD2 = 'derivative="fd2", periodic=false'
SLICE = np.s_[3:4]
TIMES = np.arange(200) * 1e-3


def entries(gradient, components="123", axes="123", name="A"):
    return {
        f"{name}{i}{j}": gradient[..., int(i) - 1, int(j) - 1] for i in components for j in axes
    }


def in_plane(u, components="12"):
    """NumPy's differences of u[frame, y, x], which are NaN where a stencil meets NaN."""
    slopes = [np.gradient(u, line, axis=2 - d) + 0 * u for d, line in enumerate((X, Y))]
    return entries(np.stack(slopes, -1)[:, 1:-1, 1:-1], components, "12")


def hdf5(**arrays):
    with h5py.File("a.h5", "w") as file:
        file.update(arrays)
    return "a.h5"


def npy(array):
    np.save("a.npy", array)
    return "a.npy"


def split(array, names="uvw"):
    return {name: array[..., k] for k, name in enumerate(names)}


class Partial(unittest.TestCase):
    declared = ""

    def load(self, moments, files, options):
        call = f"load({json.dumps(files)}{', ' + options if options else ''})"
        done = run(f"{self.declared}\nmean([{', '.join(moments)}], {call})")
        if "built without" in done.stderr:
            self.skipTest(done.stderr)
        return done

    def assert_holds(self, files, held, options="", says=""):
        """Every product of two entries agrees, and there is no other entry of A."""
        pairs = list(itertools.combinations_with_replacement(held, 2))
        done = self.load([f"{a}*{b}" for a, b in pairs], files, options)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn(says, done.stderr)
        if "warning" not in says:
            self.assertNotIn("load:   warning", done.stderr)
        of_a = sorted(name for name in held if name[0] == "A")
        if len(of_a) < 9:
            self.assertIn(f"it holds {', '.join(of_a)}\n", done.stderr)
        valid = np.isfinite(sum(held.values()))
        size = {name: np.sqrt(np.mean(value[valid] ** 2)) for name, value in held.items()}
        for (a, b), found in zip(pairs, json.loads(done.stdout)):
            error = found - np.mean((held[a] * held[b])[valid])
            self.assertLess(abs(error), 1e-7 * size[a] * size[b], f"{a}*{b}\n{done.stderr}")

    def assert_refused(self, files, words, options=""):
        done = self.load(["A11"], files, options)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(words, done.stderr)


class Planes(Partial):
    def test_each_plane_holds_its_own_components(self):
        for axes, cut in ("12", SLICE), ("13", np.s_[:, 4:5]), ("23", np.s_[:, :, 5:6]):
            kept = [int(a) - 1 for a in axes]
            whole = save("a.txt", "x y z u v w\n", text(rows(P[cut], U[cut])))
            self.assert_holds(whole, entries(A[cut], axes=axes), says="spectral")
            head = " ".join(names[k] for names in ("xyz", "uvw") for k in kept)
            two = save("a.txt", head + "\n", text(rows(P[cut][..., kept], U[cut][..., kept])[::-1]))
            self.assert_holds(two, entries(A[cut], axes, axes))
            self.assert_holds(
                npy(U[cut]), entries(A[cut], axes=axes), GIVEN_BOX + ', layout="zyxc"'
            )
            self.assert_holds(
                hdf5(**split(U[cut]), **split(P[cut], "xyz")), entries(A[cut], axes=axes)
            )

    def test_a_region_may_be_a_plane_or_a_line(self):
        for region, cut, axes in (
            ("1..12, 1..10, 4", SLICE, "12"),
            ("6, 1..10, 1..14", np.s_[:, :, 5:6], "23"),
            ("6, 2, 1..14", np.s_[:, 1:2, 5:6], "3"),
        ):
            options = f"{GIVEN_BOX}, region=[{region}]"
            self.assert_holds(npy(U), entries(A[cut], axes=axes), options)
        inner = {name: value[:, 1:-1, 2:] for name, value in in_plane(U[SLICE]).items()}
        table = save("a.txt", text(rows(P[SLICE][..., :2], U[SLICE][..., :2])))
        self.assert_holds(table, inner, "region=[3..12, 2..9]", "fd2")

    def test_arrays(self):
        plane, held = U[3, ..., :2], entries(A[3], "12", "12")
        self.assert_holds(npy(plane), held, 'box=[0.6, 1], layout="yxc"')
        self.assert_holds(npy(plane.T.copy()), held, 'box=[0.6, 1], layout="xy"')
        self.assert_holds(hdf5(**split(plane, "uv"), x=X, y=Y), held, says="lengths of its")
        self.assert_holds(hdf5(**split(plane, "uv"), **split(P[3], "xy")), held)
        self.assert_holds(hdf5(**split(plane, "ab"), x=X, y=Y), held, 'dataset=["a", "b"]')
        rows(P[SLICE][..., :2], plane[None]).tofile("a.bin")
        self.assert_holds("a.bin", held, "shape=[10,12,4], components=[3,4]")
        across = hdf5(u=U[:, 4, :, 0], w=U[:, 4, :, 2], x=X, z=Z)
        self.assert_holds(across, entries(A[:, 4], "13", "13"))
        self.assert_refused(npy(U), "no plane", "box=[1, 2]")

    def test_grids_of_other_formats(self):
        def item(values):
            return f'<DataItem Dimensions="{np.size(values)}">{text(np.ravel(values))}</DataItem>'

        held = entries(A[3], "12", "12")
        for topology, geometry, items, says in (
            ("2DCoRectMesh", "ORIGIN_DXDY", ([0, 0], STEP[1::-1]), "warning: its last step"),
            ("2DRectMesh", "VXVY", (X, Y), ""),
            ("2DSMesh", "XY", [P[3, ..., :2]], ""),
        ):
            grid = (
                f'<Xdmf><Domain><Grid><Topology TopologyType="{topology}" Dimensions="10 12"/>'
                f'<Geometry GeometryType="{geometry}">{"".join(map(item, items))}</Geometry>'
                f'<Attribute Name="U">{item(U[3, ..., :2])}</Attribute></Grid></Domain></Xdmf>'
            )
            self.assert_holds(save("a.xdmf", grid), held, says=says)
        head = 'VARIABLES = "x", "y", "u", "v"\nZONE I=12, J=10, F=BLOCK\n'
        block = text(rows(P[SLICE][..., :2], U[SLICE][..., :2]).T)
        self.assert_holds(save("a.dat", head, block), held)
        head = "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 12 14 1\n"
        points = "POINTS 168 double\n" + text(rows(P[:, 4:5]))
        vectors = "POINT_DATA 168\nVECTORS velocity double\n" + text(rows(U[:, 4:5]))
        self.assert_holds(save("a.vtk", head, points, vectors), entries(A[:, 4], axes="13"))

    def test_frames(self):
        two, three = entries(A, "12", "12"), entries(A, axes="12")
        self.assert_holds(hdf5(**split(U, "uv"), x=X, y=Y), two, says="14 snapshots")
        self.assert_holds(hdf5(**split(np.moveaxis(U, 0, 2), "uv"), x=X, y=Y), two)
        self.assert_holds(hdf5(**split(U), x=X, y=Y, t=Z), three, says="14 snapshots")
        self.assert_holds(npy(U[..., :2]), two, 'box=[0.6, 1], layout="tyxc"')
        self.assert_holds(save("a.txt", "x y t u v w\n", text(rows(P, U))), three)
        self.assert_refused(hdf5(**split(U, "uv")), "frames of a plane")
        with netCDF4.Dataset("a.nc", "w") as file:
            for name, line in zip(("x", "y", "time"), LINES):
                file.createDimension(name, len(line))
                file.createVariable(name, "f8", name)[:] = line
            for name, values in split(np.moveaxis(U, 0, 2), "uv").items():
                file.createVariable(name, "f8", ("y", "x", "time"))[:] = values
        self.assert_holds("a.nc", two, says="14 snapshots")

    def test_exports_of_piv_programs(self):
        bad = np.zeros((1, 10, 12, 1), bool)
        bad[0, 4, 5] = bad[0, 7, 2] = True
        xy, u = P[SLICE][..., :2], U[SLICE][..., :2]
        held = in_plane(np.where(bad, np.nan, u))
        zeroed, spoilt = np.where(bad, 0, u), np.where(bad, np.nan, u)
        davis = '#DaVis 8.1 2D-vector 32 12 10 "position" "mm" "position" "mm" "velocity" "m/s"\n'
        pivlab = "PIVlab by W.Th. & E.J.S., ASCII chart output\nFRAME: 1, filenames: A: 1.tif\n"
        names = "x [m],y [m],u [m/s],v [m/s],Vector type [-]\n"
        zone = "ZONE I=12, J=10, F=POINT\n"
        for head, columns, separator in (
            ("# x\ty\tu\tv\tflags\tmask\n", (xy, zeroed, bad, 0 * bad), "\t"),
            (davis, (1000 * xy, zeroed), "\t"),
            (pivlab + names, (xy, spoilt, 1 + 0 * bad), ","),
            (pivlab + names.replace(",", " "), (xy, zeroed, 1 + bad), " "),
            (
                "x [px],y [px],u [px/frame],v [px/frame],Vector type [-]\n",
                (xy, zeroed, 1 - bad),
                ",",
            ),
            (
                'VARIABLES="X pixel", "Y pixel", "U pixel", "V pixel", "CHC", ' + zone,
                (xy, zeroed, 1 - 2 * bad),
                ", ",
            ),
            (
                'VARIABLES = "x", "y", "z", "Vx", "Vy", "Vz", "isValid"\n' + zone,
                (P[SLICE], zeroed, 0 * bad, 1 - bad),
                " ",
            ),
        ):
            table = text(rows(*[column[:, ::-1] for column in columns]), separator)
            self.assert_holds(save("a.txt", head, table), held, says="fd2 derivatives on the int")

    def test_a_long_series_is_checked_as_it_is_read(self):
        u = np.concatenate([U, 2 * U])[..., :2]
        frames = [rows(P[SLICE][..., :2], frame[None]) for frame in u]
        files = [save(f"f{k:02}.txt", "x y u v\n", text(f)) for k, f in enumerate(frames)]
        self.assert_holds(files, in_plane(u), FD2, "and 27 more")
        save(files[-1], "x y u w\n", text(frames[-1]))
        self.assert_refused(files, "f27.txt is not one frame of a plane like")
        self.assert_refused(files[-2:], "f27.txt holds A11, A12, A31, A32")

    def test_threads_change_neither_the_result_nor_the_first_fault(self):
        u = np.concatenate([U, 2 * U])[..., :2]
        frames = [text(rows(P[SLICE][..., :2], frame[None])) for frame in u]
        files = [save(f"g{k:02}.txt", "x y u v\n", f) for k, f in enumerate(frames)]
        script = 'export(report(load("g??.txt", periodic=false)), "json")'
        alone, together = (run(script, "--threads", n) for n in "15")
        self.assertEqual(alone.returncode, 0, alone.stderr)
        self.assertEqual(alone.stdout, together.stdout)
        save(files[20], "x y u v\n", frames[20], "1 2 oops 4\n")
        save(files[21], "x y u v\n1 2 3\n", frames[21])
        self.assertIn("g20.txt:122: column 3 (u): 'oops'", run(script, "--threads", "5").stderr)

    def test_a_file_for_each_of_two_components(self):
        for k, name in enumerate("uv"):
            np.save(f"{name}.npy", U[3, ..., k])
            np.savez(f"{k}.npz", **split(U[k], "uv"), x=X, y=Y, picture=np.ones((40, 50)))
        self.assert_holds(
            ["u.npy", "v.npy"], entries(A[3], "12", "12"), 'box=[0.6, 1], layout="yx"'
        )
        self.assert_holds(["0.npz", "1.npz"], entries(A[:2], "12", "12"))

    def test_points_that_are_not_listed_are_missing(self):
        u = U[SLICE][..., :2].copy()
        u[0, 4, 5] = u[0, 0, :2] = u[0, 7, 9] = np.nan
        table = rows(P[SLICE][..., :2], u)
        listed = save("a.txt", "x y u v\n", text(table[np.isfinite(table[:, 2])]))
        self.assert_holds(listed, in_plane(u), says="warning: the points that it does not list")
        cut = save("a.txt", "x y u v\n", text(rows(P[SLICE], U[SLICE])[:-3, [0, 1, 3, 4]]))
        self.assert_refused(cut, "is missing: 117 rows")

    def test_a_line_with_nan_is_not_guessed_periodic(self):
        u = U[3, 2, :, :2].copy()
        u[5] = np.nan
        slopes = (np.gradient(u, X, axis=0) + 0 * u)[1:-1, :, None]
        self.assert_holds(
            hdf5(**split(u, "uv"), x=X), entries(slopes, "12", "1"), "skip_invalid=true"
        )

    def test_one_open_frame_makes_all_open(self):
        u = U[:2, ..., :2].copy()
        u[1, ..., 0] += 3 * P[1, ..., 1]
        self.assert_holds(hdf5(**split(u[:1], "uv"), x=X, y=Y), entries(A[0], "12", "12"))
        files = [save(f"{k}.txt", text(rows(P[SLICE][..., :2], u[k, None]))) for k in (0, 1)]
        self.assert_holds(files, in_plane(u), says="not periodic")

    def test_some_gradients(self):
        table = save("a.csv", "dwdy,p,dudx,dudz\n", text(A.reshape(-1, 9)[:, [7, 1, 0, 2]], ","))
        held = {"A32": A[..., 2, 1], "A11": A[..., 0, 0], "A13": A[..., 0, 2]}
        self.assert_holds(table, held)
        self.assert_holds(table, {f"A{n[2]}{n[1]}": v for n, v in held.items()}, "transpose=true")
        del held["A13"]
        self.assert_holds(table, held, 'components=["dwdy", "dudx"]')
        self.assert_holds(hdf5(**held), held)
        four = entries(A, "12", "12")
        self.assert_holds(
            save("a.txt", "x y ux uy vx vy\n", text(rows(P[..., :2], A[..., :2, :2]))), four
        )
        self.assert_holds(npy(rows(A)), four, "components=[1, 2, 4, 5]")
        self.assert_holds(save("a.txt", "A21\n", text(rows(A[..., 1, 0]))), entries(A, "2", "1"))


class Lines(Partial):
    u = flow(-2 * TIMES, Y[:1], Z[:1])[1][0, 0] / 10 + [8, 0, 0]

    def taylor(self, components, speed=None, times=TIMES):
        slope = np.gradient(self.u, times, axis=0)[1:-1] / -(speed or self.u[:, 0].mean())
        return entries(slope[..., None], components, "1")

    def test_records(self):
        u, one, three = self.u, self.taylor("1"), self.taylor("123")
        for head in "t u\n", "# time u\n", "Probe 1 of 2 at 30 cm\nt u\n", "":
            self.assert_holds(save("a.txt", head, text(np.c_[TIMES, u[:, 0]])), one, says="Taylor")
        sonic = save("a.csv", "time [ms],Ux,Uy,Uz\n", text(np.c_[1000 * TIMES, u], ","))
        self.assert_holds(sonic, three)
        self.assert_holds(sonic, self.taylor("123", -5), "speed=-5")
        self.assert_holds(sonic, self.taylor("123", times=2 * TIMES), "dt=0.002")
        self.assert_holds(sonic, self.taylor("2", 5), 'components="Uy", speed=5')
        self.assert_holds(save("a.txt", text(u[:, :1])), one, "dt=0.001")
        self.assert_holds(npy(u[:, 0]), one, "dt=0.001")
        self.assert_holds(npy(u), three, "dt=0.001")
        self.assert_holds(hdf5(u=u[:, 0], t=TIMES), one)
        self.assert_holds(hdf5(**split(u)), three, "dt=0.001")
        warm = save("a.txt", "T time u\n", text(np.c_[20 + u[:, 1], TIMES, u[:, 0]]))
        self.assert_holds(warm, one)
        uneven = TIMES + 0.01 * (TIMES > 0.1)
        table = save("a.txt", "t u v\n", text(np.c_[uneven, u[:, :2]]))
        self.assert_holds(table, self.taylor("12", times=uneven), says="not evenly spaced")

    def test_a_line_in_space(self):
        table = save("a.txt", "y u v\n", text(np.c_[Y, U[2, :, 3, :2]]))
        self.assert_holds(table, entries(A[2, :, 3], "12", "2"), "periodic=true")
        self.assert_refused(table, "speed does not apply", "speed=1")

    def test_doubts(self):
        rms = self.u[:, 0].std()
        table = save("a.txt", "t u\n", text(np.c_[TIMES, self.u[:, 0]]))
        says = "warning: the turbulence intensity is 50%"
        self.assert_holds(table, self.taylor("1", 2 * rms), f"speed={2 * rms:.17f}", says)
        self.assert_refused(save("a.txt", "t u\n", text(np.c_[TIMES, np.sin(99 * TIMES)])), "speed")
        records = [np.c_[TIMES, k + np.sin(99 * TIMES)] for k in (9, 8, 7, 2)]
        files = [save(f"{k}.txt", text(record)) for k, record in enumerate(records)]
        self.assertIn("warning: some of those", self.load(["A11"], files, "").stderr)
        self.assert_refused(save("a.txt", "u\n", text(self.u[:, :1])), "give dt")
        self.assert_refused(save("a.txt", "t u\n0 5\n1 6\n1 5\n2 4\n"), "does not rise at line 4")


class OtherFields(Partial):
    declared = "vector g: gradient; matrix H: symmetric gradient; matrix B: gradient; vector q"
    hessian = -np.einsum(
        "...m,m,mi,mj->...ij", np.sin(P @ WAVES.T + PHASES), SIZES[:, 0], WAVES, WAVES
    )
    b, of_b = U[..., ::-1] * [1, 2, 3], A[..., ::-1, :] * [[1], [2], [3]]
    g = split(A[..., 1, :], ["g1", "g2", "g3"])

    def test_fields_are_differentiated(self):
        held = {**entries(A), **self.g, **entries(self.hessian, name="H")}
        held.update(entries(self.of_b, name="B"))
        others = dict(T=U[..., 1], p=U[..., 0], **split(self.b, ["bx", "by", "bz"]))
        options = 'g="T", H="p", B=["bx", "by", "bz"]'
        for velocity in split(U), {"velocity": U}, {"velocity": np.moveaxis(U, 3, 0)}:
            self.assert_holds(hdf5(**velocity, **others), held, f"{GIVEN_BOX}, {options}")
        table = text(rows(P, U, *others.values())[::-1])
        self.assert_holds(save("a.txt", f"x y z u v w {' '.join(others)}\n", table), held, options)
        both = hdf5(velocity=U, b=self.b)
        self.assert_holds(
            both, {**entries(A), **entries(self.of_b, name="B")}, GIVEN_BOX + ', B="b"'
        )
        wide = npy(np.concatenate([U, U[..., 1:2]], -1))
        self.assert_holds(wide, {**entries(A), **self.g}, GIVEN_BOX + ", components=[1,2,3], g=4")

    def test_finite_differences(self):
        lines = (X, Y, UNEVEN_Z)
        u = flow(*lines)[1]
        p, inner = u[..., 0], np.s_[1:-1, 1:-1, 1:-1]
        held = {**entries(fd2(u, lines)), **split(u[inner], ["q1", "q2", "q3"])}
        held["H11"] = np.diff(p, 2, 2)[1:-1, 1:-1] / STEP[0] ** 2
        held["H31"] = np.gradient(np.gradient(p, X, axis=2), UNEVEN_Z, axis=0)[inner]
        file = hdf5(**split(u), **dict(zip("xyz", lines)))
        self.assert_holds(file, held, FD2 + ', H="u", q=["u", "v", "w"]')

    def test_on_a_plane_and_as_columns(self):
        held = {**entries(A, "12", "12"), **entries(self.hessian, "12", "12", "H")}
        held.update(g1=self.g["g1"], g2=self.g["g2"])
        self.assert_holds(hdf5(**split(U, "uv"), x=X, y=Y), held, 'g="v", H="u"')
        upper = self.hessian[(..., *np.triu_indices(3))]
        table = save("a.txt", text(rows(A, A[..., 1, :], upper)))
        held = {**entries(A), **self.g, **entries(self.hessian, name="H")}
        self.assert_holds(table, held, "components=1..9, g=10..12, H=13..18")
        self.assert_refused(table, "cannot be differentiated", "components=1..9, g=10")

    def test_refusals(self):
        file = hdf5(**split(U), turned=U[..., 0].T, x=X, y=Y, z=Z)
        self.assert_refused(file, "no array of real numbers named T", 'g="T"')
        self.assert_refused(file, "turned must have one value at each point", 'g="turned"')
        self.assert_refused(file, "x must have one value at each point", 'g="x"')
        self.assert_refused(file, "H must be", 'H=["u", "v"]')
        self.assert_refused(file, "first declare it", 'other="u"')


class Options(Partial):
    def test_fluctuation(self):
        u = U[..., :2].copy()
        u[2, 4, 5] = u[7, 4, 5] = u[8, 1, 1] = np.nan
        options = FD2 + ", skip_invalid=true, fluctuation=true"
        file = hdf5(**split(u, "uv"), x=X, y=Y)
        self.assert_holds(file, in_plane(u - np.nanmean(u, 0)), options, "mean of the 14 snap")
        sheared = fd2(U + P[..., 1:2] * [5, 0, 0])
        options = f'{FD2}, {GIVEN_BOX}, layout="zyxc", fluctuation=true'
        centred = entries(sheared - sheared.mean((0, 1, 2)))
        self.assert_holds(npy(U + P[..., 1:2] * [5, 0, 0]), centred, options)
        self.assert_holds(save("a.txt", text(rows(sheared))), centred, "fluctuation=true")
        series = np.stack([A, 2 * A + 1, -A])
        self.assert_holds(npy(series), entries(series - series.mean(0)), "fluctuation=true")
        np.save("b.npy", U[:8])
        self.assert_refused([npy(U), "b.npy"], "on one grid", options)

    def test_filter(self):
        def smoothed(waves):
            damping = np.exp(-(waves**2).sum(1) * 0.2**2 / 24)
            return np.einsum(
                "...m,mi,mj->...ij", np.cos(P @ WAVES.T + PHASES) * damping, SIZES, WAVES
            )

        self.assert_holds(npy(U), entries(smoothed(WAVES)), GIVEN_BOX + ", filter=0.2")
        options = f'box={BOX[:2].tolist()}, layout="tyxc", filter=0.2'
        self.assert_holds(npy(U), entries(smoothed(WAVES[:, :2]), axes="12"), options)
        self.assert_refused(npy(U), "filter needs a periodic field", options + ", periodic=false")
