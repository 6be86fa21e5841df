"""How much memory the runs layout takes to build, and how large it may be."""

from dataclasses import dataclass

from pfpfm._base.errors import InputError
from pfpfm._build.ceilings import MAX_SORTED_SYMBOLS, fixed_bytes, memory_refusal

MAX_PHRASES = 2**29  # a number and a base fit 32 bits
READING_BYTES = 96 << 20  # blocks of the reference, and batches of its pieces
ADVICE = "a forward-only index needs less, and so may another p"


@dataclass
class Needs:
    """The counts grow as the reference is read. Those of the runs are guesses until known."""

    limit: int
    threads: int
    entries: int = 0
    pieces: int = 0
    phrases: int = 0
    phrase_bases: int = 0
    record_bytes: int = 0
    parse_runs: int | None = None
    bwt_runs: int | None = None
    _has_dropped_parse: bool = False

    def can_hold_parse(self, text_bytes: int, collected_bytes: int) -> bool:
        self._check_sizes()
        reading = self._fixed() + READING_BYTES + text_bytes + 2 * collected_bytes
        if reading > self.limit:
            raise memory_refusal(max(reading, self._peak()), self.limit, ADVICE, "more than")
        self._has_dropped_parse |= reading + 4 * self.entries > self.limit
        return not self._has_dropped_parse

    def require_whole_parse(self) -> None:
        if self._has_dropped_parse:
            raise memory_refusal(self._peak() + READING_BYTES, self.limit, ADVICE)

    def check(self) -> None:
        """A guess alone refuses nothing: the runs may be fewer."""
        self.require_whole_parse()
        if self._peak(guessed_share=0) > self.limit:
            raise memory_refusal(self._peak(), self.limit, ADVICE)

    def _check_sizes(self) -> None:
        if self.entries > MAX_SORTED_SYMBOLS:
            raise InputError(f"the limit is {MAX_SORTED_SYMBOLS:,} phrases; choose a larger p")
        if self.phrase_bases + self.phrases > MAX_SORTED_SYMBOLS or self.phrases > MAX_PHRASES:
            raise InputError(
                f"the runs layout holds up to {MAX_SORTED_SYMBOLS:,} bases of distinct phrases, "
                "or about 800 Mbp of sequence that does not repeat; use the plain layout"
            )

    def _fixed(self) -> int:
        return fixed_bytes(self.threads) + self.record_bytes + 40 * self.pieces

    def _peak(self, guessed_share: float = 1) -> int:
        symbols = self.phrase_bases + self.phrases
        likely_runs = min(self.entries, 2 * self.phrases + self.pieces + self.entries // 40)
        parse_runs = self.parse_runs or int(guessed_share * likely_runs)
        bwt_runs = self.bwt_runs or int(guessed_share * (0.7 * symbols + 2 * parse_runs))
        dictionary = self.phrase_bases * 5 // 8 + 56 * self.phrases
        sorting_parse = max(8.5 * self.entries, 8 * self.entries + 28 * parse_runs)
        sampling = 4.3 * self.entries + 90 * parse_runs
        sorting_suffixes = 32 * parse_runs + max(9 * symbols, 8 * symbols + 8.5 * bwt_runs)
        writing = 32 * parse_runs + 10 * bwt_runs + 40 * self.phrases
        largest = max(sorting_parse, sampling, sorting_suffixes, writing)
        return int(self._fixed() + dictionary + largest)
