"""The commands use public names alone, and each layer imports only from those below it."""

import re
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pfpfm_tools
import pytest
from sequence_files import ROOT

import pfpfm

LAYERS = "_base _streams _formats _core _build _search _index _pipeline _reports _jobs".split()  # noqa: SIM905
SOURCES = (".py", ".pyx", ".pxd", ".pxi", ".pyi")
# Wherever they are installed, since the suite also runs without the sources beside it.
PACKAGE, COMMANDS = Path(pfpfm.__file__).parent, Path(pfpfm_tools.__file__).parent


def sources(folder):
    paths = [path for path in sorted(folder.rglob("*")) if path.suffix in SOURCES]
    assert paths, folder
    return paths


def names_used(path):
    """What follows `pfpfm.` or `from pfpfm import`, in an import, a string or an expression."""
    text = path.read_text()
    names = re.findall(r"(?<![\w/.-])pfpfm\.(\w+)", text)
    names += re.findall(r"from \.\.+(\w+)", text)
    for listed in re.findall(r"from pfpfm c?import (\([^)]*\)|.*)", text):
        names += re.findall(r"\w+", listed)
    return set(names)


def test_every_module_lies_in_a_layer():
    places = {path.relative_to(PACKAGE).parts[0] for path in sources(PACKAGE)}
    assert places == {*LAYERS, "__init__.py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_downwards(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    for path in sources(PACKAGE / layer):
        assert not names_used(path) & set(above), path
        # These would lead round the order.
        assert not re.search(
            r"(?m)^\s*(import pfpfm$|from pfpfm import (?!__version__$)|.*pfpfm_tools)",
            path.read_text(),
        ), path


def test_the_commands_use_public_names():
    paths = sources(COMMANDS)
    used = set().union(*map(names_used, paths))
    assert "filter_reads" in used
    assert used <= {*pfpfm.__all__, "__version__"}
    for path in paths:
        private = re.findall(r"\b(?!self\b|argparse\b|os\b)\w+\._[a-z]\w*", path.read_text())
        assert not private, path


def test_no_two_modules_share_a_name():
    modules = {path.with_suffix("") for path in sources(PACKAGE) if path.stem != "__init__"}
    assert [name for name, n in Counter(each.name for each in modules).items() if n > 1] == []


def test_no_modules_import_one_another_in_a_circle():
    """Imports inside functions count. Those that only a type checker makes do not."""
    graph = {}
    for path in (each for each in sources(PACKAGE) if each.suffix in (".py", ".pyx")):
        text = re.sub(r"(?m)^if TYPE_CHECKING:\n( .*\n|\n)*", "", path.read_text())
        imported = graph[".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)] = set()
        for module, names in re.findall(r"from (pfpfm\.\S+) import (\([^)]*\)|.*)", text):
            imported |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("pfpfm._base.errors") < order.index("pfpfm._jobs.driver")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a checkout")
def test_ruff_reads_every_python_file():
    def lines(*command):
        return subprocess.run(
            command, cwd=ROOT, capture_output=True, text=True, check=True
        ).stdout.splitlines()

    read = set(map(Path, lines(sys.executable, "-m", "ruff", "check", "--show-files", ".")))
    tracked = {ROOT.resolve() / name for name in lines("git", "ls-files", "*.py", "*.pyi")}
    assert len(tracked) > 100
    assert {path for path in tracked - read if path.exists()} == set()
