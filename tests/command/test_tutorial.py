"""Every command of the tutorial prints what the tutorial shows."""

import re
import shutil
import unittest

from support import ROOT, CommandTest

TRANSCRIPT = re.compile(r"```console\n\$ (?:echo (.*?) \| )?radialis (.*?)\n(.*?)```", re.DOTALL)


class Tutorial(CommandTest):
    def test_transcripts(self) -> None:
        shutil.copytree(ROOT / "docs/examples", self.folder, dirs_exist_ok=True)
        text = (ROOT / "docs/tutorial.md").read_text()
        transcripts = TRANSCRIPT.findall(text)
        self.assertEqual(len(transcripts), text.count("```console"))
        self.assertIn((ROOT / "docs/examples/rod.toml").read_text(), text)
        for stdin, arguments, shown in transcripts:
            with self.subTest(arguments):
                if "error:" in shown:  # a saturated condition estimate depends on the processor
                    self.assert_refused(arguments, "condition number", status=1)
                else:
                    run = self.radialis(arguments, stdin=stdin)
                    self.assertEqual(run.err + run.out, shown)


if __name__ == "__main__":
    unittest.main()
