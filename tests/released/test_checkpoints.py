"""The checkpoints that a release wrote resume, on any number of ranks."""

import os
import shutil
import unittest
from unittest import mock

from support import BIN, FROZEN, ReleasedTest, read_csv, read_frozen


class Checkpoints(ReleasedTest):
    def resume(self, name, case, columns, ranks):
        shutil.copyfile(FROZEN / "checkpoints" / name, self.folder / "copy")
        out = f"{name}-{ranks}"
        options = [*case["options"].split(), "--checkpoint", "copy", "--out", out]
        self.execute([BIN / "study-distributed", *options], ranks=ranks)
        header, row = read_csv(self.folder / out / "runs.csv")
        self.assert_columns_kept(header, columns)
        run = dict(zip(header, row, strict=True))
        self.assertEqual(int(run["ranks"]), ranks)
        self.assertEqual(int(run["resumed_steps"]), case["resumed_steps"])
        self.assertAlmostEqual(float(run["error"]), case["error"], delta=case["tolerance"])

    def test_copies_resume(self):
        released = read_frozen("checkpoints/resumed.json")
        for name, case in released["files"].items():
            for ranks in (1, 2, 3):
                with self.subTest(name, ranks=ranks):
                    self.resume(name, case, released["columns"], ranks)

    def test_copies_resume_on_a_processor_that_rounds_otherwise(self):
        released = read_frozen("checkpoints/resumed.json")
        with mock.patch.dict(os.environ, GLIBC_TUNABLES="glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4"):
            for name, case in released["files"].items():
                with self.subTest(name):
                    self.resume(name, case, released["columns"], 2)


if __name__ == "__main__":
    unittest.main()
