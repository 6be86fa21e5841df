"""The part of a docstring that all jobs on reads have in common."""

import inspect
from collections.abc import Callable, Collection
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

_ARGUMENTS = """
    reads: A file or folder of FASTQ, FASTA, SAM, BAM or CRAM, or several as one sample.
    index: An `Index`, its file, or a reference to index for this call.
    output: A path, whose ending picks format and compression; "-"; or a binary file."""
_OPTIONS = {
    "batch": "A sheet or folder of samples. `reads` is then None, and paths hold {sample}.",
    "recursive": "A folder stands for its subfolders too.",
    "mate": "The second reads of pairs: a file or folder, or one for each of `reads`.",
    "interleaved": "Mates alternate in `reads`.",
    "no_name_check": "Pair the reads by position alone.",
    "regions": "A BED file, whose intervals of the FASTA file `reads` are the queries.",
    "reference": "The FASTA file that decodes CRAM.",
    "no_verify": "Map the index's file without testing its checksums.",
    "summary": "A .json, .tsv or _mqc.json file for the totals.",
    "plot": "A .png, .svg or .pdf file for a picture of the results.",
    "sample": "The name in these two.",
    "threads": "By default the usable CPUs, up to 8.",
    "progress": "Is called with the name of a phase, the work done, and its total or 0.",
}
_OUTCOMES = """

Returns:
    A `Summary` of the totals.

Raises:
    InputError: A file cannot be read. After any error, no output file is left.
    OutputError: A file cannot be written.
    ParameterError: An argument is out of range, or does not suit another or the index.
    BatchError: Some samples of a batch failed. The others have their outputs.
"""


def with_shared_help(keywords: Collection[str]) -> Callable[[Function], Function]:
    """Complete a docstring that ends with the job's own arguments."""

    def complete(job: Function) -> Function:
        own = inspect.cleandoc(job.__doc__ or "").replace("Args:", "Args:" + _ARGUMENTS)
        options = (f"\n    {name}: {text}" for name, text in _OPTIONS.items() if name in keywords)
        job.__doc__ = "".join([own, *options, _OUTCOMES])
        return job

    return complete
