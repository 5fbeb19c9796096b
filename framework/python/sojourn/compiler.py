"""Compiles a model's source against the installed library, unless the cache has it."""

import fcntl
import os
import re
import shlex
import shutil
import subprocess
import sys
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from sojourn import cache
from sojourn.errors import Error
from sojourn.program import installed

OBJECT = "model.o"
BRIDGE = Path(__file__).with_name("bridge.cpp")
SEARCH_PATHS = ("CPATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH")
# A program starts sooner without the libraries that it does not call.
LINKER_FLAGS = ["-Wl,--as-needed"] if sys.platform == "linux" else []


def run_tool(words: Sequence[str | Path], cwd: str | Path = ".", env: dict[str, str] | None = None) -> bytes:
    """Gives what it prints. Its errors and warnings are passed on as they are."""
    try:
        done = subprocess.run(words, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise Error(f"cannot start {words[0]}, which compiling a model needs: {error.strerror}") from None
    said = done.stderr.decode(errors="replace")
    if done.returncode != 0:
        raise Error(said.rstrip() or f"{words[0]} ended with status {done.returncode}")
    print(said, end="", file=sys.stderr)
    return done.stdout


def find_compiler() -> list[str]:
    """$CXX, or else a recent Clang, as the build of sojourn chooses."""
    if named := os.environ.get("CXX"):
        return shlex.split(named)
    for name in ["clang++", *(f"clang++-{version}" for version in range(19, 30))]:
        if (path := shutil.which(name)) and int(run_tool([path, "-dumpversion"]).split(b".")[0]) >= 19:
            return [path]
    raise Error("compiling a model needs Clang 19 or later; install it, or set CXX to its path")


def library_flags(which: str) -> list[str]:
    """The `--cflags` or `--libs` of the library that came with the sojourn program."""
    program = installed()
    prefix = program.parent.parent
    files = [*program.parent.glob("sojourn-uninstalled.pc"), *prefix.glob("lib*/pkgconfig/sojourn.pc"),
             *prefix.glob("lib/*/pkgconfig/sojourn.pc")]
    if not files:
        raise Error(f"{program} has no library beside it; install both with `cmake --install`")
    # pkg-config drops a path that has a quote in it, so it is not told where it is. And it escapes each byte
    # of a letter such as é by itself.
    folder = files[0].parent
    path = os.pathsep.join(filter(None, [".", os.environ.get("PKG_CONFIG_PATH")]))
    printed = run_tool(["pkg-config", which, "sojourn"], folder, {**os.environ, "PKG_CONFIG_PATH": path})
    words = (os.fsdecode(word.encode("latin-1")) for word in shlex.split(printed.decode("latin-1")))
    return [f"{word[:2]}{folder / word[2:]}" if word.startswith(("-I", "-L")) else word for word in words]


def prerequisites(rule: str) -> list[str]:
    """The files in the rule for make that a compiler writes."""
    words = re.findall(r"(?:\\[ #]|\S)+", rule.replace("\\\n", " "))[1:]
    return [re.sub(r"\\([ #])", r"\1", word).replace("$$", "$") for word in words]


@dataclass(frozen=True)
class Recipe:
    """All that a build depends on, but for the content of files."""

    source: Path
    options: tuple[str, ...]
    cwd: str
    compiler: tuple[str, ...]
    compile_flags: tuple[str, ...]
    link_flags: tuple[str, ...]
    surroundings: tuple[str, ...]

    @staticmethod
    def of(source: Path, options: Iterable[str] = ()) -> "Recipe":
        compiler, options = find_compiler(), tuple(options)
        surroundings = (os.fsdecode(run_tool([*compiler, "--version"])),
                        *(os.environ.get(name, "") for name in SEARCH_PATHS))
        return Recipe(source, options, os.getcwd() if options else "/", tuple(compiler),
                      tuple(library_flags("--cflags")), (*LINKER_FLAGS, *library_flags("--libs")),
                      surroundings)

    def build(self, program: str = "") -> Path:
        """The folder that has the source's object file, and its program under the name given."""
        key = cache.digest(repr(self).encode(errors="surrogateescape"))
        # This file lists what the last build read. Its lock makes a second Python wait for the first.
        with open(cache.folder() / f"{key}.reads", "a+b") as listing:
            fcntl.flock(listing, fcntl.LOCK_EX)
            os.utime(listing.fileno())
            listing.seek(0)
            if cache.has(entry := self._entry(key, os.fsdecode(listing.read()).splitlines())):
                return entry
            with cache.workplace() as place:
                started = place.stat().st_ctime_ns
                reads = self._make(place / "build", program)
                entry = self._entry(key, reads)
                # Of a file that was saved meanwhile, nobody knows which content the compiler saw.
                if any(Path(self.cwd, file).stat().st_ctime_ns > started for file in reads):
                    entry = entry.with_name(uuid.uuid4().hex)
                if not cache.has(entry):
                    os.rename(place / "build", entry)
            listing.truncate(0)
            listing.write(os.fsencode("\n".join(reads)))
        cache.prune()
        return entry

    def shared_object(self, built: Path) -> Path:
        """Links what `build` made with the bridge, for Python to load."""
        if self.build(self.source.stem) != built:
            raise Error(f"{self.source} or the library has changed since the model was loaded; load it again")
        bridge = Recipe(BRIDGE, (), "/", self.compiler, self.compile_flags, self.link_flags,
                        self.surroundings).build()
        linked = built / f"{bridge.name}.so"
        if not linked.exists():
            with cache.workplace() as place:
                # Calls within it stay within it, whatever else the process has loaded.
                self._link(["-shared", "-Wl,-Bsymbolic", built / OBJECT, bridge / OBJECT], place / "linked")
                os.replace(place / "linked", linked)
        return linked

    def _entry(self, key: str, reads: list[str]) -> Path:
        files = (Path(self.cwd, file) for file in reads)
        contents = [cache.digest(file.read_bytes()) if file.is_file() else "" for file in files]
        return cache.folder() / cache.digest(repr((key, reads, contents)).encode(errors="surrogateescape"))

    def _make(self, folder: Path, program: str) -> list[str]:
        """Gives the files that it read."""
        folder.mkdir()
        rule = folder.parent / "rule"
        for_compiler = [word for word in self.options if not word.startswith(("-l", "-L", "-Wl,"))
                        and not word.endswith((".a", ".o", ".so"))]
        run_tool([*self.compiler, "-O3", "-fPIC", "-fno-semantic-interposition", *self.compile_flags,
                  *for_compiler, "-MD", "-MT", "object", "-MF", rule,
                  "-c", self.source, "-o", folder / OBJECT], self.cwd)
        if program:
            self._link([folder / OBJECT], folder / program)
        words = [*self.options, *self.link_flags]
        archives = [f"{place[2:]}/lib{name[2:]}.a" for place in words if place.startswith("-L")
                    for name in words if name == "-lsojourn" or (name in self.options and name[:2] == "-l")]
        linked = [file for file in [*archives, *self.options] if Path(self.cwd, file).is_file()]
        return [*prerequisites(os.fsdecode(rule.read_bytes())), *linked]

    def _link(self, inputs: list[str | Path], output: Path) -> None:
        run_tool([*self.compiler, *inputs, *self.options, *self.link_flags, "-o", output], self.cwd)
