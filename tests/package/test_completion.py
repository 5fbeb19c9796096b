"""Bash completes commands, models, parameters and flags."""

import re
import unittest

from outside import PROGRAM, SOURCE, Outside


class Completion(Outside):
    def offered(self, typed, rest=""):
        """What the completion script offers with the cursor after `typed`."""
        (self.folder / "sojourn").unlink(missing_ok=True)
        (self.folder / "sojourn").symlink_to(PROGRAM)
        line = f"./sojourn {typed}"
        script = 'source "$1"; COMP_LINE=$2 COMP_POINT=$3 _sojourn; printf "%s\\n" "${COMPREPLY[@]}"'
        done = self.call("bash", "-c", script, "bash", SOURCE / "scripts/completion.bash", line + rest,
                         str(len(line)))
        return done.stdout.split()

    def test_each_position_has_its_own_words(self):
        for typed, words in {
            "de": ["describe"],
            "run ssq-tr": ["ssq-trace"],
            "run --reps 5 ssq-tr": ["ssq-trace"],
            "describe ms": ["msq"],
            "describe dist": ["distributions"],
            "run ssq jo": ["jobs="],
            "run sis jo": [],
            "run ssq jobs=10 --compare warm": ["warmup="],
            "run ssq --vary unt": ["until="],
            "run ssq --thr": ["--threads"],
            "run ssq --engine mt": ["mt19937", "mt19937-1998"],
            "run ssq --format ": ["table", "json", "csv", "packed"],
            "rng dr": ["draw"],
            "rng draw --cou": ["--count"],
        }.items():
            with self.subTest(typed):
                self.assertEqual(self.offered(typed), words)

    def test_files_and_nonsense_are_left_to_the_shell(self):
        for typed in "run ssq-trace trace=", "run ssq --report ", "new ", "rng what --", "what ":
            with self.subTest(typed):
                self.assertEqual(self.offered(typed), [])

    def test_only_what_is_before_the_cursor_counts(self):
        self.assertEqual(self.offered("run ssq jo", " --reps 3"), ["jobs="])

    def test_every_command_in_the_help_is_offered(self):
        commands = self.call(PROGRAM, "--help").stdout.split("Commands:")[1].split("Examples:")[0]
        self.assertEqual({*self.offered(""), *self.offered("--")},
                         {*re.findall(r"^  (?:-h,)?(\S+)", commands, re.MULTILINE)})


if __name__ == "__main__":
    unittest.main()
