"""How much memory a build needs, and how much of its limit is left for sorting."""

from dataclasses import dataclass, replace

from pfpfm._build.ceilings import COMPACT_ADVICE, fixed_bytes, memory_refusal
from pfpfm._build.parameters import PHRASE_MAP_LOAD, Settings, filter_words
from pfpfm._build.plain.passes import ITEM, BucketSort

PREFERRED_PASSES = 20  # more passes save little memory, and each rescans the parse
COMPACT_PASSES = 128  # whoever asks for a compact index is short of memory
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
    settings: Settings
    entries: int
    phrases: int
    suffixes: int
    long_bases: int = 0

    def check(self, *, dictionary_is_known: bool) -> None:
        """Until the dictionary is known, refuse only what cannot fit however repetitive it is."""
        likely = self._likely_peak()
        self._require(likely if dictionary_is_known else self._parse_peak(), likely)

    def items_per_pass(self, sort: BucketSort, *, of_suffixes: bool) -> int:
        held = self._while_sorting() if of_suffixes else self._common() + 16 * self.entries
        # Ties among equal suffixes take a second scratch array.
        held += 2 * ITEM.itemsize * sort.scratch_items
        least = held + ITEM.itemsize * max(sort.largest_bucket, sort.item_count // MOST_PASSES)
        self._require(least, least)
        passes = COMPACT_PASSES if self.settings.compact else PREFERRED_PASSES
        preferred = sort.item_count // (passes if of_suffixes else 2) + sort.largest_bucket
        return min(
            max(preferred, LEAST_PASS_BYTES // ITEM.itemsize), (self.limit - held) // ITEM.itemsize
        )

    def _likely_peak(self) -> int:
        sorting = self._while_sorting() + ITEM.itemsize * self.suffixes // MOST_PASSES
        return max(self._parse_peak(), sorting, self._tables_peak())

    def _common(self) -> int:
        """The text, and the tables of pieces, separators and samples with their copies."""
        tables = self.record_bytes + 120 * self.pieces + self.long_bases // 2
        return fixed_bytes(self.threads) + self.rows // 4 + tables

    def _parse_peak(self) -> int:
        return self._common() + 33 * self.entries + 14 * self.long_bases

    def _while_sorting(self) -> int:
        return self._common() + 26 * self.entries + 4 * self.long_bases + self.rows // 3

    def _tables_peak(self) -> int:
        phrase_map = int(self.phrases * 64 / 6 / PHRASE_MAP_LOAD)
        # A run for each repeated entry at the most, and one more for each repeated phrase.
        runs = min(24 * (self.entries - self.phrases), 8 * self.entries, 24 * self.phrases)
        kmer_filter = 0 if self.settings.forward_only else 21 * filter_words(self.suffixes) // 2
        kmer_tables = self.rows // 8 + self.rows // 16 + self.rows // 32
        if self.settings.compact:
            phrase_map, runs = 0, min(phrase_map + runs, self.rows // 16)
            kmer_tables = self.rows // 16
        last = max(8 * self.entries, kmer_tables + kmer_filter)
        return self._common() + self.rows // 3 + 5 * self.entries + phrase_map + runs + last

    def _require(self, needed: int, advice: int) -> None:
        if needed > self.limit:
            raise memory_refusal(advice, self.limit, self._way_out())

    def _way_out(self) -> str:
        settings = self.settings._replace(compact=True)
        share = self.settings.spacing / settings.spacing
        entries, phrases = int(self.entries * share), int(self.phrases * share)
        compact = replace(self, settings=settings, entries=entries, phrases=phrases)
        if not self.settings.compact and compact._likely_peak() <= self.limit:
            return COMPACT_ADVICE
        return "a larger p or a forward-only index needs less"
