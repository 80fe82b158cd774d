"""A frozen program prints what it printed with its release."""

import os
import unittest

from support import FROZEN, ReleasedTest

# Relative and absolute tolerances. Rounding differs between processors, compilers and builds of
# OpenBLAS; a change of stencil, degree or scheme moves these results by far more.
# The examples print six digits of errors, which are differences of numbers near 1.
EXAMPLE = (1e-4, 1e-9)
TOLERANCES = {
    # Rounding breaks the ties of a symmetric grid, and with them picks other nodes to adapt.
    "adaptivity": (0.05, 0),
    # Its scale is chosen for a condition number of up to 1e10, which leaves errors of 1e-4 with
    # few digits.
    "interpolation": (1e-3, 0),
    # Any bounds within the width that it asks for are right.
    "certify": (2e-5, 0),
    # These print values, from systems with condition numbers below 1e7.
    "height": (1e-12, 0),
    "interface": (1e-7, 1e-9),
}
ARGUMENTS = {"height": ["survey.csv", "5", "5"]}
RANKS = {"distributed": 2}


class Program(ReleasedTest):
    def test_prints_the_released_results(self):
        name = os.environ["RADIALIS_NAME"]
        command = [os.environ["RADIALIS_PROGRAM"], *ARGUMENTS.get(name, [])]
        found = self.execute(command, ranks=RANKS.get(name, 0)).splitlines()
        released = (FROZEN / f"printed/{name}.txt").read_text(encoding="utf-8").splitlines()
        self.assertEqual(len(found), len(released), found)
        for new, old in zip(found, released, strict=True):
            with self.subTest(old):
                self.assert_same_text(new, old, *TOLERANCES.get(name, EXAMPLE))


if __name__ == "__main__":
    unittest.main()
