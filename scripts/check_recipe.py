"""Build the conda package, install it and run the smoke test there (`make test-recipe`).

conda-forge has every dependency but Bioconda's two, which are repackaged from their wheels. They
and pfpfm are left in a local channel.
"""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from release_recipe import fill

ROOT = Path(__file__).resolve().parent.parent
CONDA = ROOT / "build/environments/conda"
FOLDER = ROOT / "build/conda"
CHANNEL = FOLDER / "channel"
CHANNELS = ("--override-channels", "--channel", CHANNEL.as_uri(), "--channel", "conda-forge")
FROM_BIOCONDA = ("pysam", "pyfastx")
PYTHON = "3.12"


def run(*command: str | Path, folder: Path = FOLDER) -> None:
    # Without the checkout's commands on PATH, only the package's can pass a test.
    path = [each for each in os.get_exec_path() if each != str(Path(sys.executable).parent)]
    environment = os.environ | {"PATH": os.pathsep.join([str(CONDA / "bin"), *path])}
    with open(FOLDER / "log.txt", "a") as log:
        status = subprocess.call(command, cwd=folder, env=environment, stdout=log, stderr=log)
    if status:
        end = (FOLDER / "log.txt").read_text(errors="replace")[-10_000:]
        raise SystemExit(f"{end}\nFailed: {' '.join(map(str, command))}")


def repackage_wheel(name: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        packages = root / f"lib/python{PYTHON}/site-packages"
        wheel = "--no-deps", "--only-binary=:all:", f"--python-version={PYTHON}", "--no-compile"
        run(sys.executable, "-m", "pip", "install", *wheel, "--target", packages, name)
        [installed] = distributions(path=[str(packages)])
        files = [str(each.relative_to(root)) for each in root.rglob("*") if each.is_file()]
        record = {"name": name, "version": installed.version, "build": "wheel", "build_number": 0}
        record |= {"subdir": "linux-64", "depends": [f"python {PYTHON}.*"]}
        (root / "info").mkdir()
        (root / "info/index.json").write_text(json.dumps(record))
        (root / "info/files").write_text("\n".join(files))
        package = CHANNEL / f"linux-64/{name}-{installed.version}-wheel.tar.bz2"
        with tarfile.open(package, "w:bz2", compresslevel=1) as archive:
            for file in ("info/index.json", "info/files", *files):
                archive.add(root / file, file)


def main(sdist: Path) -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    (CHANNEL / "linux-64").mkdir(parents=True)
    for name in FROM_BIOCONDA:
        repackage_wheel(name)
    run(CONDA / "bin/python", "-m", "conda_index", CHANNEL)

    (FOLDER / "recipe").mkdir()
    (FOLDER / "recipe/meta.yaml").write_text(fill(sdist, sdist.as_uri(), home=""))
    variant = {"python": [f"{PYTHON}.* *_cpython"], "is_python_min": ["false"]}
    run(
        *(CONDA / "bin/conda-build", "recipe", *CHANNELS, "--no-anaconda-upload"),
        *("--variant-config-files", CONDA / "conda_build_config.yaml"),
        *("--variants", json.dumps(variant), "--croot", "work", "--output-folder", CHANNEL),
    )
    run(CONDA / "bin/conda", "create", "--yes", "--prefix", FOLDER / "clean", *CHANNELS, "pfpfm")
    with tempfile.TemporaryDirectory() as folder:
        run(FOLDER / "clean/bin/python", ROOT / "scripts/smoke_test.py", folder=Path(folder))
    [package] = CHANNEL.glob("linux-64/pfpfm-*")
    print(f"{package.name}: built, installed, and ran every command")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
