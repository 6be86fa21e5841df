"""Choose a code for the groups of the parse rows from a sample of them, and write all in it."""

from typing import NamedTuple

import numpy as np

from pfpfm._base.pages import Array, allocate
from pfpfm._build.ceilings import fixed_bytes, memory_refusal
from pfpfm._build.groups.row_coding import encode_rows, groups_at, pack_codes
from pfpfm._build.workers import Workers
from pfpfm._core.contents import Contents, Sections
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.searches.parts import row_positions
from pfpfm._core.view import IndexView

MOST_GROUPS = 1 << 14
LARGEST_SHARE = 2  # runs that would be larger than so many times the index are left out
RUNS_PER_BLOCK = 32  # at least; a look-up passes half a block's codes
LARGEST_BLOCK_SHIFT = 10
RUNS_PER_TOTAL = 64  # at least, for each group
SAMPLE_SLICES, SAMPLE_ROWS = 128, 4096
SLICE_SHIFT = 20
SLICE_BYTES_PER_ROW = 32


class _Code(NamedTuple):
    width: int
    meanings: Array  # rows of group and length
    longest: Array  # by group and length: the code that covers the most of it


def row_group_sections(contents: Contents, workers: Workers, max_memory: int) -> Sections:
    """Return the groups of the parse rows, or nothing where locating is the better way."""
    group_count = len(contents.sections["group_nodes"])
    if group_count > MOST_GROUPS:
        return {}
    rows = _ParseRows(contents)
    starts = range(0, rows.count, max(rows.count // SAMPLE_SLICES, SAMPLE_ROWS))
    sample = np.concatenate(workers.starmap(rows.groups, [(at, SAMPLE_ROWS) for at in starts]))
    rows_per_run = len(sample) / (np.count_nonzero(np.diff(sample)) + 1)
    block_shift = min(_shift_for(RUNS_PER_BLOCK * rows_per_run), LARGEST_BLOCK_SHIFT)
    bits, code = _shortest_code(sample, group_count, block_shift)
    index_bytes = sum(section.nbytes for section in contents.sections.values())
    tag_bytes = bits * rows.count // len(sample) // 8
    if tag_bytes > LARGEST_SHARE * index_bytes:
        return {}
    rows_per_run = min(rows_per_run, 2**block_shift / 8)
    total_shift = max(_shift_for(RUNS_PER_TOTAL * group_count * rows_per_run), block_shift)
    totals = (rows.count >> total_shift) * group_count
    # Until they are packed, a code takes 16 bits, a block 12 bytes and a total 20.
    working = tag_bytes * 16 // code.width + 12 * (rows.count >> block_shift) + 20 * totals
    slices = workers.threads * SLICE_BYTES_PER_ROW * min(rows.count, 1 << SLICE_SHIFT)
    needed = fixed_bytes(workers.threads) + index_bytes + tag_bytes + working + slices
    if needed > max_memory:
        raise memory_refusal(needed, max_memory, "its groups take the last of that")
    return _write_runs(rows, code, block_shift, total_shift, workers)


class _ParseRows:
    def __init__(self, contents: Contents) -> None:
        self._index = IndexView(contents.parameters, contents.sections)
        self._view = GroupView(self._index, contents.sections)
        strands = 1 if contents.parameters.forward_only else 2
        self._terminators = strands * contents.statistics["pieces"]
        self.count = self._terminators + contents.statistics["phrases"]

    def groups(self, first: int, most: int) -> Array:
        """No search ends at the rows of the terminators, so they pass for the first group's."""
        stop = min(first + most, self.count)
        start = min(max(first, self._terminators), stop)
        found = groups_at(self._view, row_positions(self._index, start, stop - start))
        return np.concatenate((np.zeros(start - first, np.uint16), found))


def _shift_for(rows: float) -> int:
    return int(rows - 1).bit_length()


def _shortest_code(sample: Array, group_count: int, block_shift: int) -> tuple[int, _Code]:
    """Return the best code, after the number of bits that the sample takes in it."""
    ranked = _useful_runs(sample, group_count, block_shift)
    least = max(_shift_for(group_count), 1)
    trials = []
    for width in range(least, min(least + 6, 16) + 1):
        meanings = ranked[: 1 << width]
        numbers = np.zeros((group_count, (1 << block_shift) + 1), np.uint16)
        meanings = meanings[np.lexsort(meanings.T[::-1])]
        numbers[meanings[:, 0], meanings[:, 1]] = np.arange(len(meanings))
        code = _Code(width, meanings, np.maximum.accumulate(numbers, axis=1, out=numbers))
        codes, _ = encode_rows(sample, code.meanings, code.longest, block_shift)
        trials.append((width * len(codes), code))
        trials = [min(trials, key=lambda trial: trial[0])]
    return trials[0]


def _useful_runs(sample: Array, group_count: int, block_shift: int) -> Array:
    """List groups with lengths: first the single rows, then by the codes that each would save."""
    opens = np.diff(sample, prepend=sample[:1]) != 0
    opens[:: 1 << block_shift] = True
    starts = np.flatnonzero(opens)
    groups, lengths = sample[starts].astype(np.int64), np.diff(starts, append=len(sample))
    # Powers of two can spell any length. Another length saves the joints between its powers.
    keys, savings = [], []
    joints = np.full(len(lengths), -1)
    for shift in range(block_shift + 1):
        joints += lengths >> shift & 1
        if shift:
            keys.append(groups << 16 | 1 << shift)
            savings.append(lengths >> shift)
    distinct, which = np.unique(
        np.concatenate([*keys, groups << 16 | lengths]), return_inverse=True
    )
    saved = np.bincount(which, np.concatenate([*savings, joints]))
    useful = distinct[np.argsort(-saved, kind="stable")[: np.count_nonzero(saved)]]
    ranked = np.concatenate((np.arange(group_count) << 16 | 1, useful))
    return np.column_stack((ranked >> 16, ranked & 0xFFFF)).astype(np.uint16)


def _write_runs(
    rows: _ParseRows, code: _Code, block_shift: int, total_shift: int, workers: Workers
) -> Sections:
    group_count = len(code.longest)

    def encode(first: int) -> tuple[Array, Array, Array]:
        groups = rows.groups(first, 1 << SLICE_SHIFT)
        stretches = np.arange(len(groups)) >> total_shift
        counts = np.bincount(
            stretches * group_count + groups, minlength=(stretches[-1] + 1) * group_count
        )
        codes, sizes = encode_rows(groups, code.meanings, code.longest, block_shift)
        return codes, sizes, counts.reshape(-1, group_count)

    firsts = range(0, rows.count, 1 << SLICE_SHIFT)
    totals = np.zeros(((rows.count >> total_shift) + 2, group_count), np.int64)
    coded, block_sizes = [], [np.zeros(1, np.uint32)]
    for step in range(0, len(firsts), 4 * workers.threads):
        workers.report("tagging groups", firsts[step], rows.count)
        some = firsts[step : step + 4 * workers.threads]
        results = workers.starmap(encode, [(first,) for first in some])
        for first, (codes, sizes, counts) in zip(some, results, strict=True):
            coded.append(codes)
            block_sizes.append(sizes)
            totals[(first >> total_shift) + 1 :][: len(counts)] += counts
    words = allocate(sum(map(len, coded)) * code.width // 64 + 2, np.uint64)
    packed = 0
    for codes in coded:
        pack_codes(codes, words, packed, code.width)
        packed += len(codes)
    return {
        "tag_shape": np.array([code.width, block_shift, total_shift], np.int64),
        "tag_meanings": code.meanings.ravel(),
        "tag_codes": words,
        "tag_blocks": np.concatenate(block_sizes).cumsum(dtype=np.uint32),
        "tag_totals": totals[:-1].cumsum(axis=0).astype(np.uint32).ravel(),
    }
