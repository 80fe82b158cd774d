"""Runs the command, and other interpreters."""

import csv
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RADIALIS_BUILD", ROOT / "build"))


def command(*arguments):
    """The rows that it prints, without the header."""
    done = subprocess.run(
        [BUILD / "bin/radialis", *map(str, arguments)], capture_output=True, text=True, check=True
    )
    return list(csv.reader(done.stdout.splitlines()))[1:]


def write_table(path, rows):
    path.write_text("".join(",".join(map(repr, map(float, row))) + "\n" for row in rows))
    return path


def python(program, **options):
    return subprocess.Popen([sys.executable, "-B", "-c", program], text=True, **options)
