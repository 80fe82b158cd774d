"""The command under a shell's redirections and limits."""

import os
import pty
import random
import select
import subprocess
import sys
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
        self.execute(["sh", "-c", f"(echo earlier; {command} /dev/stdout; echo later) > log"])
        self.assertEqual((self.folder / "log").read_text(), f"earlier\n{table}later\n")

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

    def random_nodes(self, count):
        rng = random.Random(1)
        self.write("many.csv", [(rng.random(), rng.random(), 1) for _ in range(count)])

    def test_long_global_work_shows_a_sign_of_life_on_a_terminal(self):
        self.random_nodes(1500)
        terminal, device = pty.openpty()
        command = [RADIALIS, "interpolate", "many.csv", "--at", "at.csv", "--precision", "300"]
        with subprocess.Popen(command, cwd=self.folder, stderr=device) as process:
            shown = b""
            while b": 1 s" not in shown and select.select([terminal], [], [], 60)[0]:
                shown += os.read(terminal, 1000)
            process.kill()
        os.close(terminal)
        os.close(device)
        self.assertIn(b"working in precision 300: 1 s", shown)

    @unittest.skipIf(SANITIZED, "the sanitizer keeps freed memory")
    def test_diagnose_takes_the_memory_that_the_manual_states(self):
        def megabytes(count):
            self.random_nodes(count)
            # From a process that has just started, since a child inherits its parent's peak.
            command = f"'{RADIALIS}' diagnose many.csv --coordinates 1,2 --threads 1 > /dev/null"
            script = f"import os, resource as r; assert os.system({command!r}) == 0; "
            script += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
            return int(self.execute([sys.executable, "-c", script]).out) / 1000

        self.assertLess(megabytes(1000) - megabytes(20), 3 * 8 + 5)


if __name__ == "__main__":
    unittest.main()
