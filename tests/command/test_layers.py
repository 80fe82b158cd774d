"""The library knows nothing of the command line, and the command only its public names."""

import re
import unittest

from support import ROOT


def lines_matching(folder: str, pattern: str) -> list[str]:
    sources = sorted((ROOT / folder).rglob("*.[chi]pp"))
    assert sources, f"{folder} has no sources"
    return [
        f"{path.relative_to(ROOT)}:{number}: {line}"
        for path in sources
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if re.search(pattern, line)
    ]


class Layers(unittest.TestCase):
    def test_no_library_message_names_a_flag(self) -> None:
        # The two exceptions are flags of PETSc and of gnuplot.
        flag = r'"[^"]*--(?!with-64-bit-indices|default-settings)[a-z{]'
        self.assertEqual(lines_matching("lib", flag), [])

    def test_the_command_uses_nothing_private(self) -> None:
        self.assertEqual(lines_matching("cli", r"\bdetail(::|/)|namespace.*\bdetail\b"), [])

    def test_no_study_loses_a_nan_in_a_running_extreme(self) -> None:
        found = lines_matching("studies", r"(\b[\w.\[\]]+) = std::(max|min)(<\w+>)?\(\{?\1\b")
        self.assertEqual(
            [
                line
                for line in found
                if not line.startswith("studies/problems") and "panel." not in line
            ],
            [],
        )

    def test_the_umbrella_header_includes_every_public_header_of_the_core(self) -> None:
        library = ROOT / "lib"
        public = {
            str(path.relative_to(library))
            for path in library.glob("radialis/*/*.hpp")
            if path.parent.name not in ("certify", "distributed") and path.stem != "instantiate"
        }
        umbrella = (library / "radialis/radialis.hpp").read_text(encoding="utf-8")
        self.assertEqual(set(re.findall(r'#include "(.*)"', umbrella)), public)


if __name__ == "__main__":
    unittest.main()
