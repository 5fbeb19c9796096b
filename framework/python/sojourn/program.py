"""Finds the sojourn program, and runs it or a model's own: with no shell, and passing on what it says."""

import codecs
import contextlib
import fcntl
import os
import re
import selectors
import shutil
import signal
import subprocess
import sys
import tty
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sojourn.errors import Error, warn


def installed() -> Path:
    """The program that $SOJOURN names, or else the first that is found."""
    if named := os.environ.get("SOJOURN"):
        if found := shutil.which(named):
            return Path(found).resolve()
        raise Error(f"SOJOURN={named} is not a program; set it to the path of sojourn, or unset it")
    places = [None, Path(sys.prefix, "bin"), Path.home() / ".local" / "bin"]  # None is the PATH.
    if Path(__file__).parent.parent.match("framework/python"):  # A checkout has its own.
        places.insert(0, Path(__file__).parents[3] / "build")
    for place in places:
        if found := shutil.which("sojourn", path=place):
            return Path(found).resolve()
    raise Error("the sojourn program was not found: in a checkout, run `scripts/run --version && "
                "cmake --install build --prefix ~/.local`, or set SOJOURN to its path")


class Messages:
    """Takes a program's standard error as it comes. It keeps errors and warnings, and shows the rest."""

    PIECE = re.compile(r"\r(?P<bar>[^\r\n]*)\x1b\[K|(?P<line>.*)\n")

    def __init__(self, quiet: bool) -> None:
        self.errors: list[str] = []
        self.warnings: list[str] = []
        self._quiet = quiet
        self._rest = ""
        self._bar_width = 0

    def take(self, text: str) -> None:
        self._rest += text
        end = 0
        while piece := self.PIECE.match(self._rest, end):
            end = piece.end()
            if piece["line"] is None:
                self._draw(piece["bar"])
            elif piece["line"]:
                self._sort(piece["line"])
        self._rest = self._rest[end:]

    def _draw(self, bar: str) -> None:
        # A notebook knows the carriage return, but not the terminal's code that clears a line.
        print("\r" + bar.ljust(self._bar_width), end="" if bar else "\r", file=sys.stderr, flush=True)
        self._bar_width = len(bar)

    def _sort(self, line: str) -> None:
        if line.startswith("warning: "):
            self.warnings.append(line.removeprefix("warning: "))
        elif self.errors or line.startswith("error: "):
            self.errors.append(line.removeprefix("error: "))
        elif not self._quiet:
            print(line, file=sys.stderr)


@dataclass
class Ending:
    """How a program ended."""

    program: str
    messages: Messages
    output: bytearray = field(default_factory=bytearray)
    status: int = 0
    interrupt: KeyboardInterrupt | None = None

    def check(self, **attributes: object) -> bytearray:
        """Gives the output, or else raises the interrupt or an Error, which gets these attributes."""
        failure: BaseException | None = self.interrupt
        if not failure and self.status != 0:
            how = signal.strsignal(-self.status) if self.status < 0 else f"status {self.status}"
            failure = Error("\n".join(self.messages.errors) or f"{self.program} ended with: {how}")
        if failure:
            vars(failure).update(attributes, status=self.status)
            raise failure
        for text in self.messages.errors:  # The model's own, since the program did not fail.
            print("error:", text, file=sys.stderr)
        for text in self.messages.warnings:
            warn(text)
        return self.output


def as_text(take: Callable[[str], object]) -> Callable[[bytes], object]:
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    return lambda chunk: take(decoder.decode(chunk))


def drain(selector: selectors.BaseSelector) -> None:
    """Hands on what comes from each channel, until all are closed."""
    while selector.get_map():
        for key, _ in selector.select():
            try:
                chunk = os.read(key.fd, 1 << 20)
            except OSError:  # This is how a terminal says that its other end is closed.
                chunk = b""
            if chunk:
                key.data(chunk)
            else:
                selector.unregister(key.fd)


def call(words: Sequence[str], *, has_model: bool = False, progress: bool = False,
         quiet: bool = False) -> Ending:
    """Runs a program to its end. A model may print, so its results come through a pipe of their own."""
    ending = Ending(words[0], Messages(quiet))
    with contextlib.ExitStack() as ours:
        selector = ours.enter_context(selectors.DefaultSelector())
        with contextlib.ExitStack() as theirs:

            def channel(ends: tuple[int, int], take: Callable[[bytes], object]) -> int:
                ours.callback(os.close, ends[0])
                theirs.callback(os.close, ends[1])
                selector.register(ends[0], selectors.EVENT_READ, take)
                return ends[1]

            output = printed = channel(os.pipe(), ending.output.extend)
            with contextlib.suppress(AttributeError, OSError):  # A larger pipe is only quicker.
                fcntl.fcntl(output, fcntl.F_SETPIPE_SZ, 1 << 20)
            if has_model:
                words = [*words, f"--output=/dev/fd/{output}"]
                printed = channel(os.pipe(), as_text(lambda text: print(text, end="")))
            # The program draws its bar only on a terminal.
            errors = channel(os.openpty() if progress else os.pipe(), as_text(ending.messages.take))
            if progress:
                tty.setraw(errors)
            try:
                process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=printed, stderr=errors,
                                           pass_fds=[output])
            except (OSError, ValueError) as error:
                raise Error(f"cannot start {words[0]}: {error}") from None
        ours.enter_context(process)
        ours.callback(process.kill)  # It must not outlive a second Ctrl-C, or any other exception.
        try:
            drain(selector)
        except KeyboardInterrupt as interrupt:
            ending.interrupt = interrupt
            process.terminate()  # It then gives what it has finished, within a few seconds.
            drain(selector)
        ending.status = process.wait()
    ending.messages.take("\n")
    return ending


def command(*words: str) -> str:
    """What any other command of the sojourn program prints, as in `command("rng", "seeds")`."""
    return call([str(installed()), *words]).check().decode(errors="replace")
