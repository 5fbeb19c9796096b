"""When a source is compiled again, and who can use the cache. The source is a stand-in, quick to compile."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
import time
import unittest
from pathlib import Path
from unittest import mock

import sojourn
from sojourn import cache, compiler
from support import Case

SOURCE = r"""
#include <cstdio>
#include "outer.hpp"
int main(int, char** argv) {
  std::fputs(R"({"model": "m", "params": [], "about": ")" ABOUT R"("})", std::fopen(argv[2] + 9, "w"));
}
"""


class Compiling(Case):

    def setUp(self):
        super().setUp()
        Path("model.cpp").write_text(SOURCE)
        Path("outer.hpp").write_text('#include "in #1 $x.hpp"\n')
        self.header = Path("in #1 $x.hpp")
        self.header.write_text('#define ABOUT "one"\n')
        wrapper = Path("compiler")
        wrapper.write_text(f'#!/bin/sh\n{compiler.find_compiler()[0]} "$@" || exit\n'
                           'case " $* " in *" -c "*) echo >>"$TESTING/count"; sh "$TESTING/after";; esac\n')
        wrapper.chmod(0o755)
        Path("after").touch()
        self.enterContext(mock.patch.dict(os.environ, CXX=f'"{wrapper.absolute()}"', TESTING=str(self.folder),
                                          XDG_CACHE_HOME=str(self.folder / "cache")))

    def load(self, **settings):
        return sojourn.load("model.cpp", **settings).about, len(Path("count").read_text())

    def test_a_source_is_compiled_again_only_if_it_or_a_header_changes(self):
        self.assertEqual(self.load(), ("one", 1))
        self.header.touch()
        self.assertEqual(self.load(), ("one", 1))
        before = self.header.stat()
        self.header.write_text('#define ABOUT "two"\n')
        os.utime(self.header, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertEqual(self.load(), ("two", 2))
        Path("model.cpp").write_text(SOURCE.replace("ABOUT", 'ABOUT "!"'))
        self.assertEqual(self.load(), ("two!", 3))
        self.assertEqual(self.load(options=["-O1", "-lm"]), ("two!", 4))

    def test_an_installed_library_is_found_and_a_change_to_it_is_seen(self):
        prefix = self.folder / "prefix"
        build = Path(os.environ["SOJOURN"]).parent
        for file, place in [("sojourn", "bin"), ("framework/libsojourn.a", "lib"),
                            ("sojourn.pc", "lib/pkgconfig")]:
            (prefix / place).mkdir(parents=True)
            shutil.copy(build / file, prefix / place)
        del os.environ["SOJOURN"]
        # In a checkout, the package would take the checkout's own build.
        self.enterContext(mock.patch("sojourn.program.__file__", str(prefix / "lib/sojourn/program.py")))
        os.environ["PATH"] = f"{prefix}/bin:{os.environ['PATH']}"
        self.assertEqual([self.load(), self.load()], [("one", 1), ("one", 1)])
        subprocess.run(["ar", "q", prefix / "lib/libsojourn.a", "after"], check=True)
        self.assertEqual(self.load(), ("one", 2))

    def test_a_header_that_is_saved_during_the_build_is_not_taken_as_compiled(self):
        Path("after").write_text('cd "$TESTING"; sed -i s/one/two/ in*.hpp; : >after')
        self.assertEqual([self.load(), self.load(), self.load()], [("one", 1), ("two", 2), ("two", 2)])

    def test_the_compilers_words_are_passed_on(self):
        self.header.write_text('#define ABOUT "one"\n#warning mind this\n')
        with contextlib.redirect_stderr(io.StringIO()) as said:
            self.load()
        self.assertIn("warning: mind this", said.getvalue())
        Path("model.cpp").write_text("\nint main() { return tellers; }\n")
        with self.refused(r"model.cpp:2:21: error: .*'tellers'.*\n.*return tellers"):
            self.load()

    def test_pythons_that_load_at_once_compile_once(self):
        script = "import sojourn; print(sojourn.load('model.cpp').about)"
        pythons = [subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) for _ in range(3)]
        self.assertEqual([python.communicate(timeout=60)[0] for python in pythons], [b"one\n"] * 3)
        self.assertEqual(self.load(), ("one", 1))

    def test_the_cache_is_the_users_alone(self):
        self.assertEqual(cache.folder().stat().st_mode & 0o777, 0o700)
        with mock.patch("os.getuid", return_value=os.getuid() + 1), self.refused("not yours alone"):
            self.load()
        cache.folder().chmod(0o770)
        with self.refused("not yours alone"):
            self.load()

    def test_data_is_read_from_a_cache_with_an_awkward_path(self):
        self.assertEqual(sojourn.draw([4, 4]).tolist(), [4])
        results = sojourn.load("ssq").run(jobs=2, scenarios={"service": [1, [2]]})
        self.assertEqual(results.replications["service"].tolist(), [1, 2])

    def test_only_what_has_lain_unused_is_removed(self):
        files = [cache.store(bytes([days]), ".csv") for days in (0, 2, 31, 32)]
        for file in files:
            os.utime(file, (0, time.time() - cache.DAY * file.read_bytes()[0]))
        cache.store(bytes([32]), ".csv")
        cache.prune()
        self.assertEqual([file.exists() for file in files], [True, True, False, True])
        with mock.patch.object(cache, "MOST_BYTES", 0):
            cache.prune()
        self.assertEqual([file.exists() for file in files], [True, False, False, True])


if __name__ == "__main__":
    unittest.main()
