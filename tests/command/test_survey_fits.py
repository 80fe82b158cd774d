"""Fits to awkward surveys: each warning names its cause, and following its advice helps."""

import re
import unittest

import numpy as np
from support import CommandTest

ADVICE = re.compile(r"--(?:axis-scales|smoothing|kernel|degree|neighbours|stencils|clamp) [^\s]+")


def hills(x):
    return np.sin(4 * x[:, 0]) * np.cos(3 * x[:, 1])


class FitTest(CommandTest):
    def survey(self, nodes, values, points, names="xyz"):
        names = list(names)[: nodes.shape[1]]
        self.write("nodes.csv", [[*names, "v"], *np.column_stack([nodes, values])])
        self.write("places.csv", [names, *nodes])
        self.write("at.csv", [names, *points])

    def fit(self, options="", status=0):
        return self.radialis(f"interpolate nodes.csv --at at.csv {options}", status)

    def error(self, run, truth):
        return abs(np.array(run.values, dtype=float) - truth).max()


class Advice(FitTest):
    def follow(self, options, cause, truth, status=0, gain=3):
        """Expects a message with that cause, whose advice cuts the true error and ends it."""
        before = self.fit(options, status)
        message = before.err.splitlines()[-1]
        self.assertIn(cause, message)
        advice = [word.rstrip(",") for flag in ADVICE.findall(message) for word in flag.split()]
        self.assertTrue(advice, message)
        words = options.split() + advice
        flags = dict(zip(words[::2], words[1::2], strict=True))
        after = self.fit(" ".join(f"{flag} {value}" for flag, value in flags.items()))
        self.assertNotRegex(after.err, "warning(?!.*and grew)")
        useless = self.error(before, truth) if status == 0 else np.ptp(truth)
        self.assertLess(self.error(after, truth), useless / gain, advice)

    def cases(self, count, methods=("", "--neighbours 20")):
        for seed in (1, 2):
            for method in methods:
                random = np.random.default_rng(seed)
                self.label = f"seed {seed} {method}"
                yield random, random.random((count, 2)), 0.1 + 0.8 * random.random((40, 2)), method

    def test_unequal_units(self):
        for _, x, at, method in self.cases(100):
            for units in ([300, 1], [1, 1e5]):
                with self.subTest(self.label, units=units):
                    self.survey(x * units, hills(x), at * units)
                    self.follow(method, "unequal extents", hills(at))

    def test_units_so_unequal_that_the_nodes_seem_flat(self):
        for _, x, at, method in self.cases(100):
            with self.subTest(self.label):
                self.survey(x * [1, 1e14] + [0, 1.6e18], hills(x), at * [1, 1e14] + [0, 1.6e18])
                self.follow(method, "unequal extents (y spans", hills(at), status=2, gain=10)
                self.follow(f"{method} --precision 60", "unequal extents", hills(at), gain=10)

    def test_a_long_survey_in_one_unit_draws_no_warning(self):
        for _, x, at, method in self.cases(600):
            with self.subTest(self.label):
                self.survey(x * [30, 1], hills(x * [8, 8 / 30]), at * [30, 1])
                self.assertEqual(self.fit(method).err, "")

    def test_twin_nodes(self):
        for random, x, at, method in self.cases(60):
            for twins, gap, precision, status in (
                (60, 1e-10, "double", 1),
                (60, 1e-10, "60", 0),
                (3, 1e-5, "double", 0),
            ):
                with self.subTest(self.label, twins=twins, precision=precision):
                    nodes = np.vstack([x, x[:twins] + [gap, 0]])
                    self.survey(nodes, hills(nodes) + 0.03 * random.normal(size=len(nodes)), at)
                    options = f"{method} --precision {precision}"
                    pair = re.findall(r"lines (\d+) and (\d+)", self.fit(options, status).err)[-1]
                    self.assertEqual(int(pair[1]) - int(pair[0]), 60)
                    self.follow(options, "--smoothing", hills(at), status)

    def test_one_pair_of_twins_among_many_nodes(self):
        x = np.random.default_rng(1).random((30000, 2))
        nodes = np.vstack([x, x[:1] + 1e-7])
        at = x[:1] + [[1e-3, 1e-3], [-2e-3, 0]]
        self.survey(nodes, [*hills(x), hills(x)[0] + 0.02], at)
        self.follow("--neighbours 20", "--smoothing", hills(at), gain=30)

    def test_noise(self):
        for random, x, at, method in self.cases(400):
            with self.subTest(self.label):
                x = (np.indices((20, 20)).reshape(2, -1).T + 0.5 * x) / 20  # without close pairs
                self.survey(x, hills(x) + 0.6 * random.normal(size=400), at)
                self.follow(method, "noisy", hills(at), gain=2)

    def test_a_kernel_that_does_not_suit(self):
        for _, x, at, method in self.cases(100):
            with self.subTest(self.label):
                self.survey(x, 100 + hills(x), at)
                kernel = "--kernel askey:power=2,scale=0.3"
                self.follow(f"{method} {kernel}", "without a constant", 100 + hills(at))
                self.survey(x, hills(x), at)
                kernel = "--kernel inverse-multiquadric:scale=0.0001 --degree -1"
                self.follow(f"{method} {kernel}", "scale does not suit", hills(at))

    def test_values_that_change_along_one_axis(self):
        for _, x, at, method in self.cases(100):
            with self.subTest(self.label):
                self.survey(x, np.sin(70 * x[:, 0]), at)
                self.follow(method, "faster along one axis", np.sin(70 * at[:, 0]))

    def test_survey_lines(self):
        random = np.random.default_rng(1)
        x = np.stack(np.meshgrid(np.linspace(0, 1, 7), np.linspace(0, 1, 300)), -1).reshape(-1, 2)
        x += 1e-5 * random.normal(size=x.shape)
        at = random.random((40, 2))
        self.survey(x, hills(x) + 0.01 * random.normal(size=len(x)), at)
        nearest = "--neighbours 20 --stencils nearest"
        self.follow(nearest, "do not surround", hills(at), gain=100)
        weights = self.radialis("weights places.csv --at at.csv --operator value --neighbours 20")
        self.assertLess(max(map(abs, weights.values)), 3)
        self.assertIn("far outside", self.fit(f"{nearest} --operator dx").err)
        self.assertIn("before it is clamped", self.fit(f"{nearest} --clamp -1,1").err)

    def test_stencils_that_are_too_small(self):
        random = np.random.default_rng(1)
        x, at = random.random((300, 2)), random.random((3000, 2))
        self.survey(x, hills(x) + 0.01 * random.normal(size=300), at)
        options = "--neighbours 6 --degree 2"
        self.follow(options, "likeliest", hills(at))

    def test_extrapolation(self):
        for _, x, _, method in self.cases(100):
            with self.subTest(self.label):
                at = np.array([[2.5, 2.5], [0.5, 0.5]])
                level = np.minimum(at.sum(axis=1), 2)
                self.survey(x, x.sum(axis=1), at)
                self.follow(method, "beyond the nodes", level)

    def test_boreholes_that_are_short_beside_their_distance(self):
        for random, tops, at, method in self.cases(25):
            with self.subTest(self.label):
                x = np.array([[*top, depth] for top in tops for depth in np.linspace(0, 1, 40)])
                at = np.column_stack([at, random.random(40)])

                def layers(p):
                    return np.sin(7 * p[:, 2]) + 0.3 * p[:, 0]

                self.survey(x * [1000, 1000, 60], layers(x), at * [1000, 1000, 60])
                self.follow(method, "unequal extents", layers(at))

    def test_repeated_readings(self):
        for random, sites, at, method in self.cases(50):
            for readings in (2, 25):
                with self.subTest(self.label, readings=readings):
                    x = np.repeat(sites, readings, axis=0)
                    self.survey(x, hills(x) + 0.1 * random.normal(size=len(x)), at)
                    run = self.fit(f"{method} --smoothing auto --std")
                    self.assertNotIn("warning", run.err)
                    _, _, means, deviations = np.array(run.rows[1:], dtype=float).T
                    self.assertLess(np.std(means - hills(at)), 0.09)
                    self.assertTrue(0.09 < np.median(deviations) < 0.2, deviations)
                    self.survey(x, np.repeat(random.normal(size=50), readings), at)
                    self.assertIn("no better", self.fit(f"{method} --smoothing auto").err)

    def test_a_steep_curve_on_a_logarithmic_axis_draws_no_warning(self):
        x = np.geomspace(0.01, 100, 12)[:, None]
        self.survey(x, x / (0.05 + x), x[2:4] * 1.1)
        self.assertEqual(self.fit().err, "")

    def test_values_without_a_pattern(self):
        for random, x, at, method in self.cases(200):
            with self.subTest(self.label):
                self.survey(x, random.normal(size=200), at)
                self.assertIn("no better than the mean", self.fit(method).err)
                self.assertIn("No option helps", self.fit(f"{method} --smoothing auto").err)

    def test_a_lone_peak_draws_no_warning(self):
        for _, x, at, method in self.cases(200):
            with self.subTest(self.label):
                self.survey(x, hills(x) + 100 * (np.arange(200) == 7), at)
                self.assertNotIn("no better", self.fit(method).err)


class FitFlags(FitTest):
    def setUp(self):
        super().setUp()
        random = np.random.default_rng(5)
        self.x, self.at = random.random((80, 2)), random.random((9, 2))
        self.v = np.sin(2 * np.pi * self.x[:, 0]) + self.x[:, 1] + 0.05 * random.normal(size=80)
        self.survey(self.x * [360, 2], self.v, self.at * [1000, 2], names=["lon", "h"])

    def test_reported_choices_reproduce_the_result(self):
        for precision in ("double", "auto"):
            common = f"--periodic LON=360 --std --precision {precision}"
            run = self.fit(f"{common} --smoothing auto --axis-scales auto --kernel multiquadric")
            self.assertEqual(run.err.count("chosen"), 1)
            self.assertEqual(run.rows[0], ["lon", "h", "v", "std(v)"])
            again = self.fit(f"{common} {run.err.splitlines()[0].split('): ')[1]}")
            self.assert_close(again.values, run.values, 1e-9)

    def test_weights_give_the_values_of_the_fit(self):
        for method in ("", "--neighbours 20"):
            options = f"{method} --periodic lon=360 --axis-scales range --operator dx"
            run = self.radialis(f"weights places.csv --at at.csv {options}")
            point, node, weight = np.array(run.rows[1:], dtype=float).T
            sums = np.bincount(point.astype(int), weight * self.v[node.astype(int)])
            self.assertLess(self.error(self.fit(options), sums), 1e-10)

    def test_diagnose_measures_a_scaled_and_periodic_grid(self):
        self.write("grid.csv", [(45 * i, 0.5 * j, 3) for i in range(9) for j in range(5)])
        for method in ("", "--neighbours 12"):
            flags = f"--periodic x=360 --axis-scales 45,0.5,1 {method}"
            run = self.radialis(f"diagnose grid.csv {flags}")
            found = {name: float(value) for name, value in run.rows[1:]}
            self.assertEqual((found["nodes"], found["dimension"]), (40, 2))
            self.assertAlmostEqual(found["separation"], 0.5)
            self.assertAlmostEqual(found["fill-distance"], 0.5**0.5)
            self.assertLess(found["lebesgue-constant"], 3)

    def test_clamp_with_one_end(self):
        flags = "--periodic lon=360 --axis-scales range --smoothing 0.01"
        free = self.fit(flags).values
        self.assertEqual(self.fit(f"{flags} --clamp 0.5,").values, [max(v, 0.5) for v in free])
        self.assertEqual(self.fit(f"{flags} --clamp ,0.5").values, [min(v, 0.5) for v in free])

    def test_bad_flags(self):
        for flags, part in {
            "--clamp 1": "LOW,HIGH",
            "--clamp 2,1": "backwards",
            "--clamp a,": "'a'",
            "--clamp 0, --operator dx": "derivatives",
            "--smoothing much": "auto, 0 or positive",
            "--axis-scales 1": "each of the 2 coordinates (lon, h)",
            "--axis-scales 1,0": "positive",
            "--periodic lat=360": "the coordinates are lon, h",
            "--periodic lon": "NAME=PERIOD",
            "--periodic lon=1,lon=2": "twice",
            "--stencils far": "surrounding, nearest",
            "--std --operator dx": "continuous derivatives",
        }.items():
            self.assert_refused(f"interpolate nodes.csv --at at.csv {flags}", part)
        self.assert_refused("diagnose places.csv --axis-scales auto", "needs values")


if __name__ == "__main__":
    unittest.main()
