"""The phases of a build of the plain layout, in order. Each drops what later ones do not need."""

from functools import partial

import numpy as np

from pfpfm._base.errors import InputError
from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import Integers
from pfpfm._build import parameters
from pfpfm._build.ceilings import MAX_SORTED_SYMBOLS
from pfpfm._build.packing import TextPacker, copy_forward_half
from pfpfm._build.parameters import Settings
from pfpfm._build.plain import char_tables, frequent_table, kmer_tables, linking, phrase_tables
from pfpfm._build.plain.budget import Budget
from pfpfm._build.plain.bwt import BwtSorter
from pfpfm._build.plain.dictionary import PhraseSorter
from pfpfm._build.plain.long_phrases import LongPhrases
from pfpfm._build.plain.parse import Parse
from pfpfm._build.plain.parse_order import sort_parse
from pfpfm._build.plain.passes import BucketSort
from pfpfm._build.sections import empty_phrase_map, empty_text, kmer_table, ordered_sections
from pfpfm._build.workers import Workers
from pfpfm._core import view
from pfpfm._core.contents import Contents, Sections


class PlainBuild:
    def __init__(
        self,
        records: Sections,
        packer: TextPacker,
        settings: Settings,
        workers: Workers,
        max_memory: int,
    ) -> None:
        self.settings = settings
        self.workers = workers
        self.packer = packer
        self.sections = records
        pieces = len(self.sections["piece_records"])
        self.parameters, triggers = parameters.parse_parameters(settings, self.packer.bases, pieces)
        self.sections |= triggers
        self.statistics = {"pieces": pieces}
        self.strands = settings.strands
        rows = self.parameters.rows
        entries = rows * self.parameters.trigger_limit // 4**settings.w
        self.budget = Budget(
            max_memory,
            workers.threads,
            rows,
            self.strands * pieces,
            sum(section.nbytes for section in self.sections.values()),
            settings,
            entries=entries,
            phrases=entries * 3 // 4,
            suffixes=rows,
        )

    def view(self) -> view.IndexView:
        return view.IndexView(self.parameters, self.sections)

    def run(self) -> Contents:
        parse = self.parse_text()
        long_entries = self.sort_dictionary(parse)
        stretches = self.link_rows(parse)
        self.write_bwt(parse, long_entries)
        self.index_phrases(parse)
        del parse
        self.sample_positions(stretches)
        self.keep_forward_text()
        self.tabulate_kmers()
        if not self.settings.compact:
            self.list_frequent_kmers()
        if not self.settings.forward_only:
            self.filter_kmers()
        return Contents(self.parameters, self.statistics, self.sections)

    def parse_text(self) -> Parse:
        self.budget.check(dictionary_is_known=False)
        self.workers.report("parsing")
        bases, bounds = self.parameters.bases, self.sections["piece_starts"]
        self.sections |= ordered_sections("piece_starts", bounds, bases)
        self.sections["text"] = empty_text(self.strands * bases)
        self.workers.call(self.packer.move_to, self.sections["text"], self.strands == 2)
        if self.strands == 2:
            bounds = np.concatenate((bounds, 2 * bases - bounds[-2::-1]))
        parse = self.workers.call(Parse, self.view(), self.sections["text"], bounds)
        if parse.size > MAX_SORTED_SYMBOLS:
            raise InputError(f"the limit is {MAX_SORTED_SYMBOLS:,} phrases; choose a larger p")
        self.budget.entries = parse.size
        self.budget.check(dictionary_is_known=False)
        self.workers.call(parse.find_entries, allocate)
        self.statistics["phrases"] = parse.size - parse.piece_count
        return parse

    def sort_buckets(
        self, phase: str, job: PhraseSorter | BwtSorter, parse: Parse
    ) -> list[Integers]:
        self.workers.report(phase)
        sort = BucketSort(job, parse, self.workers)
        items = self.budget.items_per_pass(sort, of_suffixes=isinstance(job, BwtSorter))
        return sort.run(phase, self.settings.items_per_pass or items)

    def sort_dictionary(self, parse: Parse) -> Integers:
        """Number the phrases, and return the entries of the long ones."""
        sorter = PhraseSorter(parse, parameters.prefix_bases(self.settings, parse.size))
        self.sort_buckets("sorting phrases", sorter, parse)
        (phrases, suffixes, longest, long_bases), long_entries = self.workers.call(
            linking.survey_dictionary, parse, parameters.longest_short_phrase(self.settings)
        )
        if long_bases > MAX_SORTED_SYMBOLS:
            raise InputError(
                f"the limit is {MAX_SORTED_SYMBOLS:,} bases in long phrases; choose another w or p"
            )
        self.statistics |= {"distinct_phrases": phrases, "longest_phrase": longest}
        self.budget.phrases, self.budget.suffixes = phrases, suffixes
        self.budget.long_bases = long_bases
        self.budget.check(dictionary_is_known=True)
        return long_entries

    def link_rows(self, parse: Parse) -> Integers:
        """Give the parse its rows, and return the stretches of text that need samples."""
        self.workers.report("sorting the parse")
        suffix_array = self.workers.call(sort_parse, parse, allocate)
        inverse = allocate(parse.size, "u4")
        positions = allocate(parse.size * self.parameters.position_bits // 64 + 2, "u8")
        self.sections["parse_positions"] = positions
        parse.attach(
            next_rows=suffix_array, positions=positions, preceding=allocate(parse.size, "u1")
        )
        shares = self.workers.shares(parse.size, multiple=64)
        self.workers.starmap(partial(linking.describe_rows, parse, suffix_array, inverse), shares)
        link = partial(
            linking.link_rows,
            parse,
            inverse,
            longest_unsampled=parameters.longest_unsampled(self.settings),
        )
        return np.concatenate(self.workers.starmap(link, shares)).reshape(-1, 3)

    def write_bwt(self, parse: Parse, long_entries: Integers) -> None:
        long_phrases = self.workers.call(
            LongPhrases, parse, long_entries, self.budget.long_bases, allocate
        )
        block_count = self.parameters.rows // view.ROWS_PER_BLOCK + 1
        blocks = self.sections["bwt_blocks"] = allocate(8 * block_count, "u8")
        prefix_bases = parameters.prefix_bases(self.settings, self.budget.suffixes)
        sorter = BwtSorter(parse, long_phrases, prefix_bases, blocks)
        sorter.write_terminator_rows()
        separators = np.concatenate(self.sort_buckets("sorting suffixes", sorter, parse))
        parse.attach(entries=None, links=None, preceding=None)

        superblock_count = -(-block_count // view.BLOCKS_PER_SUPERBLOCK)
        self.sections["bwt_superblocks"] = allocate(4 * superblock_count, "i8")
        self.sections |= ordered_sections(
            "separator_rows", separators, block_count * view.ROWS_PER_BLOCK
        )
        self.workers.call(char_tables.count_bases, self.view(), len(separators))

    def index_phrases(self, parse: Parse) -> None:
        self.workers.report("indexing phrases")
        phrases, runs = self.workers.call(phrase_tables.measure_phrase_index, self.view(), parse)
        self.sections["phrase_map"] = empty_phrase_map(phrases)
        self.sections["phrase_runs"] = allocate(runs, "u8")
        self.sections["row_offsets"] = allocate(self.parameters.trigger_limit, "i8")
        self.workers.call(phrase_tables.fill_phrase_index, self.view(), parse)
        self.statistics["runs"] = runs

    def sample_positions(self, stretches: Integers) -> None:
        self.workers.report("sampling positions")
        sample = partial(
            char_tables.sample_stretches,
            self.view(),
            piece_count=self.budget.pieces,
            longest_unsampled=parameters.longest_unsampled(self.settings),
        )
        shares = [(stretches[first:stop],) for first, stop in self.workers.shares(len(stretches))]
        samples = np.concatenate(self.workers.starmap(sample, shares)).reshape(-1, 2)
        rows, positions = samples[samples[:, 0].argsort()].T.copy()
        char_tables.flag_samples(self.view(), rows)
        last = self.parameters.rows
        self.sections |= ordered_sections("sample_rows", np.append(rows, last), last)
        self.sections["sample_positions"] = positions.copy()
        self.statistics["samples"] = len(positions)

    def keep_forward_text(self) -> None:
        both_halves = self.sections["text"]
        self.sections["text"] = empty_text(self.parameters.bases)
        copy_forward_half(both_halves, self.sections["text"], self.parameters.bases)

    def tabulate_kmers(self) -> None:
        k = parameters.table_k(self.settings, self.parameters.rows)
        self.parameters = self.parameters._replace(table_k=k)
        self.sections["kmer_table"] = kmer_table(self.parameters, self.sections, self.workers)

    def list_frequent_kmers(self) -> None:
        entries = 1 << (self.parameters.rows // frequent_table.ROWS_PER_ENTRY).bit_length()
        self.sections["frequent_kmers"] = allocate(entries, "u8")
        least = self.settings.least_frequent
        fill = partial(frequent_table.fill_frequent_kmers, self.view(), least)
        self.workers.starmap(fill, self.workers.shares(4**self.parameters.table_k))

    def filter_kmers(self) -> None:
        k = parameters.filter_k(self.settings, self.budget.suffixes)
        self.parameters = self.parameters._replace(filter_k=k)
        words = parameters.filter_words(self.budget.suffixes)
        self.sections["kmer_filter"] = seen = allocate(words, "u8")
        self.sections["unique_kmers"] = self.sort_kmers(seen, k)
        if self.settings.compact:
            del seen, self.sections["kmer_filter"]
            self.sample_kmers()
        if k < kmer_tables.LONG_KMER_BASES:
            # About a quarter of a human genome's long k-mers take part.
            seen = allocate(4 * (words // 16), "u8")
            self.sections["unique_long_kmers"] = self.sort_kmers(seen, kmer_tables.LONG_KMER_BASES)

    def sample_kmers(self) -> None:
        """A compact index keeps this filter in place of the full one."""
        self.workers.report("sampling k-mers")
        words = parameters.filter_words(self.budget.suffixes, sampled=True)
        self.sections["kmer_filter"] = allocate(words, "u8")
        kmers = max(self.parameters.bases - self.parameters.filter_k + 1, 0)
        fill = partial(kmer_tables.fill_filter, self.view())
        self.workers.starmap(fill, self.workers.shares(kmers))

    def sort_kmers(self, seen: Array, k: int) -> Array:
        """Fill a filter with the text's k-mers, and return the bitmap of the unique ones."""
        kmers = max(self.parameters.bases - k + 1, 0)
        unique_bits = -(-kmers // view.BASES_PER_UNIQUE_BIT)
        unique = allocate(unique_bits // 8 + 16, "u1")
        repeats = allocate(len(seen) // kmer_tables.WORDS_PER_REPEAT_WORD, "u8")
        is_long = k > self.parameters.filter_k
        sorter = kmer_tables.KmerSorter(self.view(), seen, repeats, unique, is_long)
        shares = self.workers.shares(len(seen), kmer_tables.WORDS_PER_REPEAT_WORD, per_thread=1)
        phase, step = "filtering long k-mers" if is_long else "filtering k-mers", 1 << 25
        for start in range(0, kmers, step):
            self.workers.report(phase, start, kmers)
            end = min(start + step, kmers)
            self.workers.starmap(sorter.insert, [(start, end, *share) for share in shares])
        self.workers.starmap(sorter.mark_unique, self.workers.shares(unique_bits, multiple=8))
        self.workers.report(phase, kmers, kmers)
        return unique
