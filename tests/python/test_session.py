"""Results, errors, warnings and interrupts."""
import contextlib
import gc
import io
import itertools
import math
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

import vgm
from fixture import Case, need


class Results(Case):
    def test_pythons_own_types(self):
        for script, expected in [
                ("6/2", 3), ("0", 0), ("-7/21", Fraction(-1, 3)), ("num(1/4)", 0.25),
                ("num(0)", 0.0), ("1 == 1", True), ('"é\\n\\"\\\\"', 'é\n"\\'), ("x = 1", None),
                ("", None), ("1; 2; y = 3", 2), ("[]", []),
                ("[1, [1/2, false]]", [1, [0.5, False]]),
                ("-10^5000 - 7", -10**5000 - 7), ("1/3^20000", Fraction(1, 3**20000)),
                ("num(1/8, 30)", Decimal("0.125")), ("num(10^400)", Decimal("1e400")),
                ("num(10^-400)", Decimal("1e-400")), ("set format latex; 1/2", Fraction(1, 2))]:
            with self.subTest(script):
                result = self.s.eval(script)
                self.assertTrue(result == expected)
                self.assertIs(type(result), type(expected))

    def test_text(self):
        with contextlib.redirect_stdout(io.StringIO()) as out:
            self.assertEqual(self.s.eval('print("a"); 5; print(6)'), 5)
            self.assertEqual(self.s.run('% + 1; print("b")'), "6\nb\n")
        self.assertEqual(out.getvalue(), "a\n6\n")

    def test_a_formula_prints_as_in_the_program(self):
        m = self.s.eval("<A21^4>")
        self.assertEqual(f"{m}\n", self.s.run("%"))
        for form in ("plain", "pretty", "latex", "json", "c", "fortran", "python"):
            self.assertEqual(m.export(form), self.s.eval(f'export(<A21^4>, "{form}")'))
        self.assertEqual(m._repr_latex_(), m.export("latex"))
        self.assertRaisesRegex(vgm.Error, "no format", m.export, "verse")
        long = self.s.eval("<A21^16>")
        self.assertLess(len(long._repr_latex_()), 2000)
        self.assertTrue(self.s.eval(f"{long} == <A21^16>"))

    def test_a_formula_outlives_its_assumptions_and_its_session(self):
        a = np.random.default_rng(1).normal(size=(3, 3))
        square, shear = self.s.eval("[A*A^T, A21]")
        self.s.eval("assume planar")
        del self.s
        gc.collect()
        np.testing.assert_allclose(square.function()(a), a @ a.T)
        self.assertEqual(shear.function()(a), a[1, 0])

    def test_function_is_the_average_over_directions(self):
        a = np.random.default_rng(2).normal(size=(4, 3, 3))
        z, weight = np.polynomial.legendre.leggauss(5)
        total = 0
        for (z, weight), turn in itertools.product(zip(z, weight), np.arange(9) * 2 * np.pi / 9):
            e = np.array([*np.sqrt(1 - z * z) * np.array([np.cos(turn), np.sin(turn)]), z])
            total += weight / 18 * (a @ e @ e)**4
        m = self.s.eval("assume inhomogeneous; symbol nu; nu*<A11^4>")
        np.testing.assert_allclose(m.function()(a, nu=3), 3 * total)

    def test_sympy(self):
        sympy = need("sympy")
        x, y, trace = sympy.Symbol("x"), sympy.Symbol("y"), sympy.Symbol("tr(S^2)")
        self.s.eval("assume incompressible; symbol x, y")
        self.assertEqual(self.s.eval("(x^2 - 1/3)/(y + pi)").sympy().subs({x: 2, y: 1}).simplify(),
                         sympy.Rational(11, 3) / (1 + sympy.pi))
        self.assertEqual(self.s.eval("x^(1/3) + sqrt(y)").sympy().subs({x: -8, y: 9}), 1)
        self.assertEqual(self.s.eval("num(x/4)").sympy(), 0.25 * x)
        moment = self.s.eval("<A11^4>/<A11^2>^2").sympy()
        mean = moment.atoms(sympy.Function).pop().func
        self.assertEqual(moment, sympy.Rational(15, 7) * mean(trace**2) / mean(trace)**2)
        self.assertIn(r"\langle", sympy.latex(moment))
        self.assertEqual(self.s.eval("A^T").sympy()[0, 1], sympy.Symbol("A21"))
        self.assertEqual(self.s.eval("omega").sympy().shape, (3, 1))

    def test_report(self):
        r = self.s.eval("report(random_field(8), order=3)")
        self.assertEqual(r["samples"], 512)
        self.assertIn("Verdict", str(r))
        page = r._repr_html_()
        self.assertIn("<table", page)
        self.assertNotRegex(page, r"<html|<body|:root|\bbody\{")
        need("pandas")
        rows, frame = r["longitudinal"] + r["transverse"], r.to_pandas()
        self.assertEqual(frame["measured"].tolist(), [row["measured"] for row in rows])
        self.assertLessEqual({key for key, x in rows[0].items() if not isinstance(x, dict)},
                             set(frame))
        self.assertEqual(frame.attrs["samples"], 512)
        self.assertEqual(r.to_pandas("mean_square").loc["A21", "measured"],
                         r["mean_square"]["A21"]["measured"])
        for field in r.to_dict():
            r.to_pandas(field)

    def test_distributions_are_numpys_histograms(self):
        a = np.random.default_rng(3).normal(size=(2, 2000, 3, 3))
        x, y = a[..., 0, 0].ravel(), a[..., 1, 0].ravel()
        self.s.load("d", list(a))
        p = self.s.eval("pdf(A11, d, bins=12, range=[-6, 6])")
        np.testing.assert_allclose(p.edges, np.linspace(-6, 6, 13), atol=1e-14)
        np.testing.assert_allclose(p.density, np.histogram(x, p.edges, density=True)[0])
        self.assertIn("<svg", p._repr_svg_())
        joint = self.s.eval("pdf([A11, A21], d, bins=5)")
        np.testing.assert_array_equal(joint.counts, np.histogram2d(x, y, joint.edges)[0])
        given = self.s.eval("mean(A21^2, d, given=A11, bins=3, range=[-3, 15])")
        np.testing.assert_allclose(given.centres, [0, 6, 12], atol=1e-14)
        np.testing.assert_allclose(given.mean[::2], [np.mean(y[abs(x) < 3]**2), np.nan])
        self.assertFalse(hasattr(given, "density"))
        series = self.s.eval('mean(A11^2, d, by="snapshot")')
        np.testing.assert_allclose(series, (a[..., 0, 0]**2).mean(axis=1))
        self.assertIn("<svg", series._repr_svg_())


class Failures(Case):
    def test_place_and_hint(self):
        with self.assertRaises(vgm.Error) as caught:
            self.s.eval('x = 1\n"é"; sqr(x); x = 2')
        for error in (caught.exception, pickle.loads(pickle.dumps(caught.exception))):
            self.assertEqual((error.line, error.column, error.cause),
                             (2, 6, "unknown function 'sqr'"))
            self.assertIn("sqrt", error.hint)
            self.assertIn("^~~", str(error))
        self.assertEqual(self.s.eval("x"), 1)
        self.assertRaisesRegex(vgm.Error, "NUL", self.s.eval, "1\0+ 1")
        self.assertRaises(TypeError, self.s.eval, 1)

    def test_every_bad_input_of_the_program(self):
        lines = Path(os.environ["SRCDIR"], "tests/lang/bad_inputs.txt").read_text().splitlines()
        for script, words in (line.split(" ## ", 1) for line in lines):
            session = vgm.Session("set memory 1G")
            with self.subTest(script), warnings.catch_warnings(), \
                    contextlib.redirect_stderr(io.StringIO()):
                warnings.simplefilter("ignore")
                with self.assertRaises(vgm.Error) as caught:
                    session.run(script)
                self.assertIn(words, str(caught.exception).replace("<script>", "-e"))
                self.assertEqual(session.eval("6*7"), 42)

    def test_warnings_blame_the_caller(self):
        self.s.eval("assume incompressible; m = <A11^2>; assume compressible")
        with self.assertWarnsRegex(vgm.Warning, "incompressible") as caught:
            self.s.eval("m")
        self.assertEqual(caught.filename, __file__)
        self.assertRaises(vgm.Warning, self.s.eval, "m")

    def test_ctrl_c(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        self.s.eval("kept = 5")
        for work in ("x = 1", "x = <A21^80>", "x = report(random_field(128), order=12)"):
            timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
            self.addCleanup(timer.cancel)
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                self.s.eval(f"for n in 1..10^7 {{ for m in 1..10^7 {{ {work} }} }}")
            self.assertEqual(self.s.eval("kept"), 5)

    def test_the_interpreter_outlives_a_failed_allocation(self):
        script = """if 1:
            import resource, vgm
            resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
            s = vgm.Session("set memory 1T; x = 2^6000000")
            for script in ("[x + n for n in 1..2000]", "1"):
                try:
                    s.eval(script)
                except vgm.Error as error:
                    print(error.cause)
            print(vgm.Session().eval("1/2"))"""
        if sys.platform != "linux":
            self.skipTest("needs a limit on addresses")
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script], text=True),
                         "out of memory\nout of memory\n1/2\n")


class Hosts(Case):
    def test_threads_take_turns(self):
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(lambda n: self.s.eval(f"factorial({n})"), range(100)))
        self.assertEqual(results, [math.factorial(n) for n in range(100)])

    def test_a_forked_child_goes_on(self):
        self.s.eval("x = 7")
        child = multiprocessing.get_context("fork").Process(
            target=lambda: sys.exit(self.s.eval("x")))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            child.start()
        child.join(60)
        self.assertEqual(child.exitcode, 7)

    def test_a_forgotten_session_ends_its_thread(self):
        before = set(threading.enumerate())
        session = vgm.Session()
        value = session.eval("<A11^2>")
        thread, = set(threading.enumerate()) - before
        del session
        time.sleep(0.01)
        self.assertTrue(thread.is_alive())
        del value
        thread.join(60)
        self.assertFalse(thread.is_alive())
