from pfpfm._core.contents import Parameters, Sections

PADDING_WORDS: int
ROWS_PER_BLOCK: int
BLOCKS_PER_SUPERBLOCK: int
SLOTS_PER_BUCKET: int
BASES_PER_UNIQUE_BIT: int
KMERS_PER_SAMPLED_KMER: int
SEPARATOR_SYMBOL: int
SAMPLE_DISTANCE_BITS: int

def use_simd() -> bool: ...

class IndexView:
    def __init__(self, parameters: Parameters, sections: Sections) -> None: ...
