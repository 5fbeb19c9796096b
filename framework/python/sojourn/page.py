"""Shows one of the program's pages in a notebook."""

import html
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sojourn.program import call


def shell() -> Any:
    """IPython's shell, if this runs in one."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def in_notebook() -> bool:
    return hasattr(shell(), "kernel")


def with_page(words: Sequence[str], has_model: bool) -> tuple[bytearray, str]:
    """The output of a command that has run before, and its page. Its warnings are not given twice."""
    with tempfile.TemporaryDirectory(prefix="sojourn-") as folder:
        page = Path(folder, "page.html")
        ending = call([*words, f"--report={page}"], has_model=has_model, quiet=True)
        ending.messages.warnings.clear()
        return ending.check(), page.read_text(encoding="utf-8")


def framed(page: str) -> str:
    """A frame keeps the page's styles and scripts apart from the notebook's."""
    # Or a link to one of its sections would lead to the notebook's own address.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    return (f'<div style="resize: vertical; overflow: hidden; height: 640px"><iframe title="sojourn report" '
            f'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 100%; border: 0" '
            f'srcdoc="{html.escape(page)}"></iframe></div>')
