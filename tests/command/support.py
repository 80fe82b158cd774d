"""Runs the radialis command in a scratch folder that holds a copy of inputs/."""

import csv
import io
import os
import shlex
import shutil
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from decimal import Decimal, getcontext
from pathlib import Path
from typing import Iterable, Sequence

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ.get("RADIALIS_BUILD", ROOT / "build"))
HAS_ARB = os.environ.get("RADIALIS_HAS_ARB", "1") == "1"
getcontext().prec = 200


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def rows(self) -> list[list[str]]:
        """The CSV output, with its header."""
        return list(csv.reader(io.StringIO(self.out)))

    @property
    def values(self) -> list[Decimal]:
        """The last column."""
        return [Decimal(row[-1]) for row in self.rows[1:]]


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(HERE / "inputs", self.folder, dirs_exist_ok=True)

    def execute(self, command: Sequence[str | Path], status: int = 0, stdin: str = "") -> Run:
        done = subprocess.run(
            command, cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8"
        )
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-2000:]}{done.stderr}")
        return Run(done.returncode, done.stdout, done.stderr)

    def radialis(self, arguments: str, status: int = 0, stdin: str = "") -> Run:
        return self.execute([BUILD / "bin/radialis", *shlex.split(arguments)], status, stdin)

    def assert_refused(self, arguments: str, *parts: str, status: int = 2) -> None:
        run = self.radialis(arguments, status)
        self.assertEqual(run.out, "")
        for part in parts:
            self.assertIn(part, run.err)

    def assert_close(
        self, found: Iterable[Decimal], expected: Iterable[Decimal | str | int], tolerance: float
    ) -> None:
        for a, b in zip(found, expected, strict=True):
            self.assertLessEqual(abs(a - Decimal(b)), tolerance, f"{a} is not {b}")

    def write(self, name: str, rows: Iterable[Iterable[object]]) -> None:
        with open(self.folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
