"""Which files make up each sample, and where its outputs go."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from pfpfm._base.errors import InputError, ParameterError
from pfpfm._formats.folders import (
    READ_FORMATS,
    list_folder,
    sequence_files,
    warn_of_others,
    without_endings,
)

PLACEHOLDER = "{sample}"


class Sample(NamedTuple):
    name: str
    # The paths of the reads, then those of each kind of mate. Each list is read as one file.
    inputs: list[list[str]]

    def with_folders_listed(self) -> "Sample":
        return self._replace(inputs=[sequence_files(paths, READ_FORMATS) for paths in self.inputs])

    def fill_in(self, path: str) -> str:
        """Put the name into an output's path, where it must not lead to another folder."""
        if PLACEHOLDER not in path:
            return path
        name = re.sub(r"[/\\\0-\x1f]", "_", self.name)
        return path.replace(PLACEHOLDER, name if name.strip(".-") else "_" * len(name))


def single_sample(
    name: str | None, reads: Sequence[str], mates: Sequence[str], kinds_of_mate: int
) -> Sample:
    """Each kind of mate is given as one path, or as one for each path of the reads."""
    if mates and len(mates) not in (kinds_of_mate, kinds_of_mate * len(reads)):
        raise ParameterError(
            f"--mate is given {len(mates)} times; give it once, or once for each file of READS "
            "(filter takes more, with a --mate-output for each)"
        )
    step = len(mates) // kinds_of_mate or 1
    groups = [list(mates[first : first + step]) for first in range(0, len(mates), step)]
    name = name or ("stdin" if reads[0] == "-" else without_endings(reads[0]))
    return Sample(name, [list(reads), *groups])


def batch_samples(batch: str) -> list[Sample]:
    """Return the samples of a sheet, or the subfolders of a folder."""
    if batch == "-" or not os.path.isdir(batch):
        from pfpfm._formats.sample_sheet import read_sample_sheet

        return [Sample(*each) for each in read_sample_sheet(batch).items()]
    samples, others = [], []
    for name in list_folder(batch):
        path = os.path.join(batch, name)
        if os.path.isdir(path) and not name.startswith("."):
            samples.append(Sample(name, [[path]]))
        else:
            others.append(name)
    if not samples:
        raise InputError(f"{batch}: --batch takes each subfolder as a sample, and there is none")
    warn_of_others(batch, others, "no sample's folder")
    return samples
