"""Builds libvgm, and puts it inside the package. The rest is in pyproject.toml."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

ROOT = Path(__file__).resolve().parent


class WithLibrary(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildLibrary(build_ext):
    def initialize_options(self) -> None:
        super().initialize_options()
        self.built = Path()

    def run(self) -> None:
        # An earlier build may have been for the libraries of another environment.
        with tempfile.TemporaryDirectory() as fresh:
            self.build_in(Path(os.environ.get("VGM_BUILD") or fresh).resolve())

    def build_in(self, folder: Path) -> None:
        # The Python of a conda environment uses its libraries, even if it is not active.
        conda = {"CONDA_PREFIX": sys.base_prefix} if Path(sys.base_prefix, "conda-meta").is_dir() \
            else {}
        if subprocess.call(["sh", ROOT / "setup", "library", folder], env={**os.environ, **conda}):
            raise CompileError("libvgm could not be built; the lines above say why")
        name = "libvgm.dylib" if sys.platform == "darwin" else "libvgm.so"
        package = ROOT / "python" if self.inplace else Path(self.build_lib)
        self.built = package / "vgm" / "libvgm.so"
        self.built.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / ".libs" / name, self.built)

    def get_outputs(self) -> list[str]:
        return [str(self.built)]


def version() -> str:
    return str(re.findall(r"AC_INIT\(\[vgm\], \[(.*?)\]", (ROOT / "configure.ac").read_text())[0])


# ./setup uses build/, whose folder lib would be taken for the package's.
setup(version=version(), distclass=WithLibrary, cmdclass={"build_ext": BuildLibrary},
      options={"build": {"build_base": "build-python"}})
