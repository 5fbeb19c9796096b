"""Runs one example of the manual, once for each `// run: ARGS` line, and compares what it prints with x.out.

Usage: run_example.py SOURCE PROGRAM
"""

import difflib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def output_of(source: Path, program: str) -> str:
    runs = re.findall(r"^// run:(.*)", source.read_text(encoding="utf-8"), re.MULTILINE) or [""]
    printed = ""
    # In a copy of its folder an example finds its data files, and may write what it likes.
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(source.parent, scratch, dirs_exist_ok=True)
        for arguments in runs:
            done = subprocess.run([program, *shlex.split(arguments)], cwd=scratch, stdin=subprocess.DEVNULL,
                                  stdout=subprocess.PIPE, encoding="utf-8")
            if done.returncode != 0:
                sys.exit(f"{done.stdout}{source.stem}{arguments}: exit status {done.returncode}")
            printed += done.stdout
    return printed


def main(source: Path, program: str) -> None:
    printed = output_of(source, program)
    stored = source.with_suffix(".out")
    if stored.exists() and printed != (expected := stored.read_text(encoding="utf-8")):
        lines = difflib.unified_diff(expected.splitlines(True), printed.splitlines(True), stored.name, "now")
        sys.exit("".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
