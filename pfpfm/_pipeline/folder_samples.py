"""Sort the read files in and below a folder into the samples of a batch."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pfpfm._base.errors import InputError, warn
from pfpfm._formats.folders import (
    NO_SEQUENCES,
    READ_FORMATS,
    SUBFOLDER,
    list_files,
    warn_of_others,
    without_endings,
)
from pfpfm._pipeline.file_names import parse_file_name

# Given two files and whether their names follow a convention, tells whether they hold mates.
AreMates = Callable[[str, str, bool], bool]
Runs = list[tuple[str, ...]]  # each a file, or the two files of a pair


class _Found(NamedTuple):
    folder: str
    name: str | None  # as its files have it, or None if it is just its folder
    runs: Runs


def folder_samples(batch: str, recursive: bool, are_mates: AreMates) -> dict[str, Runs]:
    """A folder is a sample, unless the names of its files show that it holds several."""
    top = list_files(batch, READ_FORMATS, False)
    folders = dict(_sample_folders(top.folders, recursive, {os.path.realpath(batch)}))
    found = [each for item in folders.items() for each in _in_subfolder(*item, are_mates)]
    loose = [path for path in top.files if not found or parse_file_name(path).is_conventional]
    found += (_Found(batch, *each) for each in _by_name(loose, are_mates).items())
    if not found:
        raise InputError(f"{batch}: neither this folder nor its subfolders hold read files")
    warn_of_others(batch, top.others, NO_SEQUENCES)
    others = [path for path in top.files if path not in loose]
    warn_of_others(batch, others, "the samples are its subfolders")

    found = _with_lanes_joined(found)
    # Once folders and samples are not one to one, the files' names are the better ones.
    is_one_to_one = sorted(each.folder for each in found) == sorted(filter(folders.get, folders))
    goes_by_files = not is_one_to_one
    for folder in (folder for folder, files in folders.items() if not files):
        if goes_by_files:
            warn_of_others(batch, [folder], "a folder without read files")
        else:
            warn(f"{folder}: this folder holds no read files, so its sample has no reads")
            found.append(_Found(folder, None, [(os.devnull,)]))
    order = {folder: place for place, folder in enumerate([*folders, batch])}
    return _named(sorted(found, key=lambda each: order[each.folder]), batch, goes_by_files)


def _sample_folders(
    folders: list[str], recursive: bool, entered: set[str]
) -> Iterator[tuple[str, list[str]]]:
    """Look below a folder that has no read files of its own, such as a project's."""
    for folder in folders:
        listing = list_files(folder, READ_FORMATS, recursive)
        if not listing.files and os.path.realpath(folder) not in entered:
            entered.add(os.path.realpath(folder))
            below = list(_sample_folders(listing.folders, recursive, entered))
            if any(files for _, files in below):
                yield from below
                continue
        if listing.files:
            warn_of_others(folder, listing.folders, SUBFOLDER)
            warn_of_others(folder, listing.others, NO_SEQUENCES)
        yield folder, listing.files


def _in_subfolder(folder: str, files: list[str], are_mates: AreMates) -> Iterator[_Found]:
    samples = _by_name(files, are_mates)
    runs = [run for each in samples.values() for run in each]
    if all(parse_file_name(run[0]).is_conventional for run in runs):
        yield from (_Found(folder, *each) for each in samples.items())
    else:
        order = {path: place for place, path in enumerate(files)}
        yield _Found(folder, None, sorted(runs, key=lambda run: order[run[0]]))


def _by_name(files: list[str], are_mates: AreMates) -> dict[str, Runs]:
    names = {path: parse_file_name(path) for path in files}
    seconds = {
        (os.path.dirname(path), name.pair): path for path, name in names.items() if name.read == "2"
    }
    pairs = {}
    for path, name in names.items():
        mate = seconds.pop((os.path.dirname(path), name.pair), None) if name.read == "1" else None
        if mate and are_mates(path, mate, name.is_conventional):
            pairs[path] = mate
        elif mate and name.is_conventional:
            warn(f"{path} and {mate} are read as single reads, since their reads' names differ")
    samples: dict[str, Runs] = defaultdict(list)
    taken, indexes = set(pairs.values()), []
    for path, name in names.items():
        if name.read.startswith("I"):
            indexes.append(path)
        elif path in pairs:
            samples[name.sample].append((path, pairs[path]))
        elif path not in taken:
            samples[name.sample if name.is_conventional else without_endings(path)].append((path,))
    if indexes:
        warn_of_others(os.path.dirname(indexes[0]), indexes, "index reads are not searched")
    return samples


def _with_lanes_joined(found: list[_Found]) -> list[_Found]:
    """BaseSpace gives each lane of a sample a folder. Equal file names are other runs."""
    joined: list[_Found] = []
    earlier: dict[str | None, _Found] = {}
    for each in found:
        first = earlier.setdefault(each.name, each)
        files = [os.path.basename(run[0]) for run in first.runs + each.runs]
        are_lanes = len(set(files)) == len(files) and all("_L00" in file for file in files)
        if each.name and are_lanes:
            first.runs.extend(each.runs)
        else:
            joined.append(each)
    return joined


def _named(found: list[_Found], batch: str, goes_by_files: bool) -> dict[str, Runs]:
    """Samples that would share a name bear their folder's path too."""
    names = [(goes_by_files and each.name) or os.path.basename(each.folder) for each in found]
    uses, samples = Counter(names), {}
    for name, each in zip(names, found, strict=True):
        path = os.path.relpath(each.folder, batch)
        if uses[name] > 1:
            name = f"{path}/{name}" if goes_by_files and each.name else path
        samples[name] = each.runs
    return samples
