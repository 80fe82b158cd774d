"""Runs programs in a scratch folder, and compares what they give with what a release gave."""

import csv
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
FROZEN = HERE / "f6a0761"
BIN = Path(os.environ.get("RADIALIS_BIN", ROOT / "build/bin"))
HAS_CERTIFY = os.environ.get("RADIALIS_CERTIFY") == "1"
HAS_DISTRIBUTED = os.environ.get("RADIALIS_DISTRIBUTED") == "1"

NUMBER = re.compile(r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)")

MPI_SETTINGS = (Path(__file__).parents[1] / "distributed/mpi.env").read_text(encoding="utf-8")
MPI_ENVIRONMENT = dict(line.split("=", 1) for line in MPI_SETTINGS.splitlines() if line[0] != "#")


def read_frozen(name):
    return json.loads((FROZEN / name).read_text(encoding="utf-8"))


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


class ReleasedTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(FROZEN / "inputs", self.folder, dirs_exist_ok=True)

    def execute(self, command, status=0, ranks=0):
        """Returns the standard output. With ranks, the command runs as an MPI job."""
        environment = dict(os.environ)
        if ranks:
            environment |= MPI_ENVIRONMENT | {"OMPI_MCA_orte_tmpdir_base": str(self.folder)}
            launcher = [os.environ["RADIALIS_MPIEXEC"], "-n", str(ranks)]
            command = ["timeout", "--kill-after=5", "300", *launcher, *command]
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-2000:]}{done.stderr}")
        return done.stdout

    def assert_same_text(self, found, released, relative, absolute=0):
        """The words must be equal, and the numbers among them close."""
        message = f"'{found}' was '{released}'"
        new, old = NUMBER.split(found), NUMBER.split(released)
        self.assertEqual(new[::2], old[::2], message)
        for a, b in zip(new[1::2], old[1::2], strict=True):
            close = math.isclose(float(a), float(b), rel_tol=relative, abs_tol=absolute)
            self.assertTrue(close, message)

    def assert_columns_kept(self, found, released):
        """Programs read columns by position too, so new ones must come last."""
        self.assertEqual(found[: len(released)], released)
