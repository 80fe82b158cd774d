"""Runs the installed SciPy's own tests of RBFInterpolator, with our class in its place."""

import os
import re
import subprocess
import sys
from pathlib import Path

import scipy

import radialis


def test_all_pass(tmp_path):
    tests = Path(scipy.__file__).parent / "interpolate/tests/test_rbfinterp.py"
    paths = os.pathsep.join([str(Path(__file__).parent), str(Path(radialis.__file__).parents[1])])
    done = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-q", "-p", "stand_in", "-p", "no:cacheprovider"]
        + ["-c", os.devnull, "--rootdir", tmp_path, "-W", "error::radialis.RadialisWarning", tests],
        env=os.environ | {"PYTHONPATH": paths, "SCIPY_XSLOW": "1"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr
    summary = done.stdout.splitlines()[-1]
    print(summary)
    assert int(re.search(r"(\d+) passed", summary)[1]) > 100
    assert "skipped" not in summary
    assert int(re.search(r"radialis made (\d+) fits", done.stdout)[1]) > 300
