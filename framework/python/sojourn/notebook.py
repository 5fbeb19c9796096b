"""The cell magic `%%sojourn`."""

import keyword
import os
import re
import shlex
from typing import Any

from sojourn import cache
from sojourn.errors import Error
from sojourn.model import Model, load
from sojourn.page import shell

COMMENT_OR_TEXT = re.compile(r'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"')
MODEL_CLASS = re.compile(r"\b(?:struct|class)\s+(\w+)\s*(?:final\s*)?:\s*(?:public\s+)?(?:sojourn::)?Model\b")


def whole_source(name: str, cell: str) -> str:
    """The cell, with what it may leave out. The compiler counts its lines as the notebook does."""
    code = COMMENT_OR_TEXT.sub(" ", cell)
    source = f'#include <sojourn/sojourn.hpp>\nusing namespace sojourn;\n#line 2 "%%sojourn {name}"\n{cell}\n'
    if re.search(r"\bint\s+main\s*\(", code):
        return source
    classes = MODEL_CLASS.findall(code)
    if len(classes) != 1 or re.search(rf":\s*(public\s+)?{classes[0]}\s*{{", code):
        raise Error("the cell must have one class that derives from Model, or else a main function")
    return source + f"int main(int argc, char** argv) {{ return sojourn::main<{classes[0]}>(argc, argv); }}\n"


def define(line: str, cell: str) -> Model:
    name, *options = shlex.split(line) or [""]
    if not name.isidentifier() or keyword.iskeyword(name):
        raise Error("write %%sojourn NAME, with the name of the variable that is to hold the model")
    source = cache.store(whole_source(name, cell).encode(), ".cpp")
    return load(source, options=[f"-iquote{os.getcwd()}", *options])


def load_ipython_extension(ipython: Any) -> None:
    """For `%load_ext sojourn`. Importing the package in IPython does the same."""
    def sojourn(line: str, cell: str) -> None:
        """%%sojourn NAME [compiler options]: compiles the cell's model, and puts it in the variable NAME."""
        ipython.user_ns[shlex.split(line)[0]] = define(line, cell)

    ipython.register_magic_function(sojourn, "cell")
    # What went wrong is in the message, and the package's own frames would only bury it.
    setattr(Error, "_render_traceback_", lambda error: [f"sojourn.Error: {error}"])


def add_magic() -> None:
    if ipython := shell():
        load_ipython_extension(ipython)
