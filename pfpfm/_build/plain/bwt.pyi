from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._build.plain.long_phrases import LongPhrases
from pfpfm._build.plain.parse import Parse
from pfpfm._build.plain.suffixes import SuffixCollector

class BwtSorter(SuffixCollector):
    def __init__(
        self, parse: Parse, long_phrases: LongPhrases, prefix_bases: int, blocks: Array
    ) -> None: ...
    def write_terminator_rows(self) -> None: ...
    def finish(self, item_array: Array, bucket_bounds: Integers, first_row: int) -> Integers: ...
