"""Lets CMake compile the Python package's core. All else about the package stands in pyproject.toml."""
import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def project_version() -> str:
    version: str = re.findall(r"project\(roadcut VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
    return version


def pybind11_options() -> list[str]:
    """Names the pybind11 that pip has installed. Without one, CMake looks for the system's."""
    package = importlib.util.find_spec("pybind11")
    if package is None or package.origin is None:
        return []
    return [f"-Dpybind11_ROOT={Path(package.origin).parent}"]


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = Path(self.build_temp).resolve()
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", "-DROADCUT_BUILD_PROGRAM=OFF",
                        "-DROADCUT_BUILD_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}", *pybind11_options()],
                       check=True)
        subprocess.run(["cmake", "--build", folder, "--target", "roadcut_python", "--parallel", jobs], check=True)
        core = Path(self.get_ext_fullpath(extension.name))
        core.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(folder / "python/roadcut" / core.name), str(core))


setup(version=project_version(), ext_modules=[Extension("roadcut._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
