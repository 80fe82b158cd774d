"""The released executables keep their flags, and their runs keep their columns and values."""

import csv
import re
import shlex
import unittest

from support import BIN, HAS_CERTIFY, HAS_DISTRIBUTED, ReleasedTest, read_frozen

NEED_CERTIFY = {"proofs-check", "--certify", "--tolerance"}


def is_built(words):
    if "study-distributed" in words:
        return HAS_DISTRIBUTED
    return HAS_CERTIFY or NEED_CERTIFY.isdisjoint(words)


def listed_flags(help_text):
    """Those that head a line. One that a description or an example mentions does not count."""
    heads = re.findall(r"^ {1,12}(-[-\w]+(?:, *-[-\w]+)*)", help_text, re.MULTILINE)
    return [flag.strip() for head in heads for flag in head.split(",")]


class Commands(ReleasedTest):
    def test_flags_are_listed(self):
        for command, flags in read_frozen("flags.json").items():
            program, *subcommand = command.split()
            if not is_built([program]):
                continue
            with self.subTest(command):
                ranks = 1 if program == "study-distributed" else 0
                text = self.execute([BIN / program, *subcommand, "--help"], ranks=ranks)
                wanted = {flag for flag in flags.split() if is_built([flag])}
                self.assertEqual(wanted - set(listed_flags(text)), set())

    def test_runs_keep_their_columns_and_values(self):
        for run in read_frozen("runs.json"):
            program, *arguments = words = shlex.split(run["command"])
            if not is_built(words):
                continue
            with self.subTest(run["command"]):
                text = self.execute([BIN / program, *arguments], run.get("status", 0))
                if "file" in run:
                    text = (self.folder / run["file"]).read_text(encoding="utf-8")
                self.assert_same_table(text.splitlines(), run)

    def assert_same_table(self, lines, run):
        found, released = list(csv.reader(lines)), list(csv.reader(run["output"]))
        if run.get("keyed"):
            # Rows are known by their first cell, and more may be added.
            keys = {row[0] for row in released}
            found = [row for row in found if row and row[0] in keys]
        self.assertEqual(len(found), len(released), lines)
        # By default, for systems of a dozen nodes, which lose under five digits.
        relative = run.get("tolerance", 1e-9)
        for new, old in zip(found, released, strict=True):
            self.assertGreaterEqual(len(new), len(old), new)
            for cell, released_cell in zip(new, old, strict=False):
                self.assert_same_text(cell, released_cell, relative, absolute=1e-11)


if __name__ == "__main__":
    unittest.main()
