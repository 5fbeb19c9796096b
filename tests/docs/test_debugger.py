"""--break-at and the list of processes, in a real gdb, on a model that is optimized.

Usage: test_debugger.py PROGRAM, which is docs/examples/pharmacy.cpp.
"""

import shutil
import subprocess
import sys
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)
SOURCE = (Path(__file__).resolve().parents[2] / "docs/examples/pharmacy.cpp").read_text(encoding="utf-8")
SPAWN = next(n for n, line in enumerate(SOURCE.splitlines(), 1) if 'sim.spawn("customer"' in line)


@unittest.skipUnless(shutil.which("gdb"), "gdb is not installed")
class Debugger(unittest.TestCase):

    def test_it_stops_and_lists_the_processes_and_the_run_goes_on(self):
        # Clang's optimizer leaves a coroutine no `this`, so `sim` is found in start().
        commands = ["tbreak Pharmacy::start", "run until=200 --break-at 100", "call sim.dump()",
                    "set $sim = &sim", "continue", "call $sim->dump()", f"tbreak pharmacy.cpp:{SPAWN}",
                    "continue", "call (void) sojourn_dump()", "continue"]
        done = subprocess.run(["gdb", "-nx", "-batch", *(f"-ex={command}" for command in commands), PROGRAM],
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8", timeout=120)
        if "Could not trace the inferior" in done.stdout:
            self.skipTest("debuggers are not allowed here")
        _, at_start, at_break, in_model = done.stdout.split("processes at time ")
        self.assertRegex(at_start, r"(?s)^0:\n.*SIGTRAP")
        # The second of the two who came at 96 is served from 99 to 101, and the next two come at 104.
        self.assertRegex(at_break, r"^101:\n  arrivals#1 \S+ waits for time 104\n"
                         r"  customer#27 \S+ is running; holds counter\n")
        self.assertRegex(in_model, r"^104:\n  arrivals#1 \(pharmacy.cpp:\d+\) is running")
        self.assertIn("exited normally", in_model)


if __name__ == "__main__":
    unittest.main()
