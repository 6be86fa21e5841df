"""The stages of a build of the runs layout, in order. Each drops what later ones do not need."""

from functools import partial
from itertools import pairwise

import numpy as np

from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import Integers
from pfpfm._build import parameters
from pfpfm._build.parameters import Settings
from pfpfm._build.runs import book_tables, numbering, parse_scans
from pfpfm._build.runs.block_writer import BlockWriter, bucket_shift
from pfpfm._build.runs.bwt_runs import SortedSuffixes
from pfpfm._build.runs.contexts import insert_contexts
from pfpfm._build.runs.intake import Intake
from pfpfm._build.runs.last_rows import sample_last_rows
from pfpfm._build.sections import empty_phrase_map, kmer_table, ordered_sections
from pfpfm._build.suffix_array import sort_suffixes
from pfpfm._build.workers import Workers
from pfpfm._core import view
from pfpfm._core.contents import Contents, Sections


class RunsBuild:
    """The parse's symbols are the pieces, as terminators, and after them the phrases."""

    def __init__(self, records: Sections, intake: Intake, settings: Settings, workers: Workers):
        self.settings, self.workers, self.intake = settings, workers, intake
        bases, pieces = int(records["piece_starts"][-1]), len(records["piece_records"])
        plain, triggers = parameters.parse_parameters(settings, bases, pieces)
        self.parameters = plain._replace(layout="runs")
        self.sections = records | ordered_sections("piece_starts", records["piece_starts"], bases)
        self.sections |= triggers
        self.statistics = {"pieces": pieces}
        self.terminators = settings.strands * pieces
        self.needs = intake.needs
        self.needs.record_bytes = sum(section.nbytes for section in self.sections.values())

    def view(self) -> view.IndexView:
        return view.IndexView(self.parameters, self.sections)

    def run(self) -> Contents:
        self.needs.check()
        preceding = self.index_parse(self.number_phrases())
        bwt_runs = self.sort_suffixes(*preceding)
        del preceding
        self.write_blocks(bwt_runs)
        self.index_phrases()
        k = parameters.table_k(self.settings, 8 * self.statistics["bwt_runs"])
        self.parameters = self.parameters._replace(table_k=k)
        self.sections["kmer_table"] = kmer_table(self.parameters, self.sections, self.workers)
        return Contents(self.parameters, self.statistics, self.sections)

    def number_phrases(self) -> Array:
        """Make the dictionary, and return the parse of both strands."""
        self.workers.report("sorting phrases")
        strands, sections = self.intake.strands, self.sections
        collections = [strand.collector.take_spellings(allocate) for strand in strands]
        sections["dictionary"], sections["phrase_spellings"] = self.workers.call(
            numbering.sort_dictionary, collections, self.needs.phrases, allocate
        )
        parse = allocate(self.needs.entries, "u4")
        filled = piece = 0
        for strand, collection in zip(strands, collections, strict=True):
            for batch in strand.batches[:: -1 if strand.is_reverse else 1]:
                target = parse[filled : filled + len(batch)]
                piece = strand.collector.number_symbols(
                    batch.start, collection, target, piece, self.terminators
                )
                filled += len(batch)
            strand.collector.forget_parse()

        self.phrase_count = len(sections["phrase_spellings"])
        lengths, self.advances = np.zeros((2, self.terminators + self.phrase_count), np.uint32)
        phrases = slice(self.terminators, None)
        numbering.measure_phrases(self.view(), lengths[phrases], self.advances[phrases])
        self.ends_a_piece = lengths == self.advances
        self.needs.phrases, self.needs.phrase_bases = self.phrase_count, int(lengths.sum())
        self.statistics |= {
            "phrases": len(parse) - self.terminators,
            "distinct_phrases": self.phrase_count,
            "longest_phrase": int(lengths.max()),
        }
        return parse

    def index_parse(self, parse: Array) -> tuple[Integers, Array]:
        """Find and sample the parse's runs. Return the bases before its rows, as runs."""
        bounds, firsts, lasts = self.find_runs(parse)
        symbols = parse[firsts]
        # In this order the runs are those of the rows one phrase earlier, and these ascend.
        order = symbols.argsort(kind="stable")[self.terminators :]
        self.write_runs(bounds, symbols, order)
        book_tables.guess_predecessors(self.view(), self.phrase_count, bounds, symbols)
        firsts, lasts = firsts[order], lasts[order]
        del order
        self.sample_runs(parse, firsts, lasts)
        if not self.settings.forward_only:
            firsts.sort()
            self.filter_kmers(parse, firsts)
        bases = np.full(len(self.advances), view.SEPARATOR_SYMBOL, np.uint8)
        book_tables.final_bases(self.view(), bases[self.terminators :])
        preceding = bases[symbols]
        changes = np.flatnonzero(np.diff(preceding, prepend=np.uint8(view.SEPARATOR_SYMBOL + 1)))
        return np.append(bounds[changes], len(parse)), preceding[changes]

    def find_runs(self, parse: Array) -> tuple[Integers, Array, Array]:
        """The bounds of the runs of the parse's BWT, and the entries at both ends of each."""
        self.workers.report("sorting the parse")
        suffixes = self.workers.call(sort_suffixes, parse, len(self.advances), allocate)
        find = partial(parse_scans.find_run_starts, parse, suffixes, self.ends_a_piece)
        bounds = np.concatenate(
            [*self.workers.starmap(find, self.workers.shares(len(parse))), [len(parse)]]
        )
        self.statistics["runs"] = self.needs.parse_runs = len(bounds) - 1 - self.terminators
        self.needs.check()
        ends = suffixes[bounds[:-1]], suffixes[bounds[1:] - 1]
        for entries in ends:
            entries[entries == 0] = len(parse)
            entries -= 1
        return bounds, *ends

    def write_runs(self, bounds: Integers, symbols: Array, order: Integers) -> None:
        sections, terminators = self.sections, self.terminators
        runs = allocate(2 * (len(order) + 1), "u4").reshape(-1, 2)
        runs[:-1, 0] = bounds[order]
        runs[0, 1], runs[1:, 1] = terminators, np.diff(bounds).astype(np.uint32)[order]
        np.cumsum(runs[:, 1], out=runs[:, 1])
        sections["phrase_runs"] = runs.ravel().view("u8")
        sections["phrase_run_skips"] = runs[: -1 : book_tables.RUNS_PER_SKIP, 0].copy()
        first_runs = symbols[order].searchsorted(
            np.arange(terminators, len(self.advances) + 1, dtype=np.uint32)
        )
        sections["phrase_first_runs"] = first_runs.astype(np.uint32)
        first_rows = runs[first_runs, 1].astype(np.int64)
        sections |= ordered_sections("phrase_first_rows", first_rows, int(bounds[-1]))

        after_terminator = np.flatnonzero(symbols < terminators)
        pieces = sections["separator_pieces"] = (symbols[after_terminator] + 1) % terminators
        piece_rows = np.zeros(terminators, np.uint32)
        piece_rows[pieces] = bounds[after_terminator]
        sections["piece_rows"] = piece_rows[: self.statistics["pieces"]].copy()

    def sample_runs(self, parse: Array, firsts: Array, lasts: Array) -> None:
        self.workers.report("sampling positions")
        first_positions, last_positions = self.workers.starmap(
            partial(parse_scans.entry_positions, parse, self.advances), [(firsts,), (lasts,)]
        )
        self.sections["run_firsts"] = parse_scans.pack_fields(
            first_positions, self.parameters.position_bits, allocate
        )
        length = self.settings.strands * self.parameters.bases
        shift, sections = sample_last_rows(first_positions, last_positions, length)
        self.parameters = self.parameters._replace(sample_shift=shift)
        self.sections |= sections

    def filter_kmers(self, parse: Array, entries: Array) -> None:
        self.workers.report("filtering k-mers")
        suffixes = int(self.advances.sum())
        k = parameters.filter_k(self.settings, suffixes)
        self.parameters = self.parameters._replace(filter_k=k)
        words = parameters.filter_words(suffixes, sampled=self.settings.compact)
        self.sections["kmer_filter"] = allocate(words, "u8")
        self.workers.call(
            insert_contexts, self.view(), parse, self.advances, entries, self.terminators
        )

    def sort_suffixes(self, preceding_starts: Integers, preceding: Array) -> list[Integers]:
        """Return the BWT's runs, in stretches that do not depend on the threads."""
        self.workers.report("sorting suffixes")
        size = self.needs.phrase_bases + self.phrase_count
        arguments = self.phrase_count, size, preceding_starts, preceding, allocate
        suffixes = self.workers.call(SortedSuffixes, self.view(), *arguments)
        stretches = [suffixes.terminator_runs()]
        shares = list(pairwise([*range(0, size, self.settings.items_per_pass or 1 << 19), size]))
        at_once = 4 * self.workers.threads
        for first in range(0, len(shares), at_once):
            stretches += self.workers.starmap(suffixes.runs, shares[first : first + at_once])
            self.needs.bwt_runs = sum(map(len, stretches))
            self.needs.check()
            self.workers.report("sorting suffixes", first, len(shares))
        return stretches

    def write_blocks(self, stretches: list[Integers]) -> None:
        rows, kept = self.parameters.rows, [each for each in stretches if len(each)]
        stretches.clear()
        joins = sum(int(left[-1] ^ right[0]) & 7 == 0 for left, right in pairwise(kept))
        runs = self.statistics["bwt_runs"] = sum(map(len, kept)) - joins
        shift = self.settings.bucket_shift or bucket_shift(rows, runs >> self.settings.compact)
        writer = BlockWriter(rows, runs, shift, allocate)
        while kept:
            writer.add(kept.pop(0))
        names = "run_nodes", "run_blocks", "run_superblocks"
        self.sections |= zip(names, writer.finish(), strict=True)
        self.parameters = self.parameters._replace(bucket_shift=shift)

    def index_phrases(self) -> None:
        self.workers.report("indexing phrases")
        slots = self.parameters.trigger_limit
        self.sections |= {
            "phrase_map": empty_phrase_map(int(np.count_nonzero(~self.ends_a_piece))),
            "phrase_keys": allocate(self.phrase_count, "u8"),
            "phrase_later_keys": allocate(self.phrase_count, "u8"),
            "trigger_phrases": allocate(2 * slots, "u4"),
            "row_offsets": allocate(slots, "i8"),
        }
        self.workers.call(book_tables.index_phrases, self.view(), self.phrase_count)
