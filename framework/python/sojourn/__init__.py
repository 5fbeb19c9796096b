"""Drives sojourn's C++ models from Python, with pandas on both sides. docs/python.md is the manual.

    bank = sojourn.load("bank.cpp")
    bank.run(tellers=3, reps=20).metrics

The package simulates and estimates nothing: it starts a model's program, and reads what that writes.
It imports pandas only where a DataFrame is asked for.
"""

from sojourn.errors import Error, ResultWarning
from sojourn.fitting import Fit, draw, fit
from sojourn.model import Model, load
from sojourn.notebook import add_magic, load_ipython_extension
from sojourn.program import command
from sojourn.results import Best, Results

__version__ = "2.0.0"
__all__ = ["Best", "Error", "Fit", "Model", "ResultWarning", "Results", "command", "draw", "fit", "load",
           "load_ipython_extension"]

add_magic()
