"""What `sojourn rng` prints, and the warnings that a run gives about its streams."""

import json
import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

M = 2**31 - 1
SETS = {
    1: "1 1140279430 1328964554 310283214 488838574",
    2: "934100682 558746720 2081634991 144443207 513791680",
    3: "1 2 3 4 5",
    4: "1 634005912 634005911 2147483646 151347773",
}
SLOW_BUILD = "SOJOURN_SANITIZE" in os.environ


def sojourn(line, text=True):
    return subprocess.run([os.environ["SOJOURN"], *line.split()], capture_output=True, text=text, check=False)


def rng(line):
    done = sojourn("rng " + line)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def facts(line):
    return {row[:20].strip(): row[20:] for row in rng(line).splitlines()}


def warnings(line):
    done = sojourn(f"run {line} --format json")
    assert done.returncode == 0, done.stderr
    return " ".join(finding["text"] for finding in json.loads(done.stdout)["scenarios"][0]["findings"])


class Draw(unittest.TestCase):
    def test_numbers_have_full_precision(self):
        found = [float(x) for x in rng("draw --engine lehmer --seed 12345 --index 1 --count 50").split()]
        self.assertEqual(found, [283009125 * pow(48271, n, M) % M / M for n in range(1, 51)])

    def test_integers_are_the_engines_own_outputs(self):
        found = rng("draw --engine ran0 --seed=1 --integers --count 10000")
        self.assertEqual(found.split()[-1], "1043618065")

    def test_whole_numbers_print_as_such(self):
        self.assertEqual(set(rng("draw equilikely(1,3) --count 99").split()), {"1", "2", "3"})

    def test_raw_bytes_are_the_engines_words(self):
        raw = sojourn("rng draw --raw --engine mt19937 --seed 5489 --count 2", text=False).stdout
        self.assertEqual(struct.unpack("<4I", raw)[:3], (3499211612, 581869302, 3890346734))

    def test_a_reader_may_stop_an_endless_stream(self):
        command = [os.environ["SOJOURN"], "rng", "draw", "--raw"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.assertEqual(len(process.stdout.read(100000)), 100000)
            process.stdout.close()
            self.assertEqual(process.stderr.read(), b"")

    def test_empirical_reads_a_column(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "log.csv").write_text("id,duration\n1,2.5\n2,7\n")
            found = rng(f"draw empirical({folder}/log.csv,duration) --count 99")
        self.assertEqual(set(found.split()), {"2.5", "7"})

    def test_seeds_are_the_planted_states(self):
        self.assertEqual(rng("seeds --engine lehmer --seed 12345 --streams 4").split(),
                         ["12345", "283009125", "436093038", "896519365"])

    def test_known_answers_cover_every_engine(self):
        rows = [row.split() for row in rng("test").splitlines()[:-1]]
        self.assertEqual({row[0] for row in rows}, {"ok"})
        self.assertEqual(len({row[1] for row in rows}), 6)


class NumberTheory(unittest.TestCase):
    def test_jumps(self):
        found = facts("jump --streams 1024 --engine ran0")
        self.assertEqual((found["jump"], found["jump multiplier"]), ("2085659", "8208"))
        found = facts("jump --multiplier 3 --modulus 31 --size 6")
        self.assertEqual((found["jump multiplier"], found["sequence"]), ("16", "1, 16, 8, 4, 2"))

    def test_full_periods(self):
        for m, a, full in [(7, 3, "yes"), (7, 2, "no"), (7, 4, "no"), (13, 6, "yes"), (13, 7, "yes")]:
            self.assertEqual(facts(f"period --multiplier {a} --modulus {m}")["full period"], full)
        self.assertEqual(facts("period --multiplier 3 --modulus 7")["sequence"], "1, 3, 2, 6, 4, 5")
        self.assertEqual(facts("period")["inverse multiplier"], "1899818559")

    def test_a_63_bit_modulus_does_not_overflow(self):
        a, m = 6364136223846793005, 2**63 - 25
        found = facts(f"period --multiplier {a} --modulus {m}")
        self.assertEqual(int(found["inverse multiplier"]), pow(a, -1, m))
        self.assertEqual(pow(a, int(found["period"]), m), 1)
        self.assertEqual(facts(f"period --multiplier 5 --modulus {2**63}")["period"], str(2**61))


class Audit(unittest.TestCase):
    def test_verdicts_on_the_papers_sets(self):
        for number, seeds in SETS.items():
            done = sojourn(f"rng audit --engine ran0 {seeds}")
            self.assertEqual(done.returncode, int(number > 2))
            self.assertIn("are bad" if number > 2 else "are good", done.stdout.splitlines()[-1])
        self.assertIn("after 3000000 draws", rng(f"audit --engine ran0 {SETS[1]}"))
        self.assertEqual(sojourn(f"rng audit --engine mrg32k3a {SETS[3]}").returncode, 1)

    @unittest.skipIf(SLOW_BUILD, "slow under the sanitizers")
    def test_all_planted_streams_pass(self):
        for engine in ["lehmer", "ran0"]:
            self.assertIn("are good", rng(f"audit --engine {engine} --streams 256"))

    def test_what_seeds_prints_can_be_audited(self):
        for engine in ["xoshiro", "mrg32k3a", "mt19937-1998"]:
            seeds = rng(f"seeds --engine {engine} --streams 3")
            self.assertIn("are good", rng(f"audit --engine {engine} {seeds}"))

    def test_bad_seeds_still_get_their_page(self):
        with tempfile.TemporaryDirectory() as folder:
            done = sojourn(f"rng audit --engine ran0 {SETS[4]} --report {folder}/a.html")
            self.assertEqual(done.returncode, 1)
            self.assertIn("These seeds are bad", Path(folder, "a.html").read_text())


class Usage(unittest.TestCase):
    def test_bad_usage_gives_one_line_and_status_2(self):
        for line, cause in [
            ("", "needs a command"), ("audti", "audit"), ("draw --engine lehmer --seed 0", "from 1"),
            ("draw --engine lehmer --index 256", "255"), ("draw normal(0)", "normal(mean, sd)"),
            ("draw --count -1", "--count"), ("draw 1 --raw", "only one"), ("seeds 4", "only flags"),
            ("seeds --engine ran0 --streams 257", "256"), ("jump --size 5 --streams 2", "not both"),
            ("jump --multiplier 3 --modulus 31 --streams 40", "no jump"),
            ("period --modulus 13", "--multiplier"),
            ("period --multiplier 2 --modulus 8", "factor 2"), ("period --engine xoshiro", "not a Lehmer"),
            ("audit 5", "from 2"), ("audit 1 x", "seed 2"), ("audit --engine ran0 1 0", "seed 2"),
        ]:
            with self.subTest(line):
                done = sojourn("rng " + line)
                self.assertEqual((done.returncode, done.stdout, done.stderr.count("\n")), (2, "", 1))
                self.assertIn(cause, done.stderr)


class Runs(unittest.TestCase):
    @unittest.skipIf(SLOW_BUILD, "slow under the sanitizers")
    def test_a_run_that_passes_the_next_stream_is_warned(self):
        self.assertRegex(warnings("ssq jobs=9000000 --engine lehmer"), "overlap.*arrivals.*service")
        self.assertEqual(warnings("ssq jobs=8000000 --engine lehmer"), "")

    def test_replications_and_sharing_are_no_fault(self):
        self.assertEqual(warnings("ssq jobs=2000 --engine lehmer --reps 100"), "")
        self.assertEqual(warnings("ssq jobs=10000 --engine lehmer --stream service=0"), "")

    def test_bad_seeds_are_warned(self):
        found = warnings("ssq jobs=10000 --engine ran0 --stream-seed arrivals=1 --stream-seed service=2")
        self.assertIn("correlated", found)


if __name__ == "__main__":
    unittest.main()
