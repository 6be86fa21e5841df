"""Which files make up each sample, and where its outputs go."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from pfpfm._base.errors import InputError, ParameterError, warn
from pfpfm._formats.folders import READ_FORMATS, sequence_files, without_endings
from pfpfm._pipeline.mates import files_hold_mates

PLACEHOLDER = "{sample}"


class Sample(NamedTuple):
    name: str
    # The paths of the reads, then those of each kind of mate. Each list is read as one file.
    inputs: list[list[str]]
    is_paired_by_name: bool = False  # of its files, and not by the user

    def with_folders_listed(self, recursive: bool, is_alone: bool) -> "Sample":
        could_be_a_batch = is_alone and sum(map(len, self.inputs)) == 1
        advice = ", and --batch takes each as a sample" * could_be_a_batch
        inputs = [sequence_files(paths, READ_FORMATS, recursive, advice) for paths in self.inputs]
        return self._replace(inputs=inputs)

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
    if mates and len(reads) > 1:
        _refuse_expanded_mates(reads)
    if mates and len(mates) not in (kinds_of_mate, kinds_of_mate * len(reads)):
        raise ParameterError(
            f"--mate is given {len(mates)} times; give it once, or once for each file of READS "
            "(filter takes more, with a --mate-output for each)"
        )
    step = len(mates) // kinds_of_mate or 1
    groups = [list(mates[first : first + step]) for first in range(0, len(mates), step)]
    name = name or ("stdin" if reads[0] == "-" else without_endings(reads[0]))
    return Sample(name, [list(reads), *groups])


def _refuse_expanded_mates(reads: Sequence[str]) -> None:
    from pfpfm._pipeline.file_names import parse_file_name

    files: dict[tuple[str, str], str] = {}
    for path in filter(os.path.isfile, reads):
        name = parse_file_name(path)
        files[name.pair, name.read] = path
        first = files.get((name.pair, "1"))
        if name.read == "2" and first and files_hold_mates(first, path):
            raise ParameterError(
                f"{path} is among READS, but holds the mates of {first}; the shell expands a "
                "pattern with * after --mate into several files, of which only the first is "
                "taken as a mate, so repeat --mate for each file or give their folder to --batch"
            )


def batch_samples(
    batch: str, recursive: bool, interleaved: bool, check_names: bool
) -> list[Sample]:
    """Return the samples of a sheet or of a folder."""

    def are_mates(path: str, other: str, is_conventional: bool) -> bool:
        try:
            is_trusted = is_conventional and not check_names
            return not interleaved and (is_trusted or files_hold_mates(path, other))
        except InputError:
            return True  # so that their sample fails, and no other

    if is_folder := batch != "-" and os.path.isdir(batch):
        from pfpfm._pipeline.folder_samples import folder_samples

        found = folder_samples(batch, recursive, are_mates)
    else:
        from pfpfm._formats.tables.sample_sheet import read_sample_sheet

        found = read_sample_sheet(batch)
    samples = []
    for name, runs in found.items():
        pairs, singles = [run for run in runs if run[1:]], [run[0] for run in runs if not run[1:]]
        if pairs:
            samples.append(Sample(name, list(map(list, zip(*pairs, strict=True))), is_folder))
        if pairs and singles:
            # In one output, single reads would put the files of the mates out of step.
            own_name = name + "_single"
            while own_name in found:
                own_name += "_"
            warn(f"sample {name!r} has pairs and single reads; the latter are sample {own_name!r}")
            name = own_name
        if singles:
            samples.append(Sample(name, [singles]))
    return samples
