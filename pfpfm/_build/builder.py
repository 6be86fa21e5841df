"""Read a reference, choose its layout and build that."""

from collections.abc import Callable, Iterable

from pfpfm._base.errors import MemoryLimitError
from pfpfm._base.spans import ReferenceBlock
from pfpfm._build import parameters
from pfpfm._build.packing import TextPacker
from pfpfm._build.parameters import Settings
from pfpfm._build.plain.phases import PlainBuild
from pfpfm._build.records import read_records
from pfpfm._build.runs.intake import Intake
from pfpfm._build.runs.stages import RunsBuild
from pfpfm._build.runs.thinning import thinned
from pfpfm._build.workers import Progress, Workers
from pfpfm._core import view
from pfpfm._core.contents import Contents
from pfpfm._core.searches.indexed_reference import indexed_blocks


def build_index(
    blocks: Iterable[ReferenceBlock],
    source_name: str,
    settings: Settings,
    threads: int,
    max_memory: int,
    progress: Progress | None = None,
    add_groups: Callable[[Contents, Workers, int], Contents] = lambda contents, *_: contents,
) -> Contents:
    settings.check()
    workers = Workers(threads, progress)
    try:
        contents = _build(blocks, source_name, settings, workers, max_memory)
        contents = add_groups(contents, workers, max_memory)
        is_thinned = settings.compact and contents.parameters.layout == "runs"
        return thinned(contents, settings, workers) if is_thinned else contents
    except MemoryError as error:
        raise MemoryLimitError(
            f"{source_name}: out of memory; a build needs about 5 bytes for each base of a "
            "genome, half that with --compact, and under 1 for a collection of near-copies"
        ) from error
    finally:
        workers.close()


def _build(
    blocks: Iterable[ReferenceBlock], name: str, settings: Settings, workers: Workers, limit: int
) -> Contents:
    packer = TextPacker(view.use_simd())
    intake = Intake(settings, packer, workers, limit)
    records = read_records(blocks, name, packer, workers, intake.take)
    if intake.is_parsing and settings.layout == "auto" and not intake.is_collection():
        intake.give_back()
    elif intake.is_parsing:
        contents = RunsBuild(records, intake, settings, workers).run()
        if settings.layout == "runs" or _halves_plain(contents):
            return contents
        packer = TextPacker(view.use_simd())
        for block in indexed_blocks(contents):
            packer.add(block.bases, block.record_starts)
        del contents
    del intake
    return PlainBuild(records, packer, settings, workers, limit).run()


def _halves_plain(contents: Contents) -> bool:
    """Whether the index is at most half the size of the parts that a plain one surely has."""
    found, sections = contents.parameters, contents.sections
    shared = [name for name in sections if name.startswith(("record_", "piece_", "kmer_filter"))]
    plain: int = (
        found.rows // 3
        + found.bases // 4
        + contents.statistics["phrases"] * found.position_bits // 8
        + 8 * 4 ** parameters.table_k(Settings(), found.rows)
        + sum(sections[name].nbytes for name in shared)
        + 24 * contents.statistics["pieces"]
    )
    return 2 * sum(section.nbytes for section in sections.values()) <= plain
