"""Runs vgm-mpi beside vgm report. test_mpi.sh sets the environment."""

import json
import math
import os
import shlex
import signal
import subprocess
import tempfile
import unittest

import h5py
import numpy as np

VGM = os.environ["VGM"]
VGM_MPI = VGM + "-mpi"
HANG_SECONDS = 120


def run(*command):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as process:
        try:
            output, said = process.communicate(timeout=HANG_SECONDS)
        finally:
            process.terminate()
    return process.returncode, output, said


def run_ranks(count, line):
    return run("mpirun", "-q", "-n", str(count), VGM_MPI, *line.split())


def write_files():
    random = np.random.default_rng(1)
    samples = random.standard_t(9, (100_001, 9))
    np.save("large.npy", samples)
    np.save("small.npy", samples[:3] + 1)
    np.savetxt("rows.csv", 2 * samples[:5000], delimiter=",")
    np.savetxt("rows.txt.gz", 3 * samples[:700])
    np.save("grid.npy", random.normal(size=(13, 16, 17, 3, 3)).astype("f4"))
    np.save("series.npy", random.normal(size=(4, 12, 12, 12, 3)))
    field = random.normal(size=(23, 16, 18, 3))
    np.save("field.npy", field)
    np.save("thin.npy", field[:3])
    np.save("tall.npy", random.normal(size=(1000, 32, 32, 3)).astype("f4"))
    with h5py.File("modes.h5", "w") as file:
        file["vorticity/complex/0"] = np.fft.rfftn(field[:16, :, :16], axes=(0, 1, 2))
    with h5py.File("marked.h5", "w") as file:
        for name in "whole", "holed":
            file.create_dataset(name, data=field, fillvalue=-1e30)
        file["holed"][20, 3, 4] = -1e30
    for k in range(150):
        np.save(f"piece{k:03}.npy", random.normal(size=(20 + k, 9)))

    field[17, 5, 6, 1] = np.nan
    np.save("torn.npy", field)
    samples[90_000, 3] = np.nan
    np.save("hole.npy", samples)
    samples[::7001, 0] = np.inf
    np.save("holes.npy", samples)
    with open("cut.npy", "wb") as cut, open("large.npy", "rb") as whole:
        cut.write(whole.read(5000))
    # Its holes take no room on the disk, and far longer than HANG_SECONDS to sum.
    with open("endless.raw", "wb") as endless:
        endless.write(np.float32(np.nan).tobytes())
        endless.truncate(36 * 10**11)


class Ranks(unittest.TestCase):
    def assert_close(self, found, expected):
        if isinstance(expected, dict):
            self.assertEqual(list(found), list(expected))
            self.assert_close(list(found.values()), list(expected.values()))
        elif isinstance(expected, list):
            self.assertEqual(len(found), len(expected))
            for pair in zip(found, expected):
                self.assert_close(*pair)
        elif isinstance(expected, float):
            self.assertTrue(math.isclose(found, expected, rel_tol=1e-12), (found, expected))
        else:
            self.assertEqual(found, expected)

    def assert_same_report(self, counts, line):
        line = "report --format json " + line
        status, expected, said = run(VGM, *line.split())
        self.assertEqual(status, 0, said)
        for count in counts:
            with self.subTest(ranks=count, line=line):
                status, found, heard = run_ranks(count, line)
                self.assertEqual((status, heard), (0, said))
                self.assert_close(json.loads(found), json.loads(expected))

    def assert_same_error(self, count, line):
        expected = run(VGM, *line.split())
        self.assertNotEqual(expected[0], 0)
        self.assertEqual(run_ranks(count, line), expected)

    def assert_error(self, result, status, words):
        self.assertEqual(result[:2], (status, ""))
        self.assertEqual(result[2].count("vgm: error"), 1, result[2])
        self.assertIn(words, result[2])

    def test_ranges_of_one_file(self):
        self.assert_same_report([1, 2, 3, 5], "large.npy")

    def test_figures_have_the_samples_of_all_ranks(self):
        for files in "large.npy small.npy", "field.npy --layout zyxc --periodic --derivative fd2":
            line = "report --format html " + files
            expected, found = run(VGM, *line.split()), run_ranks(3, line)
            self.assertEqual(found[0], 0, found[2])
            self.assertIn("Vieillefosse", found[1])
            self.assertEqual(found[1].count("<figure>"), expected[1].count("<figure>"))
            self.assertEqual(*(page.split("<h2>Distributions")[1].split("<h2>Components")[0]
                               for page in (found[1], expected[1])))

    def test_more_ranks_than_work(self):
        self.assert_same_report([5], "small.npy")

    def test_unequal_files_of_several_formats(self):
        self.assert_same_report([2, 5], "rows.csv large.npy grid.npy small.npy rows.txt.gz")

    def test_more_files_than_blocks(self):
        self.assert_same_report([3], "piece*.npy --order 4 --transpose")

    def test_spectral_snapshots(self):
        self.assert_same_report([3], "series.npy --layout tzyxc --periodic")

    def test_one_spectral_snapshot(self):
        self.assert_same_report([2, 3], "field.npy --layout zyxc --periodic --threads 2")
        self.assert_same_report([5], "thin.npy --layout zyxc --periodic")

    def test_one_snapshot_that_is_transformed_first(self):
        line = "field.npy --layout zyxc --periodic "
        self.assert_same_report([3], line + "--filter 0.5 --fluctuation")
        self.assert_same_report([2], line + "--staggered upper")

    def test_one_snapshot_of_modes(self):
        self.assert_same_report([3], "modes.h5 --nu 0.01")

    def test_one_rank_misses_a_value(self):
        self.assert_same_report([3], "marked.h5 --dataset whole --layout zyxc --periodic")
        self.assert_same_report([3], "marked.h5 --dataset holed --layout zyxc --periodic")
        self.assert_same_report([3], "torn.npy --layout zyxc --periodic --skip-invalid")

    def test_no_rank_holds_the_snapshot(self):
        line = "report tall.npy --layout zyxc --periodic --memory 44M --threads 1"
        alone = ["env", "TMPDIR=/absent", VGM, *line.split()]
        self.assert_error(run(*alone), 1, "does not fit in memory")
        alone[2] = VGM_MPI
        self.assertEqual(run("mpirun", "-q", "-n", "3", *alone)[0], 0)
        line = line.replace("44M", "30M")
        self.assert_same_report([2], line[7:])
        rank = [VGM_MPI, *line.split()]
        result = run("mpirun", "-q", "-n", "1", *rank, ":", "-n", "1", *alone[:2], *rank)
        self.assert_error(result, 1, "does not fit in memory")

    def test_planes_of_one_field(self):
        self.assert_same_report([3], "field.npy --layout zyxc --periodic --derivative fd6 --nu 1")
        self.assert_same_report([5], "torn.npy --layout zyxc --periodic=false --skip-invalid")

    def test_skipped_samples(self):
        self.assert_same_report([3], "holes.npy --skip-invalid --threads 2")

    def test_error_on_one_rank(self):
        self.assert_same_error(3, "report hole.npy")
        self.assert_same_error(3, "report torn.npy --layout zyxc --periodic=false")
        self.assert_same_error(3, "report torn.npy --layout zyxc --periodic")
        self.assert_same_error(3, "report small.npy large.npy cut.npy")

    def test_error_stops_the_other_ranks(self):
        self.assert_same_error(3, "report endless.raw --shape 100000000000,9 --type float32")

    def test_error_on_all_ranks(self):
        self.assert_same_error(3, "report absent.npy")
        self.assert_same_error(2, "report small.npy --order 1")
        self.assert_error(run_ranks(2, "report small.npy --ordre 4"), 2, "unknown option")
        self.assert_error(run_ranks(2, "-e 1"), 2, "only makes reports")

    def test_help_is_printed_once(self):
        status, output, _ = run_ranks(3, "--help")
        self.assertEqual((status, output.count("Usage:"), output.count("--order N")), (0, 1, 1))

    def test_ranks_that_disagree(self):
        rank = ["-n", "1", VGM_MPI, "report", "small.npy"]
        self.assert_error(run("mpirun", "-q", *rank, ":", *rank, "--transpose"), 2, "different")
        os.mkdir("elsewhere")
        np.save("elsewhere/small.npy", np.ones((5, 9)))
        result = run("mpirun", "-q", *rank, ":", "-wdir", os.path.abspath("elsewhere"), *rank)
        self.assert_error(result, 1, "the same files")

    def test_interrupt_of_one_rank(self):
        line = "report endless.raw --shape 100000000000,9 --type float32 --skip-invalid".split()
        noting_its_id = ["sh", "-c", f"echo $$ >id; exec {shlex.join([VGM_MPI, *line])}"]
        command = ["mpirun", "-q", "-n", "2", VGM_MPI, *line, ":", "-n", "1", *noting_its_id]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as job:
            try:
                self.assertTrue(job.stderr.readline().startswith(b"load:"))
                with open("id") as noted:
                    os.kill(int(noted.read()), signal.SIGINT)
                self.assertEqual(job.wait(HANG_SECONDS), 130)
            finally:
                job.terminate()


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    write_files()
    unittest.main()
