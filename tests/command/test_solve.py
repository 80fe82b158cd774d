"""radialis solve: its gallery, its report, its checkpoints, and its ranks."""

import csv
import math
import os
import shlex
import shutil
import subprocess
import time
import tomllib
import unittest

import meshio
from support import BUILD, HERE, ROOT, CommandTest

MPIEXEC = os.environ.get("RADIALIS_MPIEXEC", "")
COLUMNS = (
    "nodes,steps,layout,seed,method,degree,precision,"
    "error,l2_error,estimate,minimum,maximum,mass_change"
)

# The settings that make each case of the gallery small, and a bound on its error or estimate then.
SMALL = {
    "bratu": ("nodes=600", 1e-3),
    "burgers": ("nodes=100 steps=50", 1e-4),
    "digits": ("precision=double,quad", 1e-10),
    "drum": ("nodes=800", 0.02),
    "flux-cube": ("seed=6", 5e-3),
    "fokker-planck": ("nodes=1500 steps=5 degree=2 estimate=false", 0.2),
    "heat": ("nodes=800 steps=40", 1e-3),
    "helmholtz": ("nodes=1000 k=8", 1e-3),
    "l-shape": ("tolerance=2e-3", 4e-3),
    "methods": ("nodes=500", 1e-3),
    "no-flux-disc": ("nodes=500 steps=50", 1e-4),
    "periodic": ("nodes=600 steps=37 end_time=1", 1e-3),
    "rotating-cone": ("side=60", 0.04),
    "shear-flow": ("nodes=4000 steps=20 estimate=false", 0.03),
    "sphere": ("nodes=4000 steps=5 estimate=false", 0.02),
    "swirl": ("nodes=1600 steps=5", 0.05),
    "wave": ("nodes=600 steps=100 end_time=1", 5e-3),
}


class SolveTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "gallery", self.folder, dirs_exist_ok=True)

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def column(self, name, key):
        return [float(row[key]) for row in self.rows(name)]

    def contents(self, name):
        files = (path for path in (self.folder / name).rglob("*") if path.is_file())
        return {path.relative_to(self.folder / name): path.read_bytes() for path in files}

    def solve(self, name, settings="", more="--no-plots", status=0):
        sets = " ".join(f"--set {shlex.quote(setting)}" for setting in shlex.split(settings))
        return self.radialis(f"solve {name}.toml {sets} {more}", status)


class Gallery(SolveTest):
    def test_every_case_is_printed_and_runs(self):
        listed = [
            line.split()[0] for line in self.radialis("solve --example list").out.splitlines()
        ]
        self.assertEqual(listed, sorted(SMALL))
        for name, (settings, bound) in SMALL.items():
            with self.subTest(name):
                text = self.radialis(f"solve --example {name}").out
                self.assertEqual(text, (ROOT / f"gallery/{name}.toml").read_text())
                run = self.solve(name, settings)
                self.assertNotIn("exact solution does not", run.err)
                for row in self.rows(f"{name}/runs.csv"):
                    self.assertLess(float(row["error"] or row["estimate"]), bound)
        self.assert_refused("solve --example hat", "heat")

    def test_the_page_shows_every_case(self):
        page = (ROOT / "results/gallery/README.md").read_text()
        for name in SMALL:
            self.assertIn(tomllib.loads((ROOT / f"gallery/{name}.toml").read_text())["title"], page)
            self.assertTrue((ROOT / f"results/gallery/{name}.png").exists())

    def test_the_readme_shows_a_case_that_runs(self):
        text = (ROOT / "README.md").read_text().split("```toml\n")[1].split("```")[0]
        (self.folder / "first.toml").write_text(text)
        self.assertEqual(self.solve("first").err, "")


class StoredData(SolveTest):
    """The files of cases/format-1 never change."""

    def test_cases_of_format_1_keep_their_meaning(self):
        shutil.copytree(HERE / "cases/format-1", self.folder, dirs_exist_ok=True)
        for name in ("steady", "table", "transport", "wave"):
            self.solve(name)
            self.assertLess(max(self.column(f"{name}/runs.csv", "error")), 2e-3, name)
        self.solve("modes")
        self.assertAlmostEqual(self.column("modes/eigenvalues.csv", "value")[0], 9, 3)


class Report(SolveTest):
    def test_of_a_sweep_in_time(self):
        run = self.solve("no-flux-disc", "nodes=300,1200 steps=25,50 probes=[[0.5,0]]", "--out r")
        self.assertEqual(run.err, "")
        self.assertIn("transport problem with diffusion", run.out.splitlines()[0])
        report = self.folder / "r"
        self.assertEqual((report / "runs.csv").read_text().splitlines()[0], COLUMNS)
        readme = (report / "README.md").read_text()
        for name in [
            "runs.tex",
            "orders.csv",
            "convergence.png",
            "error.png",
            "nodes.png",
            "solution.gif",
        ]:
            self.assertIn(f"({name})", readme)
            self.assertGreater((report / name).stat().st_size, 40)
        self.assertEqual(
            self.contents("r")[(report / "case.toml").relative_to(report)],
            (self.folder / "no-flux-disc.toml").read_bytes(),
        )
        errors = self.column("r/runs.csv", "error")
        self.assertAlmostEqual(
            self.column("r/orders.csv", "order")[0], math.log2(errors[0] / errors[1])
        )
        values = self.column("r/solution.csv", "u")
        last = meshio.read(report / "series/solution-0024.vtu")
        self.assertEqual(last.point_data["u"].ravel().tolist(), values)
        self.assertEqual(
            abs(meshio.read(report / "solution.vtu").point_data["error"]).max(), errors[1]
        )
        self.assertEqual(list(self.rows("r/probes.csv")[0]), ["x", "y", "u"])

    def test_of_precisions(self):
        self.solve("digits", "nodes=60", "--no-plots --precision double,quad,60")
        kept = self.column("digits/digits.csv", "digits_kept")
        self.assertTrue(10 < kept[0] < 16 and 28 < kept[1] < 34, kept)
        self.assertGreater(len(self.rows("digits/solution.csv")[0]["u"]), 60)

    def test_does_not_depend_on_the_threads(self):
        for threads in (1, 2):
            self.solve(
                "swirl", "nodes=1200 steps=4", f"--no-plots --threads {threads} --out {threads}"
            )
        self.assertEqual(self.contents("1"), self.contents("2"))

    def test_replaces_an_earlier_one_and_nothing_else(self):
        self.solve("bratu", "nodes=200")
        (self.folder / "bratu/notes.txt").write_text("mine")
        before = self.contents("bratu")
        failed = self.solve("bratu", "nodes=200 'equation=-laplacian(u) = 9*exp(u)'", status=1)
        self.assertIn("did not converge", failed.err)
        self.assertEqual(self.contents("bratu"), before)
        self.solve("bratu", "nodes=200 probes=")
        self.assertFalse((self.folder / "bratu/probes.csv").exists())
        self.assertEqual((self.folder / "bratu/notes.txt").read_text(), "mine")
        self.radialis("solve bratu/case.toml --set nodes=200 --no-plots --out bratu")
        self.assert_refused("solve bratu.toml", "case.toml is no part")
        (self.folder / "bratu/case.toml").unlink()
        for name in ("solution.pdf", "orders.csv"):
            (self.folder / "bratu" / name).write_text("mine")
        self.assert_refused("solve bratu.toml", "orders.csv is no part")
        (self.folder / "bratu/orders.csv").unlink()
        self.solve("bratu", "nodes=200")
        self.assertEqual((self.folder / "bratu/solution.pdf").read_text(), "mine")
        time.sleep(0.05)  # for the clock of the file system
        (self.folder / "bratu/case.toml").write_text("edited")
        self.assert_refused("solve bratu.toml", "was edited")
        (self.folder / "bratu/case.toml").unlink()
        (self.folder / "README.md").write_text("mine")
        self.assert_refused("solve bratu.toml --out .", "README.md is no part of an earlier report")
        self.assert_refused("solve bratu.toml --out README.md/below", "README.md")
        self.assert_refused("solve bratu.toml --set nodes=bratu/solution.csv", "is an input")

    def test_keeps_the_runs_that_succeed(self):
        run = self.solve("heat", "nodes=300 steps=1,50 'equation=u_t = 3*u'", status=1)
        self.assertIn("1 of 2 runs failed", run.err)
        self.assertEqual(
            [bool(row["maximum"]) for row in self.rows("heat/runs.csv")], [False, True]
        )

    def test_a_warning_names_its_run(self):
        run = self.solve("helmholtz", "nodes=300 seed=1,2")
        for text in (run.err, (self.folder / "helmholtz/README.md").read_text()):
            self.assertIn("with 300 nodes, seed 2: the error is estimated", text)

    def test_bad_input_writes_nothing(self):
        self.assert_refused("solve heat.toml --set k=-1", "heat.toml:3:13: ", "backward", "^")
        self.assert_refused("solve heat.toml --set nodez=9", "'nodes'")
        self.assert_refused("solve absent.toml", "absent.toml")
        self.assert_refused("solve /dev/zero", "100000 bytes")
        self.assert_refused("solve heat.toml --set nodes=/dev/zero", "regular file")
        self.assertFalse((self.folder / "heat").exists())


class Checkpoints(SolveTest):
    def test_a_killed_sweep_resumes_to_the_same_report(self):
        arguments = "solve periodic.toml --set nodes=900 --set steps=50,6000 --no-plots"
        self.radialis(f"{arguments} --out whole")
        arguments += " --out resumed --checkpoint state --checkpoint-every 700"
        command = [BUILD / "bin/radialis", *arguments.split()]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not (self.folder / "state.run-2").exists():
                time.sleep(0.005)
            process.kill()
        self.assertFalse((self.folder / "resumed").exists())
        self.radialis(arguments)
        self.assertEqual(self.contents("resumed"), self.contents("whole"))
        other = self.radialis(f"{arguments} --set 'equation=u_t + u_x = 0'", status=2)
        self.assertIn("another problem", other.err)
        (self.folder / "state").unlink()
        self.assertEqual(self.radialis(f"{arguments} --set steps=5,10 --set end_time=1/2").err, "")


@unittest.skipUnless(MPIEXEC, "built without PETSc")
class Ranks(SolveTest):
    def on_ranks(self, count, arguments, status=0):
        lines = (ROOT / "tests/distributed/mpi.env").read_text().splitlines()
        settings = [line for line in lines if not line.startswith("#")]
        settings += [
            f"{name}_tmpdir_base={self.folder}" for name in ("OMPI_MCA_orte", "PRTE_MCA_prte")
        ]
        launcher = ["env", *settings, "timeout", "120", MPIEXEC, "-n", str(count)]
        return self.execute([*launcher, BUILD / "bin/radialis", *shlex.split(arguments)], status)

    def test_one_and_three_agree_with_the_plain_command(self):
        for case in (
            "no-flux-disc.toml --set nodes=500 --set steps=10",
            "swirl.toml --set nodes=900 --set steps=3",
            "methods.toml --set nodes=900 --set method=rbf-fd",
        ):
            arguments = f"solve {case} --set probes=[[0.5,0.5]] --no-plots --out"
            self.radialis(f"{arguments} plain")
            for count in (1, 3):
                run = self.on_ranks(count, f"{arguments} ranks")
                self.assertEqual(run.out.count(f"on PETSc with {count} rank"), 1)
                self.assertEqual(self.contents("ranks").keys(), self.contents("plain").keys())
                for name, key, bound in (
                    ("solution", "x", 0),
                    ("solution", "u", 1e-9),
                    ("runs", "estimate", 1e-8),
                    (
                        "probes",
                        "u",
                        1e-4,
                    ),  # the ranks interpolate, where a steady method has its own way
                ):
                    pairs = zip(
                        *(self.column(f"{run}/{name}.csv", key) for run in ("plain", "ranks")),
                        strict=True,
                    )
                    self.assertLessEqual(max(abs(a - b) for a, b in pairs), bound, (case, name))

    def test_what_is_not_supported_is_refused_once(self):
        run = self.on_ranks(2, "solve drum.toml --precision quad", status=2)
        self.assertEqual(run.err.count("eigenvalue problems; a precision other than double"), 1)

    def test_the_plain_command_needs_no_mpi(self):
        self.assertNotIn("mpi", self.execute(["ldd", BUILD / "bin/radialis"]).out.lower())
        shutil.copy(BUILD / "bin/radialis", self.folder)
        alone = self.execute(
            ["env", "OMPI_COMM_WORLD_SIZE=2", "./radialis", "solve", "heat.toml"], 2
        )
        self.assertIn("RADIALIS_DISTRIBUTED", alone.err)


if __name__ == "__main__":
    unittest.main()
