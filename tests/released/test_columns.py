"""The CSV files of one released study keep their names and columns."""

import os
import unittest
from pathlib import Path

from support import ROOT, ReleasedTest, read_csv, read_frozen


class Columns(ReleasedTest):
    def setUp(self):
        self.released = read_frozen(f"columns/{os.environ['RADIALIS_NAME']}.json")

    def check(self, folder, tables):
        self.assertTrue(tables)
        for name, columns in tables.items():
            with self.subTest(name):
                self.assertTrue((folder / name).is_file(), f"{folder / name} is not written")
                self.assert_columns_kept(read_csv(folder / name)[0], columns)

    def test_quick_run(self):
        self.check(Path(os.environ["RADIALIS_FOLDER"]), self.released["quick"])

    def test_committed_full_run(self):
        self.check(ROOT / self.released["folder"], self.released["full"])


if __name__ == "__main__":
    unittest.main()
