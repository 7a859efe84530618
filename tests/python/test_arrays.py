"""What Python holds gives the means of a field whose gradient is known."""
import subprocess
import sys
import tempfile
import tracemalloc
import weakref
from pathlib import Path

import numpy as np

import vgm
from fixture import Case, need

NAMES = [f"A{i}{j}" for i in "123" for j in "123"]
SQUARES = f"mean([{', '.join(f'{name}^2' for name in NAMES)}], d)"
BOX = 0.5


def field():
    """A periodic, solenoidal velocity in the layout zyxc, its gradient, and x, y and z."""
    random = np.random.default_rng(1)
    axes = [np.arange(n) * BOX / n for n in (20, 16, 12)]
    place = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], -1)
    velocity = gradient = 0
    for wave in 2 * np.pi / BOX * random.integers(-2, 3, (12, 3)):
        amplitude = np.cross(wave, random.normal(size=3)) / 20
        phase = (place @ wave + 6 * random.random())[..., None]
        velocity += np.sin(phase) * amplitude
        gradient += np.cos(phase)[..., None] * np.outer(amplitude, wave)
    return velocity, gradient, axes


VELOCITY, GRADIENT, (X, Y, Z) = field()
U, V, W = np.moveaxis(VELOCITY, -1, 0)
ROWS = GRADIENT.reshape(-1, 9)
EXPECTED = (ROWS**2).mean(axis=0)


class Arrays(Case):
    def setUp(self):
        super().setUp()
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def check(self, *sources, expected=EXPECTED, rtol=1e-12, **options):
        self.s.load("d", *sources, **options)
        np.testing.assert_allclose(self.s.eval(SQUARES), expected, rtol=rtol)

    def check_as_file(self, source, path, **options):
        self.s.load("d", path, **options)
        self.check(source, expected=self.s.eval(SQUARES), rtol=1e-6, **options)

    def dataset(self):
        return need("xarray").Dataset(
            {name: (("z", "y", "x"), part, {"units": "m s-1"})
             for name, part in zip("uvw", (U, V, W))},
            {name: (name, 1000 * axis, {"units": "mm"}) for name, axis in zip("xyz", (X, Y, Z))})

    def test_every_type_order_and_stride(self):
        for kind in (order + code for order in "<>" for code in "efdghq"):
            rows = ROWS.astype(kind)
            wide = np.zeros((2 * len(rows), 30), kind)
            wide[::-2, 2:29:3] = rows
            packed = np.zeros(len(rows), [("tag", "u1"), ("a", kind, (3, 3))])
            packed["a"] = rows.reshape(-1, 3, 3)
            for k, view in enumerate([rows, np.asfortranarray(rows), wide[::-2, 2:29:3],
                                      packed["a"], np.broadcast_to(rows, (2, *rows.shape))
                                      .reshape(2, -1, 3, 3)]):
                with self.subTest(kind=kind, view=k):
                    self.check(view, expected=(rows.astype(float)**2).mean(axis=0))

    def test_the_ways_to_give_a_velocity(self):
        self.check(VELOCITY, box=BOX)
        self.check(np.asfortranarray(VELOCITY), box=np.float32(BOX), layout="zyxc")
        self.check(VELOCITY.T, box=np.full(3, BOX), periodic=np.True_, region=None)
        self.check(U, V, W, box=BOX)
        self.check((U, V, W), box=BOX)
        self.check([U, V, W], box=BOX)
        self.check([VELOCITY, 3 * VELOCITY], box=BOX, expected=5 * EXPECTED)
        self.check(u=U, v=V, w=W, x=X, y=Y, z=Z)
        self.check(VELOCITY, x=X, y=Y, z=Z)
        self.check({"w": W, "u": U, "v": V, "title": "a run", "grid": {"x": X, "y": Y, "z": Z}})
        self.check(ROWS.tolist())
        self.check(np.rec.fromarrays(ROWS.T[::-1], names=NAMES[::-1]))

    def test_paths(self):
        path = self.folder / 'a "b"\\.npy'
        np.save(path, VELOCITY)
        self.check(path, box=BOX)
        self.check([str(path)], box=BOX)
        self.check(np.load(path, mmap_mode="r"), box=BOX)
        self.check_as_file(VELOCITY, path, box=BOX, region=["2..17", range(1, 13), "1..12"])

    def test_a_plane_and_another_field(self):
        self.s.load("d", U[:, 0], W[:, 0], box=BOX, layout="zx", periodic=True)
        np.testing.assert_allclose(self.s.eval("mean([A13^2, A31^2], d)"),
                                   (GRADIENT[:, 0].reshape(-1, 9)**2).mean(axis=0)[[2, 6]])
        self.s.eval("vector g: gradient; matrix B: gradient")
        self.s.load("d", VELOCITY, box=BOX, g=V, B=[W, U, V])
        np.testing.assert_allclose(self.s.eval("mean([g3^2, B12^2], d)"), EXPECTED[[5, 7]])

    def test_masks(self):
        masked = np.ma.masked_greater(ROWS, 60)
        whole = ROWS[~masked.mask.any(axis=1)]
        self.assertLess(len(whole), len(ROWS))
        with self.assertWarnsRegex(vgm.Warning, f"left out {len(ROWS) - len(whole)} "):
            self.check(masked, expected=(whole**2).mean(axis=0))

    def test_no_copy_is_made_and_none_is_kept_too_long(self):
        rows = np.ones((400000, 18), np.float32)
        self.s.load("d", ROWS)
        self.s.eval("set memory 12M; set threads 1")
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        self.s.load("d", rows[:, ::2])
        rows *= 2
        alive = weakref.ref(rows)
        del rows
        self.assertEqual(self.s.eval("mean(A11, d)"), 2)
        self.assertLess(tracemalloc.get_traced_memory()[1], 1e6)
        self.s.eval("set memory 1G; report(d, order=2)")
        self.assertIsNotNone(alive())
        self.s.load("d", ROWS)
        self.s.eval("0")
        self.assertIsNone(alive())

    def test_refusals(self):
        self.check(ROWS)
        for words, sources, options in [
                ("complex128", [ROWS + 1j], {}), ("NoneType", [None], {}), ("lacks", [], {}),
                ("<U1", [U, V, np.full(U.shape, "a")], {}), ("no numbers", [ROWS[:0]], {}),
                ("8 axes", [np.ones((1,) * 9)], {}), ("not 4", [U, V, W, U], {}),
                ("shape", [U, V, W[1:]], {}), ("'box'", [VELOCITY], {"boxx": 1}),
                ("positive", [VELOCITY], {"box": np.nan}), ("no name", [ROWS], {"a); 1": 1}),
                ("No such file", ["absent.npy"], {})]:
            with self.subTest(words), self.assertRaisesRegex(vgm.Error, words):
                self.s.load("d", *sources, **options)
        np.testing.assert_allclose(self.s.eval(SQUARES), EXPECTED)
        with self.assertWarnsRegex(vgm.Warning, r"2\*pi"):
            self.s.load("d", VELOCITY)

    def test_an_exception_in_reading_is_the_cause(self):
        class Broken:
            shape, dtype = ROWS.shape, ROWS.dtype

            def __getitem__(self, box):
                raise OSError("the disk is gone")

        with self.assertRaisesRegex(vgm.Error, "cannot be read") as caught:
            self.check(Broken())
        self.assertIsInstance(caught.exception.__cause__, OSError)

    def test_xarray_has_its_coordinates_and_units_heeded(self):
        ds = self.dataset()
        self.check(ds)
        self.check(ds.transpose("y", "x", "z").isel(y=slice(None, None, -1)))
        self.check(ds.assign(v=ds.v.T))
        self.check(ds.u, ds.v.T, ds.w)
        self.check([ds.w, ds.u, ds.v])
        self.check([ds, ds])
        self.check(ds.to_array().assign_attrs(units="cm/s"), expected=EXPECTED / 1e4)
        self.check(ds[["w", "u", "v"]].to_array().assign_attrs(units="m/s"))
        self.check(ds.expand_dims(time=np.array(["2020-01-01", "2020-01-02"], "datetime64[ns]")))
        self.assertIn("A11, A13, A31, A33", str(self.s.load("d", ds[["u", "w"]].isel(y=0))))
        with self.assertRaisesRegex(vgm.Error, "coordinate 'x'"):
            self.s.load("d", ds.u, ds.v, ds.w.assign_coords(x=X))

    def test_what_is_opened_lazily_equals_its_file(self):
        xarray, netcdf, path = need("xarray"), need("netCDF4"), self.folder / "packed.nc"
        ds = self.dataset().copy(deep=True)
        ds.u[5, 6, 7], ds.v[4, 4, 4] = np.nan, 30
        ds.v.attrs["valid_range"] = np.array([-20000, 20000], np.int16)
        ds.to_netcdf(path, encoding={name: {"dtype": "int16", "scale_factor": 1e-3,
                                            "_FillValue": -32768} for name in "uvw"})

        def open_raw(path):
            raw = netcdf.Dataset(path)
            raw.set_auto_maskandscale(False)
            return raw

        for open_file in (xarray.open_dataset, netcdf.Dataset, open_raw,
                          lambda path: xarray.open_dataset(path, decode_cf=False)):
            with open_file(path) as opened, self.assertWarnsRegex(vgm.Warning, "left out"):
                self.check_as_file(opened, path)
                self.s.eval("clear d")
        with netcdf.Dataset(path) as opened:
            opened.set_auto_mask(False)
            self.assertRaisesRegex(vgm.Error, "set_auto_mask", self.s.load, "d", opened)
        with xarray.open_dataset(path) as opened:
            self.s.load("d", opened)
            self.assertFalse(opened.u.variable._in_memory)

    def test_a_second_session_reads_netcdf_quietly(self):
        need("netCDF4")
        self.dataset().to_netcdf(self.folder / "a.nc")
        script = "import vgm; kept = [vgm.Session().load('d', 'a.nc') for _ in range(2)]"
        said = subprocess.run([sys.executable, "-c", script], cwd=self.folder, capture_output=True)
        self.assertEqual(said.stderr, b"")

    def test_h5py(self):
        with need("h5py").File(self.folder / "a.h5", "w") as file:
            file["run/velocity"] = VELOCITY / 2
            file["run/velocity"].attrs["scale_factor"] = 2.0
            self.check(file["run/velocity"], box=BOX)
            self.check(file, box=BOX)

    def test_pandas(self):
        pandas = need("pandas")
        self.check(pandas.DataFrame(ROWS))
        self.check(pandas.DataFrame(ROWS[:, ::-1], columns=NAMES[::-1]).astype("Float64"))
        self.check(self.dataset().assign_coords(x=X, y=Y, z=Z).to_dataframe())
        u = 10 + np.sin(np.arange(1000) / 10)
        self.s.load("d", pandas.DataFrame({"u": u}, pandas.date_range("2020", periods=1000,
                                                                      freq="2ms")))
        self.assertAlmostEqual(self.s.eval("mean(A11^2, d)"),
                               np.mean(((u[2:] - u[:-2]) / 0.004 / u.mean())**2))
