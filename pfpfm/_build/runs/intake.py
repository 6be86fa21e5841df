"""Take the text from the packer as it is read, once it has shown itself to be a collection."""

from concurrent.futures import Future

from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._build import parameters
from pfpfm._build.packing import TextPacker, reverse_text
from pfpfm._build.parameters import Settings
from pfpfm._build.runs.needs import Needs
from pfpfm._build.runs.phrase_collector import PhraseCollector
from pfpfm._build.sections import empty_text
from pfpfm._build.workers import Workers
from pfpfm._core.view import IndexView

# Below so many bases for each new one, the runs layout does not halve the plain one.
LEAST_COPIES = 20


class Strand:
    """The phrases and the parse of one strand. The reverse one has its batches last to first."""

    def __init__(self, view: IndexView, *, is_reverse: bool) -> None:
        self.collector = PhraseCollector(view)
        self.batches: list[range] = []
        self.is_reverse = is_reverse
        self.entries = 0

    def parse(self, text: Array, bounds: Integers) -> None:
        if self.is_reverse:
            forward, text = text, empty_text(int(bounds[-1]))
            reverse_text(forward, text, int(bounds[-1]))
            bounds = bounds[-1] - bounds[::-1]
        first = self.collector.symbol_count
        self.collector.parse(text, bounds)
        self.batches.append(range(first, self.collector.symbol_count))
        self.entries += len(self.batches[-1])


class Intake:
    """Until `is_parsing`, the packer keeps the whole text and a survey looks at what repeats."""

    def __init__(
        self, settings: Settings, packer: TextPacker, workers: Workers, limit: int
    ) -> None:
        self._settings, self._packer, self._workers = settings, packer, workers
        view = IndexView(*parameters.parse_parameters(settings, 0, 0))
        self._survey = PhraseCollector(view)
        self._next_piece = 0
        self._pending: list[Future[None]] = []
        self.is_parsing = settings.layout == "runs"
        self.strands = [Strand(view, is_reverse=bool(i)) for i in range(settings.strands)]
        self.needs = Needs(limit, workers.threads)

    def take(self, at_end: bool) -> None:
        settings, packer = self._settings, self._packer
        while settings.layout != "plain":
            bounds = packer.whole_pieces(self._next_piece, settings.intake_bases, at_end)
            if not len(bounds):
                break
            start, end = int(bounds[0]), int(bounds[-1])
            text = empty_text(end - start)
            packer.copy_to(text, start, end, self.is_parsing)
            self._next_piece += len(bounds) - 1
            bounds -= start
            if self.is_parsing:
                self._parse(text, bounds)
            elif self._survey.survey(text, bounds, settings.least_collection, LEAST_COPIES):
                self.is_parsing, self._next_piece = True, 0
        if at_end and self.is_parsing:
            self._wait()
            packer.hold_nothing()

    def _parse(self, text: Array, bounds: Integers) -> None:
        self._wait()
        self._pending = [self._workers.begin(strand.parse, text, bounds) for strand in self.strands]
        if self._workers.threads == 1:
            self._wait()

    def _wait(self) -> None:
        for future in self._pending:
            future.result()
        collectors = [strand.collector for strand in self.strands]
        needs = self.needs
        needs.entries = sum(strand.entries for strand in self.strands)
        needs.pieces = len(self.strands) * self._next_piece
        needs.phrases = sum(collector.phrase_count for collector in collectors)
        needs.phrase_bases = sum(collector.phrase_bases for collector in collectors)
        if not needs.can_hold_parse(
            self._packer.nbytes, sum(each.dictionary_bytes for each in collectors)
        ):
            # The build will be refused. Reading on tells the user how much it takes.
            for collector in collectors:
                collector.forget_parse()

    def is_collection(self) -> bool:
        return self._packer.bases >= LEAST_COPIES * self.strands[0].collector.new_bases

    def give_back(self) -> None:
        """Return the text to the packer, for a reference that only began like a collection."""
        self.needs.require_whole_parse()
        forward = self.strands[0]
        self.strands.clear()
        self._workers.call(forward.collector.spell_out, self._packer)
