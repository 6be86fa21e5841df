"""What an index consists of, in memory and on disk alike."""

from typing import NamedTuple

from pfpfm._base.pages import Array

Sections = dict[str, Array]
# Of the runs layout, those that a compact index does without.
FULL_RUN_SECTIONS = {
    *("run_firsts", "run_lasts", "run_last_buckets", "phrase_later_keys", "phrase_run_skips")
}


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
    layout: str = "plain"
    bucket_shift: int = 0
    sample_shift: int = 0
    compact: bool = False


class Contents(NamedTuple):
    parameters: Parameters
    statistics: dict[str, int]
    sections: Sections


def required_sections(parameters: Parameters) -> set[str]:
    needed = {
        *("record_names", "record_name_bounds", "record_lengths"),
        *("piece_records", "piece_offsets"),
        *("kmer_table", "phrase_map", "phrase_runs", "row_offsets"),
    }
    if parameters.layout == "runs":
        ordered = {"piece_starts", "phrase_first_rows"}
        needed |= {
            *("run_nodes", "run_blocks", "run_superblocks", "separator_pieces", "piece_rows"),
            *("dictionary", "phrase_spellings", "phrase_keys"),
            *("trigger_phrases", "phrase_first_runs"),
        }
        needed |= {"row_marks", "row_mark_buckets"} if parameters.compact else FULL_RUN_SECTIONS
    else:
        ordered = {"piece_starts", "separator_rows", "sample_rows"}
        needed |= {"text", "bwt_blocks", "bwt_superblocks", "sample_positions", "parse_positions"}
    if not parameters.forward_only:
        needed |= {"kmer_filter", "unique_kmers"} if "text" in needed else {"kmer_filter"}
    return needed | ordered | {f"{name}_directory" for name in ordered}
