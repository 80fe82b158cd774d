"""Longitude and latitude, in every command."""

import shutil
import unittest

import meshio
import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial import SphericalVoronoi
from support import ROOT, CommandTest


def unit(degrees):
    lon, lat = np.radians(degrees).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def field(degrees):
    x = unit(degrees)
    return np.exp(x[:, 0] - x[:, 2]) + x[:, 1]


def scattered(count, seed):
    u = np.random.default_rng(seed).uniform(-1, 1, (count, 2))
    return np.column_stack([180 * u[:, 0], np.degrees(np.arcsin(u[:, 1]))]).round(4)


class Geographic(CommandTest):
    def survey(self, nodes, points):
        self.write("nodes.csv", [["lon", "lat", "v"], *np.column_stack([nodes, field(nodes)])])
        self.write("at.csv", [["lon", "lat"], *points])

    def fit(self, options="", status=0):
        return self.radialis(f"interpolate nodes.csv --at at.csv --geographic {options}", status)

    def numbers(self, options=""):
        return np.array(self.fit(options).values, dtype=float)

    def test_the_date_line_is_no_seam(self):
        start = "interpolate date-line.csv --at date-line-at.csv"
        self.assertIn("--geographic", self.radialis(start).err)
        for options in ("", "--neighbours 12", "--smoothing auto", "--precision quad"):
            values = self.radialis(f"{start} --geographic {options}").values
            self.assert_close(values[:4], ["14.9"] * 4, 0.3)
            self.assertEqual(values[2], values[3])
            self.assertEqual(values[4], values[5])

    def test_the_global_fit_is_scipys_on_unit_vectors(self):
        nodes, points = scattered(200, 1), scattered(20, 2)
        self.survey(nodes, points)
        peer = RBFInterpolator(unit(nodes), field(nodes))(unit(points))
        self.assertLess(abs(self.numbers() - peer).max(), 1e-10)

    def test_a_grid_with_repeats_has_one_value_at_each_place(self):
        nodes = np.array([(x, y) for x in range(0, 361, 10) for y in range(-90, 91, 10)], float)
        west = np.array([(-5, 35), (-9.9, 0), (-175, -85), (-20, 90), (-0.1, 88.3)])
        east = np.array([(355, 35), (350.1, 0), (185, -85), (77, 90), (359.9, 88.3)])
        self.survey(nodes, np.vstack([west, east]))
        for options in ("", "--neighbours 20", "--kernel wendland:d=3,k=2"):
            run = self.fit(options)
            self.assertIn("are one place", run.err)
            found = np.array(run.values, dtype=float)
            self.assertLess(abs(found[:5] - found[5:]).max(), 1e-9, options)
            self.assertLess(abs(found[:5] - field(west)).max(), 3e-3, options)

    def test_columns_go_by_name_or_else_by_order(self):
        nodes, points = scattered(60, 3), scattered(4, 4)
        self.survey(nodes, points)
        expected = self.numbers()
        rows = np.column_stack([field(nodes), nodes[:, ::-1]])
        self.write("nodes.csv", [["v", "Latitude (deg)", "LONG"], *rows])
        self.write("at.csv", [["lat", "longitude"], *points[:, ::-1]])
        self.assertTrue((self.numbers() == expected).all())
        self.write("nodes.csv", np.column_stack([nodes, field(nodes)]))
        self.write("at.csv", points)
        self.assertTrue((self.numbers() == expected).all())
        self.assertEqual(self.fit().rows[0], ["longitude", "latitude", "value"])

    def test_weights_give_the_interpolants_derivative(self):
        nodes, points = scattered(300, 5), np.array([(180.0, 10.0), (30.0, -89.0)])
        self.survey(nodes, points)
        options = "--kernel polyharmonic:power=5 --degree 3 --neighbours 30 --operator dy"
        run = self.radialis(f"weights nodes.csv --at at.csv --geographic {options}")
        sums = np.zeros(2)
        for point, node, weight in run.rows[1:]:
            sums[int(point)] += float(weight) * field(nodes)[int(node)]
        slopes = (field(points + [0, 1e-4]) - field(points - [0, 1e-4])) / 2e-4
        self.assertLess(abs(sums - self.numbers(options)).max(), 1e-12)
        self.assertLess(abs(sums - slopes).max(), 1e-3)

    def test_a_diagnosis_is_in_degrees_of_arc(self):
        octahedron = [(0, 0), (90, 0), (180, 0), (270, 0), (5, 90), (6, 90), (0, -90)]
        self.write("nodes.csv", [["lon", "lat"], *octahedron])
        found = dict(self.radialis("diagnose nodes.csv --geographic --plot p.png").rows)
        self.assertEqual(found["nodes"], "6")
        self.assertAlmostEqual(float(found["separation"]), 45)
        self.assertAlmostEqual(float(found["fill-distance"]), np.degrees(np.arccos(3**-0.5)))
        patch = dict(self.radialis("diagnose date-line.csv --geographic").rows)
        self.assertLess(float(patch["fill-distance"]), 5)

    def fill_distance(self, nodes):
        self.write("nodes.csv", [["lon", "lat"], *nodes])
        rows = self.radialis("diagnose nodes.csv --geographic --neighbours 12").rows
        return float(dict(rows)["fill-distance"])

    def test_the_largest_hole_of_the_globe_may_lie_anywhere(self):
        for centre in ((180, 10), (0, 90)):
            nodes = scattered(300, 7)
            nodes = nodes[unit(nodes) @ unit([centre])[0] < np.cos(np.radians(24))]
            holes = SphericalVoronoi(unit(nodes)).vertices
            widest = np.degrees(np.arccos((holes @ unit(nodes).T).max(axis=1).min()))
            self.assertAlmostEqual(self.fill_distance(nodes), widest)

    def test_a_band_does_not_cover_the_poles(self):
        nodes = scattered(600, 8)
        self.assertLess(self.fill_distance(nodes[abs(nodes[:, 1]) < 20]), 20)

    def test_the_longitude_of_a_pole_means_nothing(self):
        sector = scattered(30, 9) / [18, 10] + [110, 79]
        found = [self.fill_distance([*sector, (lon, 90)]) for lon in (0, 110, 250)]
        self.assertLess(np.ptp(found), 1e-6)

    def test_a_lost_sign_is_far_outside(self):
        self.survey(scattered(30, 10) / 180 + [-104.5, 39.5], [(255.5, 39.5), (104.5, 39.5)])
        run = self.radialis("weights nodes.csv --at at.csv --geographic --operator value")
        self.assertIn("line 3: the point (104.5, 39.5) lies far outside", run.err)

    def test_the_antipode_of_a_continent_is_far_outside(self):
        self.survey(scattered(60, 11) / [7, 5] + [10, 50], [(-170, -50)])
        self.assertIn("far outside", self.fit("--neighbours 20").err)

    def test_names_tell_the_order_or_draw_a_warning(self):
        nodes = scattered(40, 12) / 9 + [10, 50]
        self.survey(nodes, [(10, 50)])
        expected = self.fit().values
        rows = np.column_stack([nodes[:, ::-1], field(nodes)])
        for names in ("station_lat,station_lon", "XLAT,XLONG", "latitud,longitud", "y,x", "N,E"):
            self.write("nodes.csv", [[*names.split(","), "v"], *rows])
            self.assertEqual(self.fit().values, expected, names)
        self.write("nodes.csv", [["Breite", "Laenge", "v"], *rows])
        self.assertIn("are read as longitude, latitude", self.fit().err)

    def test_other_units_are_refused_or_suspected(self):
        nodes = scattered(80, 13)
        self.survey(np.radians(nodes), [(0, 0)])
        self.assertIn("as radians", self.fit().err)
        for names in (["lon (rad)", "lat (rad)"], ["Lon (°W)", "Lat"], ["lon", "lat_south"]):
            self.write("nodes.csv", [[*names, "v"], *np.column_stack([nodes, field(nodes)])])
            self.assertIn("degrees east and north", self.fit(status=2).err)

    def test_bounds_may_cross_the_date_line(self):
        start = "interpolate date-line.csv --geographic --grid 3x2 --bounds"
        runs = [self.radialis(f"{start} 175,{east},-20,-15").out for east in (185, -175)]
        self.assertEqual(runs[0], runs[1])

    def test_a_grid_crosses_the_date_line_as_a_surface(self):
        self.radialis("interpolate date-line.csv --geographic --grid 9x5 --out s.vtu --plot p.png")
        mesh = meshio.read(self.folder / "s.vtu")
        self.assertLess(abs(np.linalg.norm(mesh.points, axis=1) - 1).max(), 1e-15)
        self.assertLess(np.ptp(mesh.point_data["longitude"]), 30)
        self.assertTrue((np.linalg.det(mesh.points[mesh.cells_dict["triangle"]]) > 0).all())

    def test_a_solution_is_a_closed_surface(self):
        shutil.copy(ROOT / "gallery/sphere.toml", self.folder)
        self.radialis("solve sphere.toml --set nodes=500 --set steps=2 --set estimate=false")
        mesh = meshio.read(self.folder / "sphere/solution.vtu")
        self.assertEqual(len(mesh.cells_dict["triangle"]), 996)
        self.assertIn("equal-area", (self.folder / "sphere/README.md").read_text())

    def test_faults_are_named(self):
        nodes = scattered(30, 6)
        start = "interpolate nodes.csv --at at.csv --geographic"
        self.survey(nodes, [(0, 0), (10, -90.5)])
        self.assert_refused(start, "at.csv, line 3", "latitude -90.5")
        self.survey(np.vstack([nodes, [(17, 120)]]), [(0, 0)])
        for command in (start, "diagnose nodes.csv --geographic"):
            self.assert_refused(command, "nodes.csv, line 32", "'lat'", "latitude 120")
        self.survey(nodes, [(0, 0)])
        self.assert_refused(f"{start} --periodic lon=360", "leave out")
        self.assert_refused(f"{start} --certify", "--geographic")
        self.assert_refused(f"{start} --operator dxxy", "order of up to 2")
        self.assert_refused("diagnose nodes.csv --geographic --coordinates 1,2,3", "a latitude")
        self.write(
            "nodes.csv", [["lon", "lat", "v"], *[(*x, 1) for x in nodes], (0, 90, 1), (9, 90, 2)]
        )
        self.assert_refused(start, "lines 32 and 33 are one place", "different values")


if __name__ == "__main__":
    unittest.main()
