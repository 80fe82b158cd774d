"""The command under a shell's redirections and limits."""

import random
import unittest

from support import BUILD, CommandTest

RADIALIS = BUILD / "bin/radialis"
SANITIZED = b"__asan_init" in RADIALIS.read_bytes()


class System(CommandTest):
    def test_standard_output_by_name_is_appended_to(self):
        command = f"'{RADIALIS}' interpolate clean.csv --at at.csv --out"
        table = self.execute(["sh", "-c", f"{command} -"]).out
        for name, redirection in (
            ("/dev/stdout", ">>"),
            ("/dev/stderr", "2>>"),
            ("/dev/fd/3", "3>>"),
        ):
            (self.folder / "log").write_text("earlier\n")
            self.execute(["sh", "-c", f"{command} {name} {redirection} log"])
            self.assertEqual((self.folder / "log").read_text(), "earlier\n" + table)

    @unittest.skipIf(SANITIZED, "the sanitizer itself needs terabytes of address space")
    def test_a_limit_on_the_address_space_changes_no_result(self):
        rng = random.Random(1)
        points = [(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(1000)]
        self.write("many.csv", [(x, y, x + y * y) for x, y in points])
        command = "interpolate many.csv --at at.csv"
        expected = self.radialis(command).values
        for megabytes in (150, 200, 250, 300, 400, 600, 1000, 3000):
            for threads in (1, 2):
                with self.subTest(megabytes=megabytes, threads=threads):
                    limited = f"ulimit -v {megabytes}000; exec timeout 60 '{RADIALIS}' {command}"
                    run = self.execute(["sh", "-c", f"{limited} --threads {threads}"])
                    self.assert_close(run.values, expected, 1e-7)


if __name__ == "__main__":
    unittest.main()
