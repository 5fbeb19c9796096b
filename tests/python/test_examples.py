"""The code of docs/python.md, and the notebook."""

import contextlib
import io
import runpy
import unittest

import nbclient
import nbformat
import numpy as np
from scipy import stats

from sojourn import notebook
from support import EXAMPLES, Case


def run_example(name):
    with contextlib.chdir(EXAMPLES), contextlib.redirect_stdout(io.StringIO()):
        return runpy.run_path(name)


class Examples(Case):

    def test_the_tour(self):
        tour = run_example("tour.py")
        fitted, resampled, robot = tour["compared"].metrics["mean"]
        self.assertAlmostEqual(fitted / resampled, 1, delta=0.03)
        self.assertLess(robot, fitted)
        self.assertEqual(tour["staffing"].best.params, {"servers": 6})  # By Erlang C, 5 give 0.35; 6, 0.1.
        self.assertLess(tour["area"] / 100_000, 0.8 / (1 - 0.8))  # The fast machine alone is an M/M/1 queue.

    def test_the_sensitivities_are_those_of_pollaczek_and_khinchines_formula(self):
        example = run_example("sensitivity.py")
        exact = stats.sobol_indices(func=lambda x: x[1] + x[1]**2 / (2 * (x[0] - x[1])), n=2**14,
                                    dists=example["ranges"], rng=2)
        np.testing.assert_allclose(example["indices"].total_order, exact.total_order, atol=0.04)

    def test_the_notebook_shows_reports_and_a_chart_and_decides(self):
        book = nbformat.read(EXAMPLES / "clinic.ipynb", as_version=4)
        self.assertFalse(any(cell.get("outputs") for cell in book.cells))
        for code in ["clinic.env('desks.delay')",
                     "%%sojourn bad\nint x;\n#include \"absent.hpp\"\nint main() {}"]:
            book.cells.append(nbformat.v4.new_code_cell(code, metadata={"tags": ["raises-exception"]}))
        nbclient.execute(book, timeout=300)
        *outputs, no_point, no_header = [output for cell in book.cells for output in cell.get("outputs", [])]
        shown = [output.get("data", {}) for output in outputs]
        self.assertEqual(sum("<iframe" in data.get("text/html", "") for data in shown), 2)
        self.assertEqual(sum("image/png" in data for data in shown), 1)
        # The load is 2.7. By Erlang C and the service's variance, four desks give 1.7 minutes, and forms 5.
        self.assertRegex(outputs[-1]["text"], r"^Choose a fourth desk: .* to 1\.[3-9] minutes")
        self.assertIn("has no DecisionPoint", no_point["evalue"])
        self.assertRegex("".join(no_header["traceback"]), "^sojourn.Error: %%sojourn bad:3:10: .*absent.hpp")

    def test_a_cell_gets_a_main_only_if_it_is_plain_which_class_is_meant(self):
        one = "// struct Old : Model {};\nstruct Part : SubModel {};\n"
        one += "class A final : public sojourn::Model {};"
        self.assertIn("sojourn::main<A>", notebook.whole_source("a", one))
        for cell in ("", one + "struct B : Model {};", one + "struct B : A {};"):
            with self.refused("one class"):
                notebook.whole_source("a", cell)


if __name__ == "__main__":
    unittest.main()
