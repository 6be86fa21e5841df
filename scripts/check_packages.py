"""Install pfpfm each way a user can, and use it outside the checkout (`make test-packages`).

The sdist goes on the oldest Python found, with the lowest versions of the dependencies that
pyproject.toml allows; the last commit goes on the newest. Both then run the sdist's test suite.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import metadata
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).resolve().parent.parent
PROJECT = metadata("pfpfm")


class Installation(NamedTuple):
    name: str
    python: Path
    pip_arguments: list[str]
    runs_suite: bool


def run(*command: str | Path, folder: Path, environment: dict[str, str] | None = None) -> str:
    finished = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if finished.returncode:
        raise SystemExit(f"{finished.stdout[-20_000:]}\nFailed: {' '.join(map(str, command))}")
    return finished.stdout


def supported_pythons() -> list[Path]:
    """The interpreters on PATH and those of pyenv that can make a venv, oldest first."""
    folders = [Path(folder) for folder in os.get_exec_path()]
    if shutil.which("pyenv"):
        folders += Path(run("pyenv", "root", folder=ROOT).strip()).glob("versions/3.*/bin")
    supported = SpecifierSet(PROJECT["Requires-Python"])
    found = {sys.version_info.minor: Path(sys.executable).resolve()}
    for python in (path for folder in folders for path in folder.glob("python3.*")):
        minor = python.name.removeprefix("python3.")
        if minor.isdigit() and int(minor) not in found and f"3.{minor}" in supported:
            probe = subprocess.run([python, "-c", "import ensurepip"], capture_output=True)
            if probe.returncode == 0:
                found[int(minor)] = python
    return [found[minor] for minor in sorted(found)]


def lowest_versions() -> str:
    requirements = [Requirement(line) for line in PROJECT.get_all("Requires-Dist", [])]
    return "\n".join(
        f"{requirement.name}=={bound.version}"
        for requirement in requirements
        if requirement.marker is None or "extra" not in str(requirement.marker)
        for bound in requirement.specifier
        if bound.operator == ">="
    )


def check(installation: Installation, sdist: Path, scratch: Path) -> None:
    folder = scratch / installation.name
    python = folder / "bin/python"
    run(installation.python, "-m", "venv", folder, folder=scratch)
    run(python, "-m", "pip", "install", *installation.pip_arguments, folder=folder)
    run(python, ROOT / "scripts/smoke_test.py", folder=folder)
    outcome = "ran every command"
    if installation.runs_suite:
        # Without the sources beside them, the tests can only import what was installed.
        shutil.unpack_archive(sdist, folder)
        tree = folder / sdist.name.removesuffix(".tar.gz")
        for sources in ("pfpfm", "tools", "pfpfm.egg-info"):
            shutil.rmtree(tree / sources)
        extra = run(python, ROOT / "scripts/list_extra.py", "test", folder=folder).splitlines()
        run(python, "-m", "pip", "install", *installation.pip_arguments[1:], *extra, folder=folder)
        environment = {**os.environ, "PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}"}
        pytest = ("-m", "pytest", "-q", "--tb=short")
        report = run(python, *pytest, folder=tree, environment=environment)
        outcome += f"; {report.splitlines()[-1]}"
    version = run(python, "--version", folder=folder).strip()
    print(f"{installation.name} on {version}: {outcome}", flush=True)


def main(sdist: Path, wheel: Path) -> None:
    pythons = supported_pythons()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        constraints = scratch / "lowest.txt"
        # The lowest versions have no wheels for later Pythons.
        is_lowest = PROJECT["Requires-Python"].replace(">=", "python") == pythons[0].name
        constraints.write_text(lowest_versions() if is_lowest else "")
        installations = [
            Installation("sdist", pythons[0], [str(sdist), f"--constraint={constraints}"], True),
            Installation("git", pythons[-1], [f"git+{ROOT.as_uri()}"], True),
            Installation("wheel", Path(sys.executable), [str(wheel)], False),
        ]
        with ThreadPoolExecutor(2) as pool:
            checks = [pool.submit(check, each, sdist, scratch) for each in installations]
    if failures := [str(failure) for each in checks if (failure := each.exception())]:
        raise SystemExit("\n\n".join(failures))


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
