"""The options, outputs and limits of the four subcommands."""

import unittest
from decimal import Decimal
from xml.etree import ElementTree

from support import HAS_ARB, CommandTest

PLANE = [[x, Decimal(y) + Decimal(x * x % 3) / 10] for x in range(6) for y in range(6)]
SQUARE = [[0, 0], [1, 0], [0, 1], [1, 1]]


class Columns(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        rows = [[f"P{k}", 2 * x + 3 * y, y, x, 7 - x] for k, (x, y) in enumerate(PLANE)]
        self.write("wide.csv", [["Site", "Zinc", "Y", "X", "Lead"], *rows])

    def test_are_picked_by_name_or_number(self) -> None:
        for options in ["--coordinates x,y --values zinc,LEAD", "--coordinates 4,3 --values 2,5"]:
            rows = self.radialis(f"interpolate wide.csv --at at.csv {options} --digits 10").rows
            self.assertEqual(rows[:2], [["X", "Y", "Zinc", "Lead"], ["2.5", "3.5", "15.5", "4.5"]])

    def test_the_points_name_the_coordinates(self) -> None:
        run = self.radialis("interpolate wide.csv --at at.csv --values zinc")
        self.assert_close(run.values, ["15.5", "25", "37.5"], 1e-11)
        self.assertIn("'Site', 'Lead' are left out", run.err)
        self.assert_refused("interpolate wide.csv --at at.csv", "choose with --values")

    def test_derivatives_follow_the_names(self) -> None:
        options = "interpolate wide.csv --at at.csv --coordinates y,x --values zinc --operator"
        for name, slope in [("dx", 2), ("dy", 3), ("dx1", 3)]:
            self.assert_close(self.radialis(f"{options} {name}").values, [slope] * 3, 1e-11)
        self.assert_refused(f"{options} dz", "along z")
        self.assert_refused(f"{options} grad", "unknown --operator")

    def test_points_keep_the_order_of_their_columns(self) -> None:
        rows = self.radialis("interpolate clean.csv --at - --digits 6", stdin="y,x\n7,8.25").rows
        self.assertEqual(rows, [["y", "x", "z"], ["7", "8.25", "9.90593"]])

    def test_a_doubtful_choice_is_not_silent(self) -> None:
        self.assertIn("values are missing", self.radialis("interpolate at.csv --at at.csv").err)
        self.assert_refused("interpolate clean.csv --grid 2 --values y", "on both sides")

    def test_a_mismatch_is_refused(self) -> None:
        self.write("line.csv", [[1], [2]])
        self.assert_refused("interpolate clean.csv --at line.csv", "2 coordinates", "have 1")
        self.assert_refused("interpolate clean.csv --grid 3x3x3", "3 sides")
        self.assert_refused("interpolate clean.csv --grid 3 --values w", "no column 'w'")


class Interpolate(CommandTest):
    def test_standard_input_and_a_grid(self) -> None:
        run = self.radialis(
            "interpolate - --grid 2x3 --bounds -1,1,0,4 --digits 9", stdin="0 0 1\n1 0 3\n0 1 2\n"
        )
        expected = [[str(v) for v in (x, y, 1 + 2 * x + y)] for x in (-1, 1) for y in (0, 2, 4)]
        self.assertEqual(run.rows, [["x", "y", "value"], *expected])

    def test_auto_prints_settled_digits(self) -> None:
        options = "interpolate clean.csv --at at.csv --kernel gaussian:scale=1e6 --precision"
        exact = self.radialis(f"{options} 300 --digits 40")
        self.assertEqual(self.radialis(f"{options} auto --digits 40").out, exact.out)
        self.assertEqual(len(exact.rows[1][2]), 41)

    def test_auto_tells_zero_from_noise(self) -> None:
        run = self.radialis("interpolate survey-lines.csv --at at.csv --operator dxy --precision auto")
        self.assertEqual([row[2] for row in run.rows[1:]], ["0"] * 3)

    def test_few_digits_left_is_a_warning(self) -> None:
        run = self.radialis("interpolate clean.csv --at at.csv --kernel gaussian:scale=100")
        self.assertRegex(run.err, "warning.*leaves [1-3] of 15 digits: try --precision quad")

    def test_a_scale_that_reaches_no_node_is_a_warning(self) -> None:
        options = "interpolate clean.csv --at at.csv --kernel askey:power=2,scale="
        self.assertIn("has died out", self.radialis(f"{options}0.1").err)
        self.assertEqual(self.radialis(f"{options}5").err, "")

    def test_threads_change_nothing(self) -> None:
        options = "interpolate clean.csv --grid 40 --neighbours 8 --threads"
        self.assertEqual(self.radialis(f"{options} 1").out, self.radialis(f"{options} 2").out)

    def test_a_failure_leaves_the_old_file(self) -> None:
        (self.folder / "out.csv").write_text("old")
        self.assert_refused("interpolate collinear.csv --at at.csv --out out.csv", "on a line")
        self.assertEqual((self.folder / "out.csv").read_text(), "old")
        self.assert_refused("interpolate clean.csv --at at.csv --out ./clean.csv", "is an input")

    def test_text_stays_text(self) -> None:
        names = ["`touch a`", "@x_1\\\"'\nsystem 'touch b'", "=1+1"]
        self.write("$(touch c).csv", [names, [0, 0, 1], [1, 0, 2], [0, 1, 4]])
        before = set(self.folder.iterdir())
        run = self.radialis("interpolate '$(touch c).csv' --grid 2 --plot '|touch d.svg'")
        self.assertEqual(run.rows[0], [names[0], "'" + names[1].replace("\n", " "), "'=1+1"])
        self.assertEqual(set(self.folder.iterdir()) - before, {self.folder / "|touch d.svg"})
        shown = "".join(ElementTree.parse(self.folder / "|touch d.svg").getroot().itertext())
        for name in names:
            self.assertIn(name.replace("\n", " "), shown)


class Weights(CommandTest):
    def test_every_method_differentiates_a_quadratic(self) -> None:
        self.write("nodes.csv", PLANE)
        self.write("points.csv", [[2.5, 2.5], [1, 3.1]])
        rbf = "rbf-fd --kernel polyharmonic:power=5"
        for method in [rbf, f"{rbf} --neighbours 15", "mls", "gfdm --neighbours 15"]:
            for name, exact in [("laplacian", 8), ("dxy", 5)]:
                rows = self.radialis(
                    f"weights nodes.csv --at points.csv --operator {name} --method {method} "
                    "--precision 40"
                ).rows
                self.assertEqual(rows[0], ["point", "node", "weight"])
                sums = [Decimal(0)] * 2
                for point, node, weight in rows[1:]:
                    x, y = PLANE[int(node)]
                    sums[int(point)] += Decimal(weight) * (x * x + 5 * x * y + 3 * y * y - x)
                self.assert_close(sums, [exact] * 2, 1e-30)

    def test_five_point_stencil_with_the_indices_of_the_rows(self) -> None:
        self.write("nodes.csv", [[-2], [-1], [-1], [0], ["NaN"], [1], [2]])
        run = self.radialis(
            "weights nodes.csv --at - --operator dxx --kernel polyharmonic:power=5 --degree 4 "
            "--precision auto --digits 5",
            stdin="0",
        )
        self.assertEqual([row[1] for row in run.rows[1:]], ["0", "1", "3", "5", "6"])
        self.assert_close(run.values, ["-0.083333", "1.3333", "-2.5", "1.3333", "-0.083333"], 0)


class Diagnose(CommandTest):
    def test_the_square(self) -> None:
        self.write("nodes.csv", SQUARE)
        for options, tolerance in [("50", 1e-45), ("auto", 1e-15), ("quad --neighbours 4", 1e-30)]:
            found = dict(self.radialis(f"diagnose nodes.csv --precision {options}").rows)
            self.assertEqual((found["quantity"], found["nodes"]), ("value", "4"))
            spacing = [Decimal(found["separation"]), Decimal(found["fill-distance"])]
            self.assert_close(spacing, ["0.5", Decimal("0.5").sqrt()], tolerance)

    def test_certify_is_refused_only_for_a_reason(self) -> None:
        self.write("many.csv", ([k % 15, k // 15] for k in range(201)))
        reason = "at most 200 nodes" if HAS_ARB else "built without it"
        self.assert_refused("diagnose many.csv --certify", reason)

    @unittest.skipUnless(HAS_ARB, "built without Arb")
    def test_certified_bounds_hold_the_measured_values(self) -> None:
        options = "diagnose clean.csv --coordinates x,y"
        measured = dict(self.radialis(f"{options} --precision quad").rows)
        rows = self.radialis(f"{options} --certify").rows
        self.assertEqual(rows[0], ["quantity", "value", "lower", "upper"])
        self.assertEqual(len(rows), 7)
        for name, *numbers in rows[1:]:
            value, lower, upper = map(Decimal, numbers)
            self.assertTrue(lower <= value <= upper < lower * Decimal("1.00001"), name)
            self.assert_close([Decimal(measured[name])], [value], float(upper - lower) + 1e-25)


class Kernel(CommandTest):
    def test_values_carry_every_digit(self) -> None:
        run = self.radialis("kernel gaussian:scale=1/2 --r 0,0.5 --precision 100")
        self.assertEqual(run.rows[0], ["r", "value"])
        self.assert_close(run.values, [1, Decimal(-1).exp()], 1e-99)

    def test_auto_goes_past_an_underflow(self) -> None:
        tiny = self.radialis("kernel gaussian --r 0,110 --precision auto").values[1]
        self.assert_close([tiny / Decimal(-12100).exp()], [1], 1e-14)

    def test_every_listed_example_runs(self) -> None:
        rows = self.radialis("kernel").rows[1:]
        self.assertGreaterEqual(len(rows), 12)
        for row in rows:
            self.assertEqual(len(self.radialis(f"kernel {row[-1]}").values), 21)


class Program(CommandTest):
    def test_help_and_version(self) -> None:
        for command in ["", "interpolate", "diagnose", "weights", "kernel"]:
            self.assertIn("Example:", self.radialis(f"{command} --help").out)
        self.assertRegex(self.radialis("--version").out, r"\d+\.\d+\.\d+")

    def test_every_command_plots(self) -> None:
        self.write("line.csv", [[0, 1], [1, 3], [3, 2]])
        for k, command in enumerate(
            [
                "interpolate line.csv --grid 3",
                "interpolate clean.csv --grid 3 --precision auto",
                "diagnose clean.csv",
                "weights clean.csv --at at.csv --operator dx",
                "kernel wu:l=3,k=1",
            ]
        ):
            self.radialis(f"{command} --plot {k}.png")
            self.assertEqual((self.folder / f"{k}.png").read_bytes()[1:4], b"PNG")

    def test_bad_usage_and_limits(self) -> None:
        self.write("wide.csv", [range(1002)])
        self.write("many.csv", [[k, k % 7] for k in range(20000)])
        (self.folder / "long.csv").write_text("1," * 3_000_000)
        grid = "interpolate clean.csv --grid 3"
        for arguments, part in {
            "": "choose a command",
            "interpolate clean.csv": "--at POINTS",
            "interpolate --grid 3": "name the file",
            "interpolate - --at -": "standard input",
            "interpolate absent.csv --grid 3": "cannot read absent.csv",
            "interpolate long.csv --grid 3": "at most 4000000 bytes",
            "interpolate wide.csv --grid 1": "the limit is 1000",
            "interpolate many.csv --grid 3 --precision 10000 --kernel gaussian": "--neighbours",
            "interpolate clean.csv --grid 100000x100000": "at most",
            f"{grid} --degree 201": "from -1 (none) to 200",
            f"{grid} --precision 10001": "10000 digits",
            f"{grid} --digits 30": "--precision auto",
            f"{grid} --operator d{'x' * 17}": "the limit is 16",
            f"{grid} --smoothing -1": "--smoothing",
            f"{grid} --kernel spline": "thin-plate",
            f"{grid} --out a.xlsx": ".vtu",
            f"{grid} --out absent/a.csv": "cannot write",
            f"{grid} --plot a.jpg": ".png",
            "weights clean.csv --at at.csv": "--operator",
            "weights clean.csv --at at.csv --operator dx --method fem": "gfdm",
            "diagnose clean.csv --certify --neighbours 5": "global",
            "kernel gaussian --r -1": "distances",
        }.items():
            with self.subTest(arguments):
                self.assert_refused(arguments, part)


if __name__ == "__main__":
    unittest.main()
