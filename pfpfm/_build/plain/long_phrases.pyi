from pfpfm._base.pages import Allocator
from pfpfm._base.spans import Integers
from pfpfm._build.plain.parse import Parse

class LongPhrases:
    def __init__(
        self, parse: Parse, long_entries: Integers, long_bases: int, allocate: Allocator
    ) -> None: ...
