"""What an index consists of, in memory and on disk alike."""

from typing import NamedTuple

from pfpfm._base.pages import Array

Sections = dict[str, Array]


class Parameters(NamedTuple):
    """The numbers that the sections are read by. docs/file-format.md explains each."""

    w: int
    p: int
    forward_only: bool
    trigger_multiplier: int
    trigger_addend: int
    trigger_limit: int
    bases: int
    rows: int
    position_bits: int
    phrase_hash_mask: int
    table_k: int = 0
    filter_k: int = 0


class Contents(NamedTuple):
    parameters: Parameters
    statistics: dict[str, int]
    sections: Sections


def required_sections(parameters: Parameters) -> set[str]:
    ordered = {"piece_starts", "separator_rows", "sample_rows"}
    return {
        *("record_names", "record_name_bounds", "record_lengths"),
        *("text", "piece_records", "piece_offsets"),
        *("bwt_blocks", "bwt_superblocks", "kmer_table", "sample_positions"),
        *("phrase_map", "phrase_runs", "parse_positions", "row_offsets"),
        *(() if parameters.forward_only else ("kmer_filter", "unique_kmers")),
        *ordered,
        *(f"{name}_directory" for name in ordered),
    }
