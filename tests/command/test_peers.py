"""The command against SciPy, and its files in the hands of SciPy and meshio."""

import itertools
import unittest

import meshio
import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.io import mmread
from scipy.spatial.distance import cdist, pdist

from support import CommandTest

KERNELS = {
    "thin-plate": {"kernel": "thin_plate_spline"},
    "polyharmonic:power=3 --degree 2": {"kernel": "cubic", "degree": 2},
    "multiquadric:scale=0.1": {"kernel": "multiquadric", "epsilon": 10},
    "gaussian:scale=0.1 --degree 0": {"kernel": "gaussian", "epsilon": 10},
}


class Peers(CommandTest):
    def generate(self, count: int, dimension: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Writes nodes.csv, data.csv and points.csv, and returns nodes, values and points."""
        random = np.random.default_rng(dimension)
        nodes = random.random((count, dimension))
        if dimension == 1:
            nodes = (nodes / 2 + np.arange(count)[:, None]) / count
        values = np.sin(4 * nodes[:, 0]) * np.exp(nodes.sum(axis=1) / dimension)
        points = 0.1 + 0.8 * random.random((25, dimension))
        self.write("nodes.csv", nodes)
        self.write("data.csv", np.column_stack([nodes, values]))
        self.write("points.csv", points)
        return nodes, values, points

    def numbers(self, arguments: str) -> np.ndarray:
        return np.array(self.radialis(arguments).rows[1:], dtype=float)

    def test_interpolants_agree_with_scipy(self) -> None:
        for dimension, count in [(1, 20), (2, 150), (4, 200)]:
            nodes, values, points = self.generate(count, dimension)
            local = 8 * dimension
            for spec, neighbours, smoothing in itertools.product(KERNELS, [None, local], [0, 0.01]):
                with self.subTest(d=dimension, spec=spec, neighbours=neighbours, s=smoothing):
                    peer = RBFInterpolator(nodes, values, neighbours, smoothing, **KERNELS[spec])
                    ours = self.numbers(
                        f"interpolate data.csv --at points.csv --kernel {spec} "
                        f"--neighbours {neighbours or 'global'} --smoothing {smoothing}"
                    )
                    np.testing.assert_array_equal(ours[:, :-1], points)
                    self.assertLess(abs(ours[:, -1] - peer(points)).max(), 1e-7 * np.ptp(values))

    def test_a_sparse_system_interpolates(self) -> None:
        _, values, _ = self.generate(3000, 2)
        ours = self.numbers("interpolate data.csv --at nodes.csv --kernel askey:power=2,scale=0.05")
        np.testing.assert_allclose(ours[:, -1], values, atol=1e-10)

    def test_diagnosis_agrees_with_brute_force(self) -> None:
        nodes, _, _ = self.generate(15, 2)
        found = {k: float(v) for k, v in self.radialis("diagnose nodes.csv --domain box").rows[1:]}
        axes = np.linspace(nodes.min(axis=0), nodes.max(axis=0), 300).T
        grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
        lebesgue = abs(RBFInterpolator(nodes, np.eye(15))(grid)).sum(axis=1).max()
        r = cdist(nodes, nodes)
        p = np.column_stack([np.ones(15), nodes])
        gram = np.block([[r**2 * np.log(r + np.eye(15)), p], [p.T, np.zeros((3, 3))]])
        self.assertAlmostEqual(found["separation"], pdist(nodes).min() / 2, 14)
        self.assertAlmostEqual(found["condition-number"] / np.linalg.cond(gram), 1, 8)
        sampled = {"fill-distance": cdist(grid, nodes).min(axis=1).max(), "lebesgue-constant": lebesgue}
        for name, value in sampled.items():
            self.assertTrue(1 - 1e-12 <= found[name] / value < 1.01, name)

    def test_scipy_reads_matrix_market(self) -> None:
        nodes, values, points = self.generate(80, 2)
        self.radialis("weights nodes.csv --at points.csv --operator value --neighbours 12 --out w.mtx")
        weights = mmread(self.folder / "w.mtx")
        self.assertEqual((weights.shape, weights.nnz), ((25, 80), 25 * 12))
        peer = RBFInterpolator(nodes, values, 12)(points)
        np.testing.assert_allclose(weights @ values, peer, atol=1e-10)
        self.radialis("interpolate data.csv --at points.csv --neighbours 12 --precision 40 --out s.mtx")
        table = mmread(self.folder / "s.mtx")
        np.testing.assert_allclose(table, np.column_stack([points, peer]), atol=1e-10)

    def test_meshio_reads_vtk(self) -> None:
        for dimension, grid, cell in [(1, "9", "line"), (2, "5x4", "triangle"), (3, "3x4x2", "tetra")]:
            nodes, _, _ = self.generate(30, dimension)
            table = self.numbers(f"interpolate data.csv --grid {grid}")
            self.radialis(f"interpolate data.csv --grid {grid} --out s.vtu")
            mesh = meshio.read(self.folder / "s.vtu")
            np.testing.assert_array_equal(mesh.points[:, :dimension], table[:, :-1])
            np.testing.assert_array_equal(mesh.point_data["value"], table[:, -1])
            corners = mesh.points[mesh.cells_dict[cell], :dimension]
            volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / [1, 2, 6][dimension - 1]
            self.assertGreater(volumes.min(), 0)
            self.assertAlmostEqual(volumes.sum(), np.ptp(nodes, axis=0).prod())

    def test_a_name_stays_text_in_vtk(self) -> None:
        name = 'Höhe <m> & "more"'
        self.write("named.csv", [["x", name], [0, 1], [1, 2], [2, 4]])
        self.radialis("interpolate named.csv --at named.csv --out s.vtu")
        np.testing.assert_allclose(meshio.read(self.folder / "s.vtu").point_data[name], [1, 2, 4])


if __name__ == "__main__":
    unittest.main()
