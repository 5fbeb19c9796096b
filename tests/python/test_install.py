"""The three ways to install with pip. The index is not used, so pip builds with the setuptools at hand."""

import os
import shutil
import subprocess
import unittest
from pathlib import Path

import sojourn
from support import ROOT, Case, python

PIP = ["--no-index", "--no-build-isolation", "--no-deps", "--no-cache-dir", "--disable-pip-version-check"]


class Installing(Case):

    def test_from_a_checkout_a_wheel_and_a_git_url(self):
        # The library's sources come too, since their folder has the package's name.
        shutil.copytree(ROOT / "framework", "checkout/framework")
        for file in ("pyproject.toml", "setup.cfg", ".gitignore", "LICENSE", "docs/python.md"):
            Path("checkout", file).parent.mkdir(exist_ok=True)
            shutil.copy(ROOT / file, Path("checkout", file))
        git = ["git", "-C", "checkout", "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
            subprocess.run([*git, *words], check=True)
        python("-m", "pip", "wheel", *PIP, "./checkout")
        wheel, = Path().glob(f"sojourn-{sojourn.__version__}-py3-none-any.whl")
        files = {file.name for file in (ROOT / "framework/python/sojourn").glob("*.*")}
        script = "import sojourn; print(sojourn.__file__, sojourn.load('ssq').run(jobs=7, seed=5).seed)"
        url = f"git+{Path('checkout').absolute().as_uri()}"
        for target, source in enumerate(["./checkout", str(wheel), url]):
            with self.subTest(source):
                python("-m", "pip", "install", *PIP, f"--target={target}", source)
                self.assertEqual({file.name for file in Path(f"{target}/sojourn").glob("*.*")}, files)
                self.assertEqual(python("-c", script, env={**os.environ, "PYTHONPATH": str(target)}),
                                 f"{self.folder}/{target}/sojourn/__init__.py 5\n")
        self.assertEqual(subprocess.check_output([*git, "status", "--porcelain"]), b"")
        self.assertFalse(Path("checkout/build").exists())

        script = "import sojourn\ntry: sojourn.load('ssq')\nexcept sojourn.Error as error: print(error)"
        self.assertRegex(python("-c", script, env={"PYTHONPATH": "0", "HOME": ".", "PATH": "."}),
                         r"\Athe sojourn program was not found: .*cmake --install.*\n\Z")

    def test_the_package_has_the_programs_version(self):
        self.assertEqual(sojourn.command("--version").split()[1], sojourn.__version__)


if __name__ == "__main__":
    unittest.main()
