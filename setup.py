"""Compile every Cython module under pfpfm/. The metadata is in pyproject.toml."""

import copy
import multiprocessing
import os
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

HEADERS = Path("pfpfm/_core/basics")
# Holds Cython's memoryview code once. Otherwise each module compiles a copy larger than itself.
SHARED_MODULE = "pfpfm._cython_runtime"
# These are compiled a second time, into pfpfm._core.avx2.
TWINNED = {
    *("anchors", "packed_reads", "count", "matcher", "seeds"),
    *("parts", "group_counts", "group_sets", "group_view"),
    *("contest", "group_texts", "cover_scores", "likelihoods", "char_row_groups"),
    *("tracing", "excerpts"),
    *("bwt", "suffixes"),
}
TWIN_FLAGS = ["-mavx2", "-mbmi", "-mbmi2", "-mlzcnt", "-mpopcnt"]
SANITIZES = bool(os.environ.get("PFPFM_SANITIZE"))

if SANITIZES:
    LINK_FLAGS = ["-fsanitize=address,undefined"]
    COMPILE_FLAGS = [*LINK_FLAGS, "-fno-sanitize-recover=all", "-O1", "-g1"]
else:
    LINK_FLAGS = []
    COMPILE_FLAGS = ["-O3", "-g1"]


def twin_of(extension):
    """The C file is copied, since an object file is named after its source."""
    (source,) = extension.sources
    twin = copy.copy(extension)
    twin.name = f"pfpfm._core.avx2.{Path(source).stem}"
    twin.sources = [shutil.copy2(source, source.removesuffix(".c") + "_avx2.c")]
    twin.extra_compile_args = [*COMPILE_FLAGS, *TWIN_FLAGS]
    return twin


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(HEADERS)],
        depends=[str(header) for header in HEADERS.glob("*.h")],
        extra_compile_args=COMPILE_FLAGS,
        extra_link_args=LINK_FLAGS,
    )
    for source in sorted(Path("pfpfm").rglob("*.pyx"))
]
extensions.append(Extension(SHARED_MODULE, sources=[], extra_compile_args=["-g0"]))
extensions = cythonize(
    extensions,
    build_dir="build/cython",
    # A worker that is not forked would run this file again.
    nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
    shared_utility_qualified_name=SHARED_MODULE,
    compiler_directives={
        "language_level": 3,
        "boundscheck": False,
        "wraparound": False,
        "initializedcheck": False,
        "cdivision": True,
        "auto_pickle": False,
        "binding": False,
    },
)
# The sanitizers run the portable build, which a machine with AVX2 would not test otherwise.
if sysconfig.get_platform().endswith("x86_64") and not SANITIZES:
    extensions += [twin_of(each) for each in extensions if each.name.split(".")[-1] in TWINNED]

setup(
    packages=[*find_packages(include=["pfpfm", "pfpfm.*"]), "pfpfm_tools"],
    package_dir={"pfpfm_tools": "tools"},
    package_data={"": ["py.typed", "*.pyi"]},
    include_package_data=False,
    options={"build_ext": {"parallel": os.cpu_count()}},
    ext_modules=extensions,
)
