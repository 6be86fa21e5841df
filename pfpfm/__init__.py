"""Exact matching of sequencing reads against genomes with the PFP-FM index."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from pfpfm._base.errors import (
    BatchError,
    Error,
    IndexFileError,
    InputError,
    InputWarning,
    MemoryLimitError,
    OutputError,
    ParameterError,
)

__version__ = "0.3.0"
__all__ = [
    "BatchError",
    "Classification",
    "Error",
    "Hit",
    "Index",
    "IndexFileError",
    "InputError",
    "InputWarning",
    "MemoryLimitError",
    "OutputError",
    "ParameterError",
    "Placement",
    "Record",
    "Seed",
    "Summary",
    "classify_reads",
    "count_reads",
    "filter_reads",
    "index_reference",
    "inspect_index",
    "map_reads",
    "profile_reads",
    "remove_unfinished_files",
    "seed_reads",
    "tag_reads",
    "tune_parameters",
]

if TYPE_CHECKING:
    from pfpfm._index.index import Classification, Hit, Index, Placement, Record, Seed
    from pfpfm._jobs.classifying import classify_reads
    from pfpfm._jobs.counting import count_reads
    from pfpfm._jobs.filter.filtering import filter_reads
    from pfpfm._jobs.indexing import index_reference
    from pfpfm._jobs.inspecting import inspect_index
    from pfpfm._jobs.mapping import map_reads
    from pfpfm._jobs.profiling import profile_reads
    from pfpfm._jobs.seeding import seed_reads
    from pfpfm._jobs.tag.tagging import tag_reads
    from pfpfm._jobs.tune.tuning import tune_parameters
    from pfpfm._reports.summary import Summary
    from pfpfm._streams.output import remove_unfinished_files
else:
    # Each name is loaded on first use, so that a command pays only for its own job.
    _HOMES = {
        "Summary": "_reports.summary",
        "classify_reads": "_jobs.classifying",
        "count_reads": "_jobs.counting",
        "filter_reads": "_jobs.filter.filtering",
        "index_reference": "_jobs.indexing",
        "inspect_index": "_jobs.inspecting",
        "map_reads": "_jobs.mapping",
        "profile_reads": "_jobs.profiling",
        "remove_unfinished_files": "_streams.output",
        "seed_reads": "_jobs.seeding",
        "tag_reads": "_jobs.tag.tagging",
        "tune_parameters": "_jobs.tune.tuning",
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pfpfm' has no attribute {name!r}")
        return getattr(_import_module(f"pfpfm.{_HOMES.get(name, '_index.index')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
