"""Files of real surveys: markers, dates, totals, labels, GSLIB, and names that disagree."""

import unittest

from support import CommandTest


class SurveyFiles(CommandTest):
    def setUp(self):
        super().setUp()
        self.lines = (self.folder / "clean.csv").read_text().splitlines()
        self.clean = self.radialis("interpolate clean.csv --at at.csv").values

    def interpolate(self, lines, options="", at=None, status=0):
        (self.folder / "nodes.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
        if at:
            (self.folder / "at.csv").write_text("\n".join(at) + "\n")
        return self.radialis(f"interpolate nodes.txt --at at.csv {options}", status)

    def test_following_the_advice_on_a_marker_gives_the_clean_result(self):
        for marker in ("-9999", "-999.25", "99999", "1e31", "-3.4028235e38", "-32768"):
            for extra in ([f"4.4,4.4,{marker}", f"7,2,{marker}"], [f"{marker},2,10", "3,3,NaN"]):
                with self.subTest(extra):
                    if abs(float(marker)) > 1e20 and "NaN" in extra[1]:
                        advice = f"--missing {marker}"  # such a coordinate leaves no digit
                    else:
                        warning = self.interpolate(self.lines + extra).err
                        self.assertRegex(warning, r"lines? 14(, 15)?: column")
                        advice = "--missing " + warning.split("--missing ")[1].split()[0]
                    self.assertEqual(
                        self.interpolate(self.lines + extra, advice).values, self.clean
                    )

    def test_slips_that_read_as_ordinary_numbers_draw_a_warning(self):
        months = ["t,v", "8/2021,8", "9/2021,9", "12/2021,12", "1/2022,13"]
        self.assertIn("If it holds months", self.interpolate(months, at=["t", "2/2022"]).err)
        marked = ["t,v", "1,0", "2,200", "3,-99", "4,210", "5,-999", "6,1100"]
        self.assertIn("--missing -999,-99", self.interpolate(marked, at=["t", "2"]).err)

    def test_a_marker_in_other_digits_or_among_the_coordinates(self):
        run = self.interpolate([*self.lines, "4,4,-3.40282347E+38"], "--missing -3.4028235e38")
        self.assertEqual(run.values, self.clean)
        line = ["x,z", "0,1", "1,0", "2,3", "4,5"]
        self.assert_close(self.interpolate(line, "--missing 0", ["x", "1"]).values, [2], 1e-12)
        self.assertEqual(self.interpolate(["x,z", "1,500", "2,999", "3,900"]).err, "")

    def test_rows_of_totals(self):
        labelled = ["site," + self.lines[0]] + [
            f"s{k},{row}" for k, row in enumerate(self.lines[1:])
        ]
        for last in (["Total,66,70,125"], ["SUM:,,,125", "Mean,5,5,10"], [",Total,,125"]):
            run = self.interpolate(labelled + last)
            self.assertEqual(run.values, self.clean)
            self.assertIn("line 14: by its name this row sums up", run.err)

    def test_labels_with_digits(self):
        for labels in (
            ["12 Mill Road"] + ["Ford"] * 11,
            ["7", "8b"] + list("ABCDEFGHIJ"),
            [f"1{c}" for c in "ABCDEFGHIJKL"],
        ):
            rows = [
                f"{label},{row}" for label, row in zip(["site", *labels], self.lines, strict=True)
            ]
            self.assertEqual(
                self.interpolate(rows, at=["a,b", "2.5,3.5", "5,5", "8.25,7"]).values, self.clean
            )
        self.assertIn(
            "not a number",
            self.interpolate(["x,y,z", "1 m,1,1", "2 m,3,1", "4 m,1,2"], status=2).err,
        )

    def test_what_only_looks_like_those_is_read_as_before(self):
        commented = ["x v", "2 50", "# sensor changed", "# recalibrated", "3 5", "4 6"]
        self.assert_close(self.interpolate(commented, at=["x", "2"]).values, [50], 1e-9)
        run = self.interpolate(commented, at=["x", "1", "# second batch", "2", "3"])
        self.assertEqual(len(run.values), 3)
        run = self.interpolate(commented, at=["name,x", "min,2", "mid,3", "max,4"])
        self.assertEqual(len(run.values), 3)
        surveys = ["survey,x,v", "March 2021,1,1", "May 2021,2,2", "June 2021,4,4"]
        self.assert_close(self.interpolate(surveys, at=["3"]).values, [3], 1e-9)
        dirty = ["x,y,v", "1,1,1ppm", "2,4,2ppm", "3,2,nd"]
        self.assertIn("not a number", self.interpolate(dirty, at=["1,1"], status=2).err)
        night = ["time,v", "22:00,1", "23:00,2", "00:30,3"]
        self.assertIn("midnight", self.interpolate(night, at=["time", "22:30"]).err)

    def test_gslib(self):
        rows = [row.replace(",", " ") for row in self.lines[1:]]
        for title, count in (("Soil survey north", "3"), ("1998", "3  4 3 1")):
            names = ["Easting in metres", "Northing", "Zinc in ppm"]
            run = self.interpolate([title, count, *names, *rows], "--values 'zinc in ppm'")
            self.assertEqual((run.values, run.rows[0]), (self.clean, names))

    def test_grids_and_meshes_are_refused_by_name(self):
        for name, lines in {
            "ESRI": [
                "NCOLS 2",
                "NROWS 2",
                "xllcorner 0",
                "yllcorner 0",
                "cellsize 1",
                "1 2",
                "3 4",
            ],
            "Surfer": ["DSAA", "2 2", "0 1", "0 1", "1 4", "1 2", "3 4"],
            "PLY": ["ply", "format ascii 1.0", "element vertex 1", "end_header", "0 0 0"],
            "OFF": ["OFF", "3 1 0", "0 0 0", "1 0 0", "0 1 0", "3 0 1 2"],
        }.items():
            self.assertIn(name, self.interpolate(lines, status=2).err)

    def test_names_that_differ(self):
        nodes = ["lat,lon,temp", "44,44,0", "44,48,0", "48,44,40", "48,48,40", "46,46,20"]
        for header in ("longitude,latitude", "lon,latitude", "Long (deg),LAT_deg", "other,lat"):
            run = self.interpolate(nodes, at=[header, "45,47"])
            self.assert_close(run.values, [30], 1e-10)
            self.assertIn("in this order", run.err)
        self.assertIn("'a', 'b' of at.csv", self.interpolate(nodes, at=["a,b", "45,47"]).err)
        self.assertEqual(self.interpolate(nodes, at=["45,47"]).err, "")

    def test_dates_count_in_days_and_are_printed_as_given(self):
        nodes = [
            "date,level",
            *(f"{day:02}/01/2021,{day}" for day in (1, 6, 13, 30)),
            "01/04/2021,91",
        ]
        run = self.interpolate(nodes, at=["date", "01/02/2021", "2021-02-01 12:00"])
        self.assert_close(run.values, [32, "32.5"], 1e-9)
        self.assertEqual([row[0] for row in run.rows[1:]], ["01/02/2021", "2021-02-01 12:00"])
        self.assertIn("has dates", self.interpolate(nodes, at=["date", "32"], status=2).err)
        swapped = [",".join(row.split(",")[::-1]) for row in nodes]
        self.assertIn("cannot be the values", self.interpolate(swapped, at=["3"], status=2).err)

    def test_longitudes_across_a_seam(self):
        for east, west, seam in (
            (179, -179, "date line"),
            (359, 1, "prime meridian"),
            (181, 179, ""),
        ):
            nodes = ["lon,lat,v", f"{east},0,1", f"{east},1,2", f"{west},0,3", f"{west},1,5"]
            warnings = self.interpolate(nodes, at=["lon,lat", f"{east},0.5"]).err
            self.assertEqual("straddle the " + seam in warnings, bool(seam))

    def test_ranges_of_columns(self):
        wide = [f"{row},{k},{2 * k}" for k, row in enumerate(self.lines)]
        wide[0] = "x,y,z,a,b"
        self.assertEqual(self.interpolate(wide, "--values 3-5").rows[0], ["x", "y", "z", "a", "b"])
        self.assertIn("backwards", self.interpolate(wide, "--values 5-3", status=2).err)
        self.assertIn("no column '9'", self.interpolate(wide, "--values 3-9", status=2).err)


if __name__ == "__main__":
    unittest.main()
