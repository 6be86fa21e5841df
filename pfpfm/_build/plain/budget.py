"""How much memory a build needs, and how much of its limit is left for sorting."""

from dataclasses import dataclass

from pfpfm._build.ceilings import fixed_bytes, memory_refusal
from pfpfm._build.parameters import PHRASE_MAP_LOAD, filter_words
from pfpfm._build.plain.passes import ITEM, BucketSort

PREFERRED_PASSES = 20  # more passes save little memory, and each rescans the parse
LEAST_PASS_BYTES = 32 << 20
MOST_PASSES = 256


@dataclass
class Budget:
    """The sizes start as guesses for a reference without repeats; the build corrects them."""

    limit: int
    threads: int
    rows: int
    pieces: int
    record_bytes: int
    forward_only: bool
    entries: int
    phrases: int
    suffixes: int
    long_bases: int = 0

    def check(self, *, dictionary_is_known: bool) -> None:
        """Until the dictionary is known, refuse only what cannot fit however repetitive it is."""
        sure = self._common() + self._parse_peak()
        sorting = self._while_sorting() + ITEM.itemsize * self.suffixes // MOST_PASSES
        likely = max(sure, sorting, self._common() + self._tables_peak())
        self._require(likely if dictionary_is_known else sure, likely)

    def items_per_pass(self, sort: BucketSort, *, of_suffixes: bool) -> int:
        held = self._while_sorting() if of_suffixes else self._common() + 16 * self.entries
        # Ties among equal suffixes take a second scratch array.
        held += 2 * ITEM.itemsize * sort.scratch_items
        least = held + ITEM.itemsize * max(sort.largest_bucket, sort.item_count // MOST_PASSES)
        self._require(least, least)
        preferred = sort.item_count // (PREFERRED_PASSES if of_suffixes else 2) + sort.largest_bucket
        return min(
            max(preferred, LEAST_PASS_BYTES // ITEM.itemsize), (self.limit - held) // ITEM.itemsize
        )

    def _common(self) -> int:
        """The text, and the tables of pieces, separators and samples with their copies."""
        tables = self.record_bytes + 120 * self.pieces + self.long_bases // 2
        return fixed_bytes(self.threads) + self.rows // 4 + tables

    def _parse_peak(self) -> int:
        return 33 * self.entries + 14 * self.long_bases

    def _while_sorting(self) -> int:
        return self._common() + 26 * self.entries + 4 * self.long_bases + self.rows // 3

    def _tables_peak(self) -> int:
        phrase_map = int(self.phrases * 64 / 6 / PHRASE_MAP_LOAD)
        # A run for each repeated entry at the most, and one more for each repeated phrase.
        runs = min(24 * (self.entries - self.phrases), 8 * self.entries, 24 * self.phrases)
        kmer_filter = 0 if self.forward_only else 21 * filter_words(self.suffixes) // 2
        kmer_tables = self.rows // 8 + self.rows // 16 + self.rows // 32
        last = max(8 * self.entries, kmer_tables + kmer_filter)
        return self.rows // 3 + 5 * self.entries + phrase_map + runs + last

    def _require(self, needed: int, advice: int) -> None:
        if needed > self.limit:
            raise memory_refusal(advice, self.limit, "a larger p or a forward-only index needs less")
