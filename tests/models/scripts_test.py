"""Each bundled model is one file on the public interface, which holds all its processes."""
import json
import os
import re
import unittest
from pathlib import Path

from program import Run, bundled_models, command, ended

MODELS = Path(os.environ["SOJOURN_SOURCE"], "models")
# With these, each model has a use for all of its streams.
DRAWING = {"ssq-trace": "service=uniform(1,2)", "sis": "lag=uniform(0,1)", "sis-trace": "lag=uniform(0,1)",
           "sis-events": "amount=geometric(0.5)"}


class Scripts(unittest.TestCase):
    def test_each_includes_only_one_public_header(self):
        files = {path.stem.replace("_", "-") for path in MODELS.glob("*.hpp")}
        self.assertEqual(files, set(bundled_models()))
        for path in MODELS.glob("*.hpp"):
            with self.subTest(path.name):
                text = path.read_text(encoding="utf-8")
                header = "movement" if path.stem == "warehouse" else "textbook"
                self.assertEqual(re.findall("#include (.*)", text), [f"<sojourn/{header}.hpp>"])
                self.assertNotIn("detail::", text)

    def test_every_stream_is_drawn_from(self):
        for model in bundled_models():
            streams = Run(ended(f"{model} {DRAWING.get(model, '')} --engine lehmer")).scenario["streams"]
            for stream in streams:
                self.assertTrue(stream["draws"], f"{stream['name']} of {model}")

    def test_a_stream_that_a_model_lacks_is_refused(self):
        done = command("run msq jobs=5 --engine lehmer --stream jobs=0")
        self.assertEqual(done.returncode, 2)
        self.assertIn("jobs", done.stderr)

    def test_every_process_and_every_wait_is_in_the_models_own_file(self):
        """The timeline names the line at which each process was spawned, and each at which one waited."""
        for model in bundled_models():
            with self.subTest(model):
                done = command(f"run {model} until={1 if model == 'fan-in' else 300} --timeline -")
                events = [event.get("args", {}) for event in json.loads(done.stdout)["traceEvents"]]
                sources = {args["source"].split(":")[0] for args in events if "source" in args}
                self.assertEqual(sources, {model.replace("-", "_") + ".hpp"})

    def test_the_shared_pieces_never_wait_or_start_a_process(self):
        for path in MODELS.parent.glob("framework/sojourn/textbook/*"):
            code = re.sub("//.*", "", path.read_text(encoding="utf-8"))
            self.assertNotRegex(code, r"\bco_await\b|\bspawn\(", path.name)


if __name__ == "__main__":
    unittest.main()
