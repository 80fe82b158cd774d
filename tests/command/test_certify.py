"""`--certify`, as a user runs it."""

import random
import re
import unittest
from decimal import Decimal
from fractions import Fraction

from support import HAS_ARB, CommandTest


@unittest.skipUnless(HAS_ARB, "built without Arb")
class CertifiedDiagnosis(CommandTest):
    def bounds(self, arguments):
        rows = self.radialis(f"diagnose {arguments} --certify").rows[1:]
        for name, value, lower, upper in rows:
            self.assertTrue(Decimal(lower) <= Decimal(value) <= Decimal(upper), name)
        return {row[0]: (Decimal(row[2]), Decimal(row[3])) for row in rows}

    def test_it_counts_the_nodes_that_it_certifies(self):
        for precision in ("double", "quad"):
            found = self.bounds(f"near.csv --kernel polyharmonic:power=1 --precision {precision}")
            self.assertEqual(found["nodes"], (4, 4))
            self.assertTrue(found["separation"][0] <= Decimal("5e-21") <= found["separation"][1])
        self.write("twice.csv", [[0], ["0.5"], ["5e-1"], [1]])
        self.assertEqual(self.bounds("twice.csv")["nodes"], (3, 3))

    def test_kernels_that_vanish_between_the_nodes(self):
        for kernel in ("gaussian", "matern:nu=3/2", "wendland:d=3,k=1"):
            found = self.bounds(f"far-apart.csv --kernel {kernel}")
            for name in ("lebesgue-constant", "condition-number"):
                self.assert_close(found[name], [1, 1], 2e-6)

    def test_a_proof_outlives_the_measurement(self):
        self.assert_refused("diagnose sliver.csv", "line")
        lower, upper = self.bounds("sliver.csv")["lebesgue-constant"]
        self.assertTrue(1 <= lower and upper - lower < upper / 100_000)
        run = self.radialis("diagnose sliver.csv --certify --plot p.png", status=1)
        self.assertEqual(len(run.rows), 7)
        self.assertIn("no plot", run.err)


@unittest.skipUnless(HAS_ARB, "built without Arb")
class CertifiedInterpolation(CommandTest):
    def assert_encloses(self, arguments, points="--at at.csv"):
        """Against the same command in 60 digits."""
        rows = self.radialis(f"interpolate {arguments} {points} --certify").rows
        self.assertEqual(rows[0][-2:], ["lower", "upper"])
        self.write("points.csv", [row[:-3] for row in rows])
        wide = self.radialis(f"interpolate {arguments} --at points.csv --precision 60")
        self.assertEqual(wide.rows[0], rows[0][:-2])
        for row, exact in zip(rows[1:], wide.values, strict=True):
            value, lower, upper = map(Decimal, row[-3:])
            noise = Decimal("1e-45")
            self.assertTrue(lower - noise <= exact <= upper + noise, f"{row} for {exact}")
            self.assertTrue(lower <= value <= upper <= lower + (1 + abs(value)) / 10**15, row)

    def test_values_and_derivatives(self):
        self.assert_encloses("clean.csv")
        self.assert_encloses("clean.csv --operator dy", "--grid 4x3")
        self.assert_encloses("clean.csv --kernel polyharmonic:power=5 --operator laplacian")
        self.assert_encloses("clean.csv --smoothing 0.01 --degree 2")

    def test_what_double_cannot_solve(self):
        flat = "clean.csv --kernel gaussian:scale=300"
        self.radialis(f"interpolate {flat} --at at.csv", status=1)
        rows = self.radialis(f"interpolate {flat} --at at.csv --certify").rows[1:]
        wide = self.radialis(f"interpolate {flat} --at at.csv --precision 200").values
        for row, exact in zip(rows, wide, strict=True):
            self.assertTrue(Decimal(row[-2]) <= exact <= Decimal(row[-1]))

    def test_the_decimals_are_exact(self):
        self.write("step.csv", [[0, 0], ["0.5", 0], ["0.50000000000000000001", 1], [1, 1]])
        self.write("between.csv", [["0.500000000000000000003"]])
        options = "--at between.csv --kernel polyharmonic:power=1 --certify"
        row = self.radialis(f"interpolate step.csv {options}").rows[1]
        self.assertTrue(Fraction(row[2]) <= Fraction(3, 10) <= Fraction(row[3]))
        self.assertEqual(row[:2], ["0.500000000000000000003", "0.3"])

    def test_awkward_tables_and_choices(self):
        for name in ("missing-values.csv", "repeated-node.csv", "spreadsheet.csv"):
            self.assert_encloses(name)
        self.write("level.csv", [[k, 7, k * k] for k in range(6)])
        self.assert_encloses("level.csv --operator dx", "--grid 4x2")
        chosen = self.radialis("interpolate clean.csv --at at.csv --kernel matern:nu=1 --certify")
        flags = re.search(r"--kernel \S+", chosen.err).group()
        fixed = self.radialis(f"interpolate clean.csv --at at.csv {flags} --certify")
        self.assertEqual(chosen.out, fixed.out)

    def test_columns_digits_and_formats(self):
        generator = random.Random(1)
        self.write("two.csv", [["x", "a", "b"], *([k, generator.random(), k] for k in range(9))])
        options = "interpolate two.csv --values a,b --grid 3 --certify"
        header = ["x", "a", "b", "std(a)", "std(b)", "lower(a)", "upper(a)", "lower(b)", "upper(b)"]
        self.assertEqual(self.radialis(f"{options} --std").rows[0], header)
        for more, digits in (("--digits 4", 4), ("--precision auto --digits 40", 40)):
            value, _, lower, upper = map(Decimal, self.radialis(f"{options} {more}").rows[2][1:5])
            self.assertTrue(lower <= value <= upper and 0 < upper - lower < 3 * 0.1**digits)
        self.radialis(f"{options} --out bounds.vtu")
        self.assertIn(b'Name="upper(b)"', (self.folder / "bounds.vtu").read_bytes())

    def test_it_keeps_the_warnings_that_rounding_has_no_part_in(self):
        start = "interpolate clean.csv --at at.csv --certify"
        self.assertIn("degree 1", self.radialis(f"{start} --degree -1").err)
        self.assertNotIn("precision", self.radialis(f"{start} --kernel gaussian:scale=30").err)
        run = self.radialis(f"{start} --kernel gaussian:scale=300 --plot p.png", status=1)
        self.assertEqual(len(run.rows), 4)
        self.assertIn("no plot", run.err)
        self.assertEqual(self.radialis(f"{start} --kernel gaussian:scale=1e-5").rows[1][2], "0")

    def test_refusals(self):
        start = "interpolate clean.csv --at at.csv --certify"
        self.assert_refused(f"{start} --neighbours 10", "leave out --neighbours")
        self.assert_refused(f"{start} --clamp 0,1", "--clamp")
        self.assert_refused(f"{start} --axis-scales 1,2", "--axis-scales")
        self.assert_refused("interpolate conflicting-node.csv --at at.csv --certify", "lines")
        at_nodes = "interpolate clean.csv --at clean.csv --certify --operator dxx"
        self.assert_refused(at_nodes, "no derivatives of order 2")
        self.write("many.csv", ([k, k] for k in range(1001)))
        self.assert_refused("interpolate many.csv --grid 3 --certify", "at most 1000 nodes")


if __name__ == "__main__":
    unittest.main()
