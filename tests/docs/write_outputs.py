"""Rewrites the outputs that the manual shows, from the programs of a build. Read the diff afterwards.

Usage: write_outputs.py BUILD [FILE...]

It rewrites each docs/examples/*.out, and in each page each line of a text block after `<!-- tested -->`, for
which it takes the printed line that is most like it; or only the files that are named. It names what it could
not rewrite, and then has the status 1.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE, BUILD = Path(__file__).resolve().parents[2], Path(sys.argv[1]).resolve()
os.environ.update(SOJOURN_SOURCE=str(SOURCE), SOJOURN=str(BUILD / "sojourn"))

from run_example import output_of  # noqa: E402
from test_commands import BLOCK, lacking, pages, run_block  # noqa: E402

faults: list[str] = []


def likeness(shown: str, printed: str) -> float:
    """Numbers may have changed, so words count for more, and the first word for most."""
    old, new = shown.split(), printed.split()
    before, after = (re.sub(r"-?\d[\d.,]*", "0", line).split() for line in (shown, printed))
    return (difflib.SequenceMatcher(None, before, after).ratio() + (old[0] == new[0])
            + difflib.SequenceMatcher(None, old, new).ratio() / 2)


def refreshed(shown: str, printed: list[str]) -> str:
    """The block's lines as they are now printed."""
    lines = []
    for line in shown.splitlines():
        if words := line.removesuffix("...").split():
            start = rf"(\s*\S+){{1,{len(words)}}}" if line.endswith("...") else ".*"
            rest = [re.match(start, new) for new in printed]
            scores = [likeness(" ".join(words), new[0]) if new and new[0] else 0 for new in rest]
            if max(scores, default=0) < 0.7:
                faults.append(f"nothing like this is printed: {line}")
            else:
                best = scores.index(max(scores))
                line = (rest[best] or [""])[0] + (" ..." if line.endswith("...") else "")
                printed = printed[best + 1:]
        lines.append(line + "\n")
    return "".join(lines)


def rewritten(folder: str, block: re.Match[str]) -> str:
    name, example, commands, shown = block.groups("")
    if lacking(commands) or (name and not (BUILD / "tests/docs" / example).exists()):
        faults.append(f"cannot run: {commands}")
    elif (done := run_block(folder, name, example, commands)).returncode != 0:
        faults.append(f"failed: {commands}{done.stderr}")
    elif shown:
        return block.string[block.start():block.start(4)] + refreshed(shown, done.stdout.splitlines()) + "```"
    return block[0]


files = [Path(name).resolve() for name in sys.argv[2:]] or [*SOURCE.glob("docs/examples/*.out"), *pages()]
for stored in (file for file in files if file.suffix == ".out"):
    source, = [path for path in (stored.with_suffix(".cpp"), stored.with_suffix(".c")) if path.exists()]
    if (program := BUILD / "tests/docs" / stored.stem).exists():
        stored.write_text(output_of(source, str(program)), encoding="utf-8")
    else:
        faults.append(f"not built: example_{stored.stem}")
for page in (file for file in files if file.suffix == ".md"):
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(SOURCE / "docs/examples", scratch, dirs_exist_ok=True)
        text = BLOCK.sub(lambda block: rewritten(scratch, block), page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")
if subprocess.run([sys.executable, SOURCE / "scripts/check-docs", "--write"]).returncode != 0:
    faults.append("scripts/check-docs failed")
sys.exit("\n".join(faults) or 0)
