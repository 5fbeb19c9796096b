"""Traces through the sojourn program: standard input, errors and memory."""
import json
import os
import resource
import subprocess
import unittest

TEN_JOBS = zip([15, 47, 71, 111, 123, 152, 166, 226, 310, 320], [43, 36, 34, 30, 38, 40, 31, 29, 36, 30])


def run(*args, given=b""):
    command = [os.environ["SOJOURN"], "run", *args, "--format", "json"]
    return subprocess.run(command, input=given, capture_output=True, check=False)


def scenario(*args, given):
    return json.loads(run(*args, given=given).stdout)["scenarios"][0]


class Traces(unittest.TestCase):
    def test_each_replication_reads_all_of_standard_input(self):
        rows = "".join(f"0:00:{s};14.03.2024 09:{a // 60:02}:{a % 60:02}\r\n" for a, s in TEN_JOBS)
        export = ("Bank\r\n\r\nDauer;Beginn\r\n" + rows).encode("utf-16")
        metrics = scenario("ssq-trace", "trace=-", "arrival=beginn", "service=dauer", "--reps", "3",
                           "--threads", "2", given=export)["metrics"]
        self.assertEqual([round(wait, 9) for wait in metrics["wait"]["values"]], [61.4] * 3)

    def test_a_distribution_reads_a_column_with_its_settings(self):
        metrics = scenario("ssq", "jobs=5", "service=empirical(-, cost decimal=comma)",
                           given=b"cost\n1,250\n")["metrics"]
        self.assertAlmostEqual(metrics["service"]["mean"], 1.25)

    def test_unix_times_get_a_warning(self):
        warnings = scenario("ssq-trace", "trace=-", given=b"1700000000 1\n1700000005 2\n")["warnings"]
        self.assertIn("from_first=true", " ".join(warnings))

    def test_bad_input_gives_one_line_and_status_2(self):
        for args, given, words in [
            (["ssq-trace", "trace=no-such.csv"], b"", "no-such.csv"),
            (["ssq-trace", "trace=-"], b"a,b\n1,2\n3,4x\n", 'standard input, line 3, column 2 "b"'),
            (["ssq-trace", "trace=-"], b"03/04/2024,1\n", "dates=dmy"),
            (["sis-trace", "trace=-"], b"30\n-5\n", "line 2, column 1"),
        ]:
            with self.subTest(words):
                result = run(*args, given=given)
                self.assertEqual((result.returncode, result.stdout), (2, b""))
                self.assertEqual(len(result.stderr.splitlines()), 1)
                self.assertIn(words, result.stderr.decode())

    @unittest.skipIf(os.environ.get("SOJOURN_SANITIZE"), "sanitizers keep freed memory")
    def test_memory_does_not_grow_with_the_file(self):
        command = [os.environ["SOJOURN"], "run", "ssq-trace", "trace=-", "--format", "json"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as program:
            for second in range(100_000):
                program.stdin.write(b"%d,0.5,%s\n" % (second, b"x" * 1000))
            results = json.loads(program.communicate()[0])
        self.assertEqual(results["scenarios"][0]["metrics"]["jobs"]["mean"], 100_000)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        self.assertLess(peak, 50_000)  # KiB; the file is 100 MB


if __name__ == "__main__":
    unittest.main()
