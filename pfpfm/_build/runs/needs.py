"""How much memory the runs layout takes to build, and how large it may be."""

from dataclasses import dataclass

from pfpfm._base.errors import InputError
from pfpfm._build.ceilings import MAX_SORTED_SYMBOLS, fixed_bytes, memory_refusal

MAX_PHRASES = 2**29  # a number and a base fit 32 bits
READING_BYTES = 96 << 20  # blocks of the reference, and batches of its pieces
ADVICE = "a forward-only index needs less, and so may --compact or another p"


@dataclass
class Needs:
    """The counts grow as the build goes on, and so are lower bounds."""

    limit: int
    threads: int
    entries: int = 0
    pieces: int = 0
    phrases: int = 0
    phrase_bases: int = 0
    record_bytes: int = 0
    parse_runs: int = 0
    bwt_runs: int = 0
    _reading: int = 0
    _has_dropped_parse: bool = False

    def can_hold_parse(self, text_bytes: int, collected_bytes: int) -> bool:
        self._check_sizes()
        held = text_bytes + 2 * collected_bytes
        self._reading = max(self._reading, self._fixed() + READING_BYTES + held + 4 * self.entries)
        if held > max(self.limit - self._fixed() - READING_BYTES, READING_BYTES):
            raise memory_refusal(self._likely_peak(), self.limit, ADVICE, "more than")
        self._has_dropped_parse |= self._reading > self.limit
        return not self._has_dropped_parse

    def require_whole_parse(self) -> None:
        if self._has_dropped_parse:
            raise memory_refusal(self._likely_peak(), self.limit, ADVICE)

    def check(self) -> None:
        """A guess alone refuses nothing: the runs may be fewer."""
        if self._has_dropped_parse or self._peak(self.parse_runs, self.bwt_runs) > self.limit:
            raise memory_refusal(self._likely_peak(), self.limit, ADVICE)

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

    def _likely_peak(self) -> int:
        parse_runs = self.parse_runs or min(
            self.entries, 2 * self.phrases + self.pieces + self.entries // 40
        )
        bwt_runs = max(self.bwt_runs, int(0.7 * self.phrase_bases) + 2 * parse_runs)
        return max(self._peak(parse_runs, bwt_runs), self._reading)

    def _peak(self, parse_runs: int, bwt_runs: int) -> int:
        symbols = self.phrase_bases + self.phrases
        dictionary = self.phrase_bases + 72 * self.phrases  # the k-mer filter included
        sorting_parse = 8 * self.entries + max(self.entries // 2, 32 * parse_runs)
        sampling = 4.3 * self.entries + 90 * parse_runs
        sorting_suffixes = 32 * parse_runs + max(9 * symbols, 8 * symbols + 10 * bwt_runs)
        writing = 32 * parse_runs + 10 * bwt_runs + 40 * self.phrases
        largest = max(sorting_parse, sampling, sorting_suffixes, writing)
        return int(self._fixed() + dictionary + largest)
