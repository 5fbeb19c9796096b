"""The commands in the manual work, and print what it shows.

A shell block is run if the line before it is `<!-- tested -->`, or `<!-- tested: NAME=EXAMPLE -->` to have
that example as ./NAME. Each line of a text block that follows at once must be printed, in that order;
`...` stands for what is left out. The blocks of one page share a copy of docs/examples.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE, BUILD = Path(os.environ["SOJOURN_SOURCE"]), Path(os.environ["SOJOURN"]).parent
BLOCK = re.compile(r"<!-- tested(?:: (\w+)=(\w+))? -->\n```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.S)
PATH = os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]])


def lacking(commands):
    if "Rscript" in commands and not shutil.which("Rscript"):
        return "R is not installed"
    return None


def pages():
    return [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]


def run_block(folder, name, example, commands):
    if name:
        shutil.copy(BUILD / "tests/docs" / example, Path(folder) / name)
    return subprocess.run(["bash", "-ec", commands], cwd=folder, env={**os.environ, "PATH": PATH},
                          stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")


@unittest.skipIf("SOJOURN_SANITIZE" in os.environ, "its studies are too long for the sanitizers")
class Manual(unittest.TestCase):

    def check(self, folder, name, example, commands, shown):
        if why := lacking(commands):
            self.skipTest(why)
        done = run_block(folder, name, example, commands)
        self.assertEqual(done.returncode, 0, done.stderr)
        printed = (line.split() for line in done.stdout.splitlines())
        for line in shown.splitlines():
            start = line.removesuffix("...").split()
            length = len(start) if line.endswith("...") else None
            if start:
                self.assertIn(start, (words[:length] for words in printed), done.stdout)

    def test_commands_print_what_is_shown(self):
        count = 0
        for page in pages():
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(SOURCE / "docs/examples", folder, dirs_exist_ok=True)
                for block in BLOCK.findall(page.read_text(encoding="utf-8")):
                    count += 1
                    with self.subTest(page=page.name, command=block[2]):
                        self.check(folder, *block)
        self.assertGreater(count, 5)


if __name__ == "__main__":
    unittest.main()
