"""The user's own folder of compiled models and of data for them to read.

An entry is named by a digest of all that it was made from, and appears whole, by a rename. So it never
changes, and any number of Pythons can share the folder.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from sojourn.errors import Error

DAY = 86400
MOST_BYTES = 2 << 30


def folder() -> Path:
    """Programs are run from here, so it is refused if anyone else can get in."""
    home = os.environ.get("XDG_CACHE_HOME", "")
    path = (Path(home) if os.path.isabs(home) else Path.home() / ".cache") / "sojourn"
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise Error(f"cannot make the cache {path}: {error.strerror}; set XDG_CACHE_HOME") from None
    status = path.stat()
    if status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise Error(f"the cache {path} is not yours alone; remove it, or set XDG_CACHE_HOME")
    return path


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def has(entry: Path) -> bool:
    """Also notes that the entry is still in use."""
    try:
        os.utime(entry)
    except FileNotFoundError:
        return False
    return True


@contextlib.contextmanager
def workplace() -> Iterator[Path]:
    """A scratch folder, from which an entry can be renamed into place."""
    with tempfile.TemporaryDirectory(prefix="draft-", dir=folder()) as path:
        yield Path(path)


def store(content: bytes, suffix: str) -> Path:
    """A file with this content. Its name outlasts the process, as a journal or the advice of a fit needs."""
    entry = folder() / (digest(content) + suffix)
    if not has(entry):
        with workplace() as place:
            with open(place / "file", "wb") as file:
                file.write(content)
            os.replace(file.name, entry)
        # Beside a small file, looking through the folder is slow, so only one in 256 does.
        if len(content) > 1 << 20 or entry.name.startswith("00"):
            prune()
    return entry


def prune() -> None:
    """Removes what has not been used for 30 days, or for one day once newer entries fill the limit."""
    entries = []
    for entry in folder().iterdir():
        with contextlib.suppress(FileNotFoundError):  # Another Python may be pruning too.
            size = sum(file.stat().st_size for file in (entry.iterdir() if entry.is_dir() else [entry]))
            entries.append((time.time() - entry.stat().st_mtime, size, entry))
    total = 0
    for age, size, entry in sorted(entries):
        total += size
        if age <= (DAY if total > MOST_BYTES else 30 * DAY):
            continue
        if entry.is_dir():
            shutil.rmtree(entry, ignore_errors=True)
        else:
            entry.unlink(missing_ok=True)
