"""The prover's certificates, before the independent checker."""

import ast
import copy
import json
import random
import runpy
import sys
import unittest
from fractions import Fraction

from support import BUILD, HAS_ARB, ROOT, CommandTest

CHECKER = ROOT / "proofs-check/check_certificate.py"
GNEITING = "--polynomial 1,0,-42,175,-315,294,-140,27"


class Checker(unittest.TestCase):
    def test_it_is_short_and_stands_alone(self):
        source = CHECKER.read_text()
        self.assertLess(len(source.splitlines()), 200)
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                name = getattr(node, "module", None) or node.names[0].name
                self.assertIn(name.split(".")[0], sys.stdlib_module_names)

    def test_it_counts_the_roots_at_which_the_sign_changes(self):
        checker = runpy.run_path(str(CHECKER))
        generator = random.Random(1)
        for _ in range(40):
            orders = {Fraction(root, 2): generator.randint(0, 3) for root in range(-1, 6)}
            p = [Fraction(generator.choice([-3, 2])), 0, 0]
            for root, order in orders.items():
                for _ in range(order):
                    p = checker["combine"]((p, [-root, 1]))
            for end in (Fraction(2), None):
                inside = [n % 2 for x, n in orders.items() if 0 < x < (end or 99)]
                self.assertEqual(checker["crossings"](p, Fraction(0), end), sum(inside))


@unittest.skipUnless(HAS_ARB, "built without Arb")
class Certificates(CommandTest):
    def certificate(self, kernel, dimension):
        options = f"positive-definite {kernel} --dimension {dimension} --certificate c.json"
        run = self.execute([BUILD / "bin/proofs-check", *options.split()])
        found = json.loads((self.folder / "c.json").read_text())
        self.assertEqual(run.out, f"{found['verdict']}\n{found['evidence']}\n")
        return found

    def check(self, certificate, status):
        (self.folder / "c.json").write_text(json.dumps(certificate))
        return self.execute([sys.executable, "-I", CHECKER, "c.json"], status)

    def test_proofs_and_refutations_are_accepted(self):
        for kernel, dimension, verdict in [
            ("--kernel wendland:d=5,k=2", 5, "proved"),
            ("--kernel wendland:d=3,k=1", 2, "proved"),
            ("--kernel wendland:d=3,k=1", 4, "refuted"),
            ("--kernel wu:l=2,k=1", 3, "proved"),
            ("--kernel b-spline:order=2", 1, "proved"),
            ("--kernel missing-wendland:mu=3,alpha=1", 3, "proved"),
            ("--polynomial 1,4.01 --power 4", 3, "refuted"),
            ("--polynomial 1,4.000001 --power 4", 3, "refuted"),
            ("--polynomial 1.000001,5,-27 --power 5", 2, "proved"),
            (GNEITING, 2, "proved"),
            (GNEITING, 3, "refuted"),
        ]:
            certificate = self.certificate(kernel, dimension)
            self.assertEqual(certificate["verdict"], verdict, kernel)
            self.assertIn("accepted", self.check(certificate, 0).out)

    def test_random_verdicts_are_accepted_and_their_opposites_rejected(self):
        generator = random.Random(2)
        verdicts = set()
        for trial in range(12):
            tail = f"{generator.randint(0, 12)}/3,{generator.randint(-20, 20)}/4"
            certificate = self.certificate(f"--polynomial 1,{tail} --power 4", 1 + trial % 4)
            self.check(certificate, 0)
            verdicts.add(certificate["verdict"])
            certificate["verdict"] = "proved" if certificate["verdict"] == "refuted" else "refuted"
            certificate["dimension"] = certificate["proof"]["dimension"]
            self.check(certificate, 1)
        self.assertEqual(verdicts, {"proved", "refuted"})

    def test_each_corruption_is_rejected(self):
        sound = self.certificate("--kernel wendland:d=3,k=1", 3)
        self.check(sound, 0)
        stretches = sound["proof"]["stretches"]
        envelope = {"argument": "envelope", "from": "0", "to": None}
        for key, value in [
            ("polynomial", ["1", "0", "-10", "20", "-15", "4.01"]),
            ("P", [*sound["proof"]["P"][:-1], "1"]),
            ("m", sound["proof"]["m"] + 1),
            ("dimension", 5),
            ("stretches", stretches[1:]),
            ("stretches", stretches[:-1]),
            ("stretches", []),
            ("stretches", [envelope]),
            ("stretches", [{**envelope, "argument": "tail"}]),
        ]:
            corrupt = copy.deepcopy(sound)
            corrupt["proof"][key] = value
            self.assertIn("rejected", self.check(corrupt, 1).out, key)
        self.check({**sound, "dimension": 4}, 1)

    def test_a_sound_outline_does_not_prove_a_false_kernel(self):
        for dimension, kernel in ((3, "--kernel wendland:d=3,k=1"), (2, GNEITING)):
            outline = self.certificate(kernel, dimension)["proof"]["stretches"]
            forged = self.certificate("--polynomial 1,-4,40 --power 6", dimension)
            self.assertEqual(forged["verdict"], "refuted")
            forged["verdict"], forged["proof"]["stretches"] = "proved", outline
            forged["dimension"] = forged["proof"]["dimension"]
            self.assertIn("fails", self.check(forged, 1).out)

    def test_numbers_mean_the_decimals_that_they_spell(self):
        # In binary these miss the double zero at 1, and the kernel is then not definite.
        stretches = [{"argument": "tail", "from": 0, "to": None}]
        forged = self.certificate("--polynomial 0.3,-0.7,0.5,-0.1", 2)
        self.assertEqual(forged["verdict"], "proved")
        proof = {"polynomial": [0.3, -0.7, 0.5, -0.1], "dimension": 2, "stretches": stretches}
        self.check({**forged, "verdict": "refuted", "proof": proof}, 1)

    def test_what_cannot_be_checked_is_not_accepted(self):
        self.assertIn("Schoenberg", self.check(self.certificate("--kernel gaussian", 3), 2).err)
        distant = self.certificate(GNEITING, 3)
        distant["proof"]["stretches"] = [{"argument": "value", "from": "9999", "to": "9999"}]
        self.assertIn("too long", self.check(distant, 2).err)
        for broken in ([], {"format": "other", "version": 1}):
            self.check(broken, 2)
        self.execute([sys.executable, CHECKER, "missing.json"], 2)


if __name__ == "__main__":
    unittest.main()
