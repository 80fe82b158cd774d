"""Kinds of input that trip interpolation programs. Each has one right result."""

import re
import unittest
from decimal import Decimal

from support import CommandTest, Run

CLEAN = [
    "11.2159990042164377651196294053",
    "10.9136127315783084966053346038",
    "9.90593055923487448673217844052",
]
FLAT = "clean.csv --kernel gaussian:scale=2000 --degree -1"
FLAT_VALUES = ["11.686441662791", "10.955006359773", "9.5836530677539"]


class AwkwardInputs(CommandTest):
    def interpolate(self, arguments: str, at: str = "at.csv") -> Run:
        return self.radialis(f"interpolate {arguments} --at {at}")

    def refused(self, arguments: str, *parts: str, status: int = 2) -> None:
        self.assert_refused(f"interpolate {arguments} --at at.csv", *parts, status=status)

    def test_clean_in_every_precision(self) -> None:
        for precision, tolerance in [("double", 1e-13), ("quad", 1e-28), ("50", 1e-28)]:
            run = self.interpolate(f"clean.csv --precision {precision}")
            self.assert_close(run.values, CLEAN, tolerance)
            self.assertEqual(run.rows[0], ["x", "y", "z"])
            self.assertEqual(run.rows[3][:2], ["8.25", "7"])
            self.assertEqual(run.err, "")

    def test_spreadsheet_and_fortran(self) -> None:
        for name in ["spreadsheet.csv", "fortran.dat"]:
            run = self.interpolate(f"{name} --precision 50")
            self.assert_close(run.values, CLEAN, 1e-28)
            self.assertEqual(run.err, "")
        self.assertEqual(self.interpolate("spreadsheet.csv --values HÖHE").rows[0][2], "Höhe")

    def test_map_coordinates(self) -> None:
        self.assert_close(self.interpolate("map-coordinates.csv", "at-map.csv").values, CLEAN, 1e-8)
        self.assertIn("far outside", self.interpolate("map-coordinates.csv").err)

    def test_repeated_node(self) -> None:
        run = self.interpolate("repeated-node.csv")
        self.assert_close(run.values, CLEAN, 1e-13)
        self.assertRegex(run.err, "warning.*lines 4 and 14")

    def test_missing_values(self) -> None:
        run = self.interpolate("missing-values.csv")
        self.assert_close(run.values, CLEAN, 1e-13)
        self.assertRegex(run.err, "warning.*lines 5 and 11")

    def test_conflicting_node(self) -> None:
        self.refused("conflicting-node.csv", "lines 4 and 14", "--smoothing")
        run = self.interpolate("conflicting-node.csv --smoothing 0.5")
        self.assert_close(run.values, ["11.1182206601", "10.8956036238", "9.8528080865"], 1e-10)

    def test_nearly_repeated_node(self) -> None:
        self.refused("nearly-repeated-node.csv", "lines 4 and 14", "--smoothing", status=1)
        run = self.interpolate("nearly-repeated-node.csv --precision 60")
        self.assertIn("lines 4 and 14", run.err)

    def test_typo(self) -> None:
        self.refused("typo.csv", "typo.csv, line 7, column 2 ('y')", "'9.O1'")

    def test_collinear(self) -> None:
        self.refused("collinear.csv", "on a line", "linear polynomial")

    def test_too_few(self) -> None:
        self.refused("too-few.csv", "at least 3 are needed")

    def test_survey_lines(self) -> None:
        run = self.interpolate("survey-lines.csv --neighbours 6")
        self.assert_close(run.values, ["-4.5", "-4", "-3.5"], 1e-11)
        self.assertRegex(run.err, "warning.*not unisolvent.*grew")

    def test_flat_gaussian_names_a_precision_that_does(self) -> None:
        message = self.radialis(f"interpolate {FLAT} --at at.csv", status=1).err
        self.assertRegex(message, r"condition number of at least \d\.\de\d+")
        advised = re.findall(r"--precision \w+", message)[0]
        for precision in [advised, "--precision 100", "--precision auto"]:
            run = self.interpolate(f"{FLAT} {precision}")
            self.assert_close(run.values, FLAT_VALUES, 1e-12)
            self.assertNotIn("warning", run.err)

    def test_laplacian_at_a_node(self) -> None:
        options = "--kernel wendland:d=3,k=3,scale=8 --degree -1 --operator laplacian"
        run = self.interpolate(f"clean.csv {options}", "at-node.csv")
        self.assert_close(run.values, ["-1.5794937960916"], 1e-12)

    def test_chosen_scale_is_reported_and_follows_the_units(self) -> None:
        for name in ["clean.csv", "at.csv"]:
            rows = [line.split(",") for line in (self.folder / name).read_text().split()]
            scaled = [[Decimal(x) * 10**6 for x in row[:2]] + row[2:] for row in rows[1:]]
            self.write(f"large-{name}", rows[:1] + scaled)
        for precision, tolerance in [("double", 1e-8), ("50", 1e-40)]:
            options = f"--kernel multiquadric --precision {precision}"
            run = self.interpolate(f"clean.csv {options}")
            large = self.interpolate(f"large-clean.csv {options}", "large-at.csv")
            self.assert_close(large.values, run.values, tolerance)
            reported = re.findall(r"--kernel \S+scale=\S+", run.err)[0]
            again = self.interpolate(f"clean.csv {reported} --precision {precision}")
            self.assert_close(again.values, run.values, tolerance)


if __name__ == "__main__":
    unittest.main()
