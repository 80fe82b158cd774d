"""Each released header of one library compiles by itself, and brings in what it brought in."""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from support import FROZEN, ROOT

LIBRARY = os.environ["RADIALIS_NAME"]
FOLDER = Path(os.environ["RADIALIS_FOLDER"])

# Nearly all the time goes into the Eigen and Boost that these include, so they are precompiled.
# One is used only for a header that the preprocessor shows to include it anyway, and so it hides no
# missing include.
HEAVY = ["radialis/numeric/matrix.hpp", "radialis/numeric/scalar.hpp"]


def read_released():
    """Maps each released file to the public ones that it includes with no other in between."""
    lines = (FROZEN / "headers.txt").read_text().splitlines()
    rows = [line.replace(":", "").split() for line in lines if not line.startswith("#")]
    return {f"radialis/{row[0]}": [f"radialis/{name}" for name in row[1:]] for row in rows}


def library_of(name):
    room = name.split("/")[1]
    return room if room in ("certify", "distributed") else "core"


RELEASED = read_released()
OWN = [name for name in RELEASED if library_of(name) == LIBRARY]


@functools.cache
def brought_in(name):
    return set(RELEASED[name]).union(*map(brought_in, RELEASED[name]))


@functools.cache
def compiler():
    words = []
    for line in (FOLDER / "command.txt").read_text().splitlines():
        if line.startswith("SHELL:"):
            words += shlex.split(line.removeprefix("SHELL:"))
        elif line not in ("", "-D", "-I"):
            words.append(line)
    return words


def compile_text(text, *arguments):
    done = subprocess.run(
        [*compiler(), "-x", "c++", *arguments, "-"],
        input=text,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != 0:
        raise AssertionError(done.stderr[:4000])
    return done.stdout


def files_read(header):
    rule = compile_text(f"#include <{header}>\n", "-M", "-MT", "target").replace("\\\n", " ")
    words = re.split(r"(?<!\\)\s+", rule.strip())[1:]
    return [os.path.normpath(word.replace("\\ ", " ")) for word in words]


@functools.cache
def precompiled(header):
    """The name to give to -include. GCC and clang both look for the .gch file beside it."""
    source = FOLDER / Path(header).name
    source.write_text(f"#include <{header}>\n")
    subprocess.run([*compiler(), "-x", "c++-header", source, "-o", f"{source}.gch"], check=True)
    return source


@functools.cache
def digest(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest() if Path(path).is_file() else ""


def fingerprint(files):
    inputs = [*files, compiler()[0], __file__, FROZEN / "headers.txt"]
    return hashlib.sha256(" ".join([*compiler(), *map(digest, inputs)]).encode()).hexdigest()


def is_among(name, files):
    return any(path.endswith(f"/{name}") for path in files)


class Headers(unittest.TestCase):
    def check(self, header):
        stamp = FOLDER / (header.replace("/", "-") + ".json")
        if stamp.exists():
            passed = json.loads(stamp.read_text())
            if passed["fingerprint"] == fingerprint(passed["files"]):
                return
        files = files_read(header)
        # An installed release on the compiler's own path must not stand in for a lost header.
        if header != "radialis/definitions.hpp":
            self.assertTrue((ROOT / "lib" / header).is_file(), f"{header} is gone")
        lost = sorted(name for name in brought_in(header) if not is_among(name, files))
        self.assertEqual(lost, [], f"{header} no longer includes these")
        heavy = [name for name in HEAVY if name != header and is_among(name, files)]
        shortcut = ["-include", precompiled(heavy[0])] if heavy else []
        compile_text(f"#include <{header}>\n", "-fsyntax-only", *shortcut)
        draft = stamp.with_suffix(".draft")
        draft.write_text(json.dumps({"files": files, "fingerprint": fingerprint(files)}))
        draft.replace(stamp)

    def tearDown(self):
        for path in FOLDER.glob("*.gch"):  # Each takes hundreds of megabytes.
            path.unlink()
        precompiled.cache_clear()

    def test_headers_stand_alone(self):
        headers = [name for name in OWN if name.endswith(".hpp")]
        self.assertTrue(headers)
        for header in headers:
            with self.subTest(header):
                self.check(header)

    def test_template_definitions_stay(self):
        definitions = [name for name in OWN if name.endswith(".ipp")]
        self.assertEqual([name for name in definitions if not (ROOT / "lib" / name).is_file()], [])


if __name__ == "__main__":
    unittest.main()
