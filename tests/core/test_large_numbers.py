"""Rows, positions and counts that a small reference never reaches."""

import random

import genomes
import numpy as np
import oracle
import pytest
import sections

from pfpfm._base.pages import allocate
from pfpfm._build.sections import ordered_sections
from pfpfm._core import view
from pfpfm._search.searcher import METHODS

SUPERBLOCKS = 400
BLOCKS = SUPERBLOCKS * view.BLOCKS_PER_SUPERBLOCK
ROWS = BLOCKS * view.ROWS_PER_BLOCK
BASES = 5 << 30


def behind_zeros(count, array):
    """Pages that are never written take no memory."""
    longer = allocate(count + len(array), array.dtype)
    longer[count:] = array
    return longer


def moved_frequent_kmers(entries, rows):
    """In a table of the size that so many rows get."""
    moved = allocate(1 << (rows // 256).bit_length(), "u8")
    old_bits, bits = (41 - len(table).bit_length() for table in (entries, moved))
    for slot in np.flatnonzero(entries).tolist():
        count, row_and_rest = divmod(int(entries[slot]), 2**49)
        row, rest = divmod(row_and_rest, 2**old_bits)
        slot, rest = divmod(slot << old_bits | rest, 2**bits)
        moved[slot] = count << 49 | row + ROWS << bits | rest
    return moved


def moved_past_32_bits(index):
    """The same index behind five billion rows and bases that no search reaches."""
    parameters, _, old = index._searcher.contents
    superblocks = behind_zeros(4 * SUPERBLOCKS, old["bwt_superblocks"] + ROWS)
    # A search from nothing starts at row 0, whose empty block reads as 64 times A.
    superblocks[:4] = superblocks[-4:] + np.array([64, 0, 0, 0])
    rows, bases = parameters.rows + ROWS, parameters.bases + BASES
    positions = [position + BASES for position in sections.parse_positions(index)]
    new = {
        "bwt_blocks": behind_zeros(8 * BLOCKS, old["bwt_blocks"]),
        "bwt_superblocks": superblocks,
        "kmer_table": old["kmer_table"] + np.uint64(ROWS),
        "row_offsets": old["row_offsets"] + ROWS,
        "text": behind_zeros(BASES // 32, old["text"]),
        **{name: behind_zeros(BASES // 32, old[name]) for name in old if name.startswith("unique")},
        "frequent_kmers": moved_frequent_kmers(old["frequent_kmers"], rows),
        "parse_positions": sections.pack_positions(positions, 34),
        "sample_positions": old["sample_positions"] + BASES,
        "piece_records": behind_zeros(1, old["piece_records"]),
        "piece_offsets": behind_zeros(1, old["piece_offsets"]),
        **ordered_sections("piece_starts", np.append(0, old["piece_starts"] + BASES), bases),
        **ordered_sections("sample_rows", old["sample_rows"] + ROWS, rows),
        **ordered_sections("separator_rows", old["separator_rows"] + ROWS, rows + 192),
    }
    return sections.altered(index, new, rows=rows, bases=bases, position_bits=34)


def check(index, records, reads):
    for method in METHODS:
        for read in reads:
            assert index.locate(read, method=method) == oracle.locate(records, read)
            assert index.count(read, method=method) == oracle.count(records, read)
            assert index.seeds(read, 15, method=method) == oracle.seeds(records, read, 15)


@pytest.mark.parametrize("seed", range(6))
def test_rows_and_positions_beyond_32_bits(seed):
    assert min(ROWS, BASES) > 2**32
    rng, records, index = genomes.case(seed, w=4, p=8, compact=False)
    check(moved_past_32_bits(index), records, [genomes.query(rng, records) for _ in range(20)])


def test_kmers_too_frequent_for_the_table():
    rng, records, index = genomes.case(1)
    full = np.full_like(index._searcher.contents.sections["kmer_table"], 0xFFFFFF << 40)
    reads = [genomes.query(rng, records) for _ in range(20)]
    check(sections.altered(index, {"kmer_table": full}), records, reads)


def test_several_superblocks_with_default_settings():
    rng = random.Random(1)
    letters = np.random.default_rng(1).choice(np.frombuffer(b"ACGT", np.uint8), 700_000)
    unit = letters.tobytes().decode()
    records = [(f"copy{i}", unit[i * 1000 :]) for i in range(10)]
    index = genomes.build(records, threads=2)
    assert len(index._searcher.contents.sections["bwt_superblocks"]) == 8
    for start in [rng.randrange(12_000) for _ in range(20)]:
        pattern = unit[start : start + rng.choice([40, 200])]
        expected = [(f"copy{i}", "+", start - i * 1000) for i in range(min(start // 1000 + 1, 10))]
        for method in METHODS:
            assert index.locate(pattern, method=method) == expected
