"""The fast solver and the partition of unity, through the command."""

import unittest

import numpy as np
from scipy.interpolate import CubicSpline, RBFInterpolator
from support import BUILD
from test_survey_fits import FitTest, hills


class LargeFitTest(FitTest):
    def scatter(self, count, values=hills, scales=(1, 1)):
        random = np.random.default_rng(count)
        nodes, points = random.random((count, 2)), 0.05 + 0.9 * random.random((300, 2))
        self.survey(nodes * scales, values(nodes), points * scales)
        return nodes, points

    def numbers(self, options):
        return np.array(self.fit(options).rows[1:], dtype=float)


class FastSolver(LargeFitTest):
    def test_agrees_with_scipy(self):
        nodes, points = self.scatter(1500)
        for smoothing in (0, 0.01):
            peer = RBFInterpolator(nodes, hills(nodes), smoothing=smoothing)(points)
            self.assertLess(
                self.error(self.fit(f"--solver fast --smoothing {smoothing}"), peer), 1e-6
            )
        loose = self.error(self.fit("--solver fast --smoothing 0.01 --tolerance 1e-3"), peer)
        self.assertTrue(1e-6 < loose < 1e-2, loose)

    def test_agrees_with_the_dense_solver_behind_each_map_of_the_axes(self):
        self.scatter(1500, scales=(360, 80))
        for options in (
            "--axis-scales 360,80 --operator dy",
            "--periodic x=360 --kernel polyharmonic:power=3",
            "--geographic --smoothing 1",
        ):
            with self.subTest(options):
                fast, dense = (self.numbers(f"{options} --solver {s}") for s in ("fast", "dense"))
                self.assertTrue(0 < abs(fast - dense).max() < 2e-6)

    def test_gives_the_natural_cubic_spline_where_the_dense_solver_has_no_digit(self):
        random = np.random.default_rng(1)
        nodes, points = np.sort(random.random(6000)), np.linspace(0.01, 0.99, 300)
        self.survey(nodes[:, None], np.sin(20 * nodes), points[:, None])
        peer = CubicSpline(nodes, np.sin(20 * nodes), bc_type="natural")(points)
        self.assertLess(
            self.error(self.fit("--kernel polyharmonic:power=3 --solver fast"), peer), 2e-6
        )

    def limited(self, options, status):
        """With too little memory for a dense system on 20,000 nodes."""
        command = f'ulimit -v 2500000; "$0" interpolate nodes.csv --at at.csv --threads 2 {options}'
        return self.execute(["bash", "-c", command, BUILD / "bin/radialis"], status)

    def test_is_the_default_beyond_the_dense_solvers_reach(self):
        _, points = self.scatter(20_000)
        run = self.limited("", 0)
        self.assertLess(self.error(run, hills(points)), 1e-4)
        self.assertEqual(run.out, self.fit("--solver fast --threads 1").out)
        self.assertIn("GB", self.limited("--solver dense", 2).err)

    def test_scales_and_smoothing_are_chosen_without_a_dense_system(self):
        _, points = self.scatter(20_000)
        for options in (
            "--kernel multiquadric",
            "--kernel matern:nu=3/2",
            "--smoothing auto --std",
        ):
            with self.subTest(options):
                found = np.array(self.limited(options, 0).rows[1:], dtype=float)[:, 2]
                self.assertLess(abs(found - hills(points)).max(), 1e-3)

    def test_a_miss_gives_the_residual_and_a_remedy_that_works(self):
        noise = np.random.default_rng(1).random(20_000)
        self.scatter(20_000, lambda x: hills(x) + noise / 10)
        run = self.limited("--kernel polyharmonic:power=5", 1)
        self.assertEqual(run.out, "")
        self.assertRegex(run.err, r"has a residual of \d.*noisy.*--smoothing")
        self.limited("--kernel polyharmonic:power=5 --smoothing auto", 0)


class Partition(LargeFitTest):
    def test_gives_values_slopes_and_deviations_in_any_precision(self):
        _, points = self.scatter(1000)
        options = "--method partition --kernel polyharmonic:power=5 --degree 4"
        self.assertLess(self.error(self.fit(options), hills(points)), 1e-5)
        slopes = 4 * np.cos(4 * points[:, 0]) * np.cos(3 * points[:, 1])
        self.assertLess(self.error(self.fit(f"{options} --operator dx"), slopes), 1e-3)
        wide = self.numbers(f"{options} --precision quad")
        self.assertLess(abs(wide - self.numbers(options)).max(), 1e-12)
        deviations = self.numbers("--method partition --std")
        errors = abs(deviations[:, 2] - hills(points))
        self.assertGreater(np.mean(errors < 3 * deviations[:, 3]), 0.9)

    def test_closes_round_the_globe(self):
        random = np.random.default_rng(3)
        nodes = np.degrees(
            [2 * np.pi * random.random(3000), np.arcsin(random.uniform(-1, 1, 3000))]
        )
        points = np.array([[-180, 10], [180, 10], [0, 90], [77, 90], [359.9, -40]])

        def field(x):
            longitude, latitude = np.radians(x)
            return np.exp(np.cos(latitude) * np.sin(longitude) + np.sin(latitude))

        self.survey(nodes.T, field(nodes), points)
        found = self.numbers("--geographic --method partition")[:, 2]
        self.assertLess(abs(found - field(points.T)).max(), 1e-2)
        self.assertLess(abs(found[[0, 2]] - found[[1, 3]]).max(), 1e-12)


class Flags(LargeFitTest):
    def test_those_that_do_not_go_together_are_refused(self):
        self.scatter(50)
        for options, part in {
            "--solver quick": "dense",
            "--method patches": "partition",
            "--method local": "--neighbours",
            "--method global --neighbours 20": "leave out --neighbours",
            "--solver fast --neighbours 20": "global method",
            "--tolerance 1e-3 --method partition": "global method",
            "--tolerance 1e-3 --solver dense": "fast solver",
            "--tolerance 0": "1e-15",
            "--tolerance nan": "1e-15",
            "--solver fast --precision quad": "double",
            "--solver fast --kernel wendland:d=3,k=1,scale=1": "--solver dense",
        }.items():
            with self.subTest(options):
                self.assert_refused(f"interpolate nodes.csv --at at.csv {options}", part)


if __name__ == "__main__":
    unittest.main()
