"""The installed package, away from the checkout. It builds nothing but the example projects."""

import csv
import os
import re
import shutil
import unittest
from decimal import Decimal

from support import BUILD, ROOT, CommandTest

CMAKE = os.environ.get("CMAKE_COMMAND", "cmake")


class Package(CommandTest):
    def test_installed_package(self) -> None:
        self.execute([CMAKE, "--install", BUILD, "--prefix", self.folder / "staged"])
        prefix = (self.folder / "staged").rename(self.folder / "moved")
        for path in prefix.rglob("*.cmake"):
            self.assertNotRegex(path.read_text(), rf"(?<![\w}}]){re.escape(str(ROOT))}\b", path)

        run = self.execute([prefix / "bin/radialis", "kernel", "askey:power=2", "--r", "0.5"])
        self.assertEqual(run.values, [Decimal("0.25")])

        case = {"nodes": "225", "k": "2", "neighbours": "20"}
        options = ["--side", "15", "--k", "2", "--neighbours", "20", "--no-plots", "--out", "cone"]
        self.execute([prefix / "bin/study-rotating-cone", *options])
        with open(self.folder / "cone/runs.csv") as file:
            new = next(csv.DictReader(file))
        with open(ROOT / "results/rotating-cone/runs.csv") as file:
            case["dt"] = new["dt"]
            old = next(row for row in csv.DictReader(file) if case.items() <= row.items())
        self.assert_close([Decimal(new["error"])], [old["error"]], 1e-9)

        shutil.copytree(ROOT / "docs/examples/project", self.folder / "project")
        self.execute([CMAKE, "-GNinja", "-Sproject", "-Bbuilt", f"-DCMAKE_PREFIX_PATH={prefix}"])
        self.execute([CMAKE, "--build", "built"])
        run = self.execute([self.folder / "built/height", "spreadsheet.csv", "5", "5"])
        self.assert_close([Decimal(run.out)], ["10.9136127315783"], 1e-12)

        if (prefix / "include/radialis/distributed").exists():
            source = ROOT / "docs/examples/distributed"
            self.execute(
                [CMAKE, "-GNinja", "-S", source, "-Bmany", f"-DCMAKE_PREFIX_PATH={prefix}"]
            )
            self.execute([CMAKE, "--build", "many"])
            self.assertTrue((self.folder / "many/transport").exists())


if __name__ == "__main__":
    unittest.main()
