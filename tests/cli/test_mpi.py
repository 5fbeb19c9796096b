"""Studies on several ranks of this host give the bytes of one thread."""

import json
import os
import signal
import unittest
from pathlib import Path

from harness import Case, size, wait_for


def mpirun(ranks, command):
    return ("mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo "
            f"--mca pml ob1 -n {ranks} {command} --mpi")


class Ranks(Case):

    def test_one_two_and_three_ranks_give_the_bytes_of_one_thread(self):
        command = "sojourn run msq jobs=2000 warmup=auto --vary servers=4,5 --precision wait=1% --compare"
        command += " --format json"
        expected = self.out(command + " --threads 1 --report alone.html")
        for ranks in (1, 2, 3):
            self.assertEqual(self.out(mpirun(ranks, command + " --report ranks.html")), expected)
            self.assertEqual(Path("ranks.html").read_bytes(), Path("alone.html").read_bytes())

    def test_a_killed_study_goes_on_with_another_number_of_ranks(self):
        command = "sojourn run ssq jobs=5000 --reps 600 --engine mrg32k3a --format json"
        expected = self.out(command + " --journal whole")
        for ranks, share in [(3, 0.2), (2, 0.5)]:
            process = self.start(mpirun(ranks, command + " --journal j"))
            wait_for(lambda: size("j") > share * size("whole"))
            for task in Path(f"/proc/{process.pid}/task").iterdir():
                for child in (task / "children").read_text().split():
                    os.kill(int(child), signal.SIGKILL)
            process.communicate()
        done = self.call(mpirun(3, command + " --journal j"))
        self.assertIn("reusing", done.stderr)
        self.assertEqual(done.stdout, expected)

    def test_every_rank_takes_the_seed_that_the_clock_gave_the_first(self):
        command = "sojourn run ssq jobs=1000 --reps 50 --format json --seed "
        output = self.out(mpirun(2, command + "clock"))
        self.assertEqual(output, self.out(command + str(json.loads(output)["seed"])))

    def test_a_fault_is_told_once_and_ends_every_rank(self):
        for command, status, phrase in [("fixture until=9 fail_below=0.05 --reps 99", 1, "drew 0."),
                                        ("sojourn run msq servers=0", 2, "at least 1"),
                                        ("sojourn run ssq-trace trace=- --reps 5", 2, "standard input")]:
            done = self.call(mpirun(3, command), status=status, input="1,2\n")
            self.assertEqual(done.stderr.count(phrase), 1, done.stderr)


if __name__ == "__main__":
    unittest.main()
