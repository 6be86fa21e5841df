"""Blocks that are read or inflated ahead give the same records, and the same faults."""

import bz2
import errno
import gzip
import itertools
import os
import random
import threading

import pytest
from gzip_files import END_MARKER, FASTQ, bgzip, block, blocks, flipped, member
from sequence_files import fastq, sample_reads, wrap

from pfpfm import InputError
from pfpfm._formats.fastx.early_scan import EarlyScan
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._pipeline.file_chain import FileChain
from pfpfm._streams import gunzip
from pfpfm._streams.source import Source

FORMS = {
    "plain": bytes,
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "bgzip": lambda text: bgzip(text, 150),
    "bgzip around gzip": lambda text: (
        bgzip(text[:2000], 99) + member(text[2000:3000]) + bgzip(text[3000:], 300)
    ),
}


def random_records(rng):
    lengths = [rng.choice([0, 5, 20, 20, 20, 30, 30, 900]) for _ in range(rng.randint(1, 200))]
    return [
        f"@r{number}\n{''.join(rng.choices('ACGT', k=length))}\n+\n{'I' * length}\n".encode()
        for number, length in enumerate(lengths)
    ]


def read_with_prefetching(path, rng):
    with Source(path) as source:
        reads, records = ReadFile(source), []
        for chunk in reads.chunks():
            taken = rng.randint(0, len(chunk.records)) if rng.random() < 0.3 else len(chunk.records)
            reads.put_back(chunk, taken)
            records += [bytes(chunk.text[r["start"] : r["end"]]) for r in chunk.records[:taken]]
            if rng.random() < 0.7:
                reads.prefetch(threads=rng.choice([2, 5]))
        return records


@pytest.fixture
def small_blocks(monkeypatch):
    """Make small files take the paths of large ones. Gives the threads that inflated runs."""
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 2000)
    monkeypatch.setattr(gunzip, "STORED_BLOCK_BYTES", 3000)
    monkeypatch.setattr(gunzip, "_MAX_BGZF_BYTES", 600)
    inflating, inflate = [], gunzip._inflate_blocks

    def noted(*arguments):
        inflating.append(threading.get_ident())
        inflate(*arguments)

    monkeypatch.setattr(gunzip, "_inflate_blocks", noted)
    return inflating


@pytest.mark.parametrize("form", FORMS)
def test_any_order_of_fetching_and_taking(form, write, monkeypatch, small_blocks):
    rng = random.Random(3)
    for _ in range(30):
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", rng.randint(50, 3000))
        monkeypatch.setattr(
            "pfpfm._formats.reads.read_file.CHUNK_RECORDS", rng.choice([2, 1000, 1000])
        )
        expected = random_records(rng)
        assert read_with_prefetching(write(FORMS[form](b"".join(expected))), rng) == expected
    assert bool(small_blocks) == form.startswith("bgzip")


@pytest.mark.parametrize("fault", ["short", "shrunk", "I/O error"])
def test_a_read_that_falls_short_or_fails(fault, write, monkeypatch, small_blocks):
    rng, preadv = random.Random(3), os.preadv

    def unreliable(descriptor, buffers, offset):
        if fault == "I/O error":
            raise OSError(errno.EIO, fault)
        return preadv(descriptor, [buffers[0][:700]], offset) if fault == "short" else 0

    monkeypatch.setattr(os, "preadv", unreliable)
    path = write(FASTQ * 3)
    if fault == "short":
        assert b"".join(read_with_prefetching(path, rng)) == FASTQ * 3
    else:
        with pytest.raises(InputError, match="shrank" if fault == "shrunk" else fault):
            read_with_prefetching(path, rng)


def test_standard_input_starts_where_its_file_stands(write, monkeypatch, small_blocks):
    rng = random.Random(4)
    expected = random_records(rng) * 5
    with open(write(b"skip me\n" + b"".join(expected)), "rb", buffering=0) as file:
        file.readline()
        descriptor = os.dup(file.fileno())
    monkeypatch.setattr(os, "dup", lambda _: descriptor)
    assert read_with_prefetching("-", rng) == expected


def test_every_damaged_or_cut_byte_of_a_block(write, small_blocks):
    """zlib says which changes are harmless: those to the time, the system and BGZF's own size."""
    rng, text = random.Random(5), FASTQ * 2
    stored = [*blocks(text), END_MARKER]
    # Far enough in to lie beyond the bytes that tell the format.
    start, end = itertools.islice(itertools.accumulate(map(len, stored)), 45, 47)
    whole, refused = b"".join(stored), 0
    for position in range(start, end):
        damaged = flipped(whole, position, 1 << position % 8)
        try:
            gzip.decompress(damaged)
        except Exception:
            refused += 1
            with pytest.raises(InputError, match=r"damaged|truncated"):
                read_with_prefetching(write(damaged, "damaged"), rng)
        else:
            assert b"".join(read_with_prefetching(write(damaged, "harmless"), rng)) == text
        for cut in (whole[: position + 1][: end - 1], whole[:position] + whole[position + 1 :]):
            with pytest.raises(InputError, match="truncated"):
                read_with_prefetching(write(cut, "cut"), rng)
    assert small_blocks and refused > end - start - 20


def test_blocks_that_misstate_their_sizes(write, small_blocks):
    rng, text = random.Random(6), FASTQ * 2
    stored = [*blocks(text), END_MARKER]
    two_as_one = (len(stored[45] + stored[46]) - 1).to_bytes(2, "little")
    stored[45] = stored[45][:16] + two_as_one + stored[45][18:]
    with pytest.raises(InputError, match="do not add up"):
        for _ in range(20):  # until the block falls into a run
            assert b"".join(read_with_prefetching(write(b"".join(stored)), rng)) == text


def test_workers_share_the_inflating(run, write, lambda_index, small_blocks, tmp_path):
    text, kept = FASTQ * 20, tmp_path / "kept.fq"
    options = lambda_index, "-q", "-t", 4, "-o", kept
    assert run("filter", write(text), *options).status == 0
    expected = kept.read_bytes()
    assert run("filter", write(bgzip(text)), *options).status == 0
    assert kept.read_bytes() == expected
    assert len(set(small_blocks)) > 1

    kept.unlink()
    stored = blocks(text)
    stored[300] = flipped(stored[300], 40)
    run("filter", write(b"".join(stored) + block(b"")), *options).refused("damaged")
    assert not kept.exists()


def chain_of(paths, opened):
    def open_file(path):
        opened.append(ReadFile(Source(path)))
        return opened[-1]

    return FileChain(list(map(str, paths)), open_file)


def test_later_gzip_files_are_inflated_ahead_within_a_bound(write, small_blocks):
    rng, opened = random.Random(7), []
    texts = [b"".join(random_records(rng)) for _ in range(12)]
    chain = chain_of([write(gzip.compress(text)) for text in texts], opened)
    found, most_ahead = b"", 0
    while chunk := chain.next_chunk():
        found += chunk.text[chunk.records[0]["start"] : chunk.records[-1]["end"]]
        chain.prefetch(threads=2)
        later = opened[opened.index(chain.current) + 1 :]
        most_ahead = max(most_ahead, sum(file.bytes_ahead for file in later))
        assert len(later) <= 4
    chain.close()
    assert found == b"".join(texts)
    assert 24 * 2000 <= most_ahead < 25 * 2000
    assert len(opened) == 12 and all(file.source.closed for file in opened)


@pytest.mark.parametrize("position", [0, -5], ids=["at its start", "further in"])
@pytest.mark.filterwarnings("ignore:.*starts with the same read")
def test_the_fault_of_a_later_file_waits_for_its_turn(write, small_blocks, position):
    whole = gzip.compress(FASTQ * 2)
    paths = [write(whole), write(whole), write(flipped(whole, position), "bad.gz"), write(whole)]
    chain, reads = chain_of(paths, []), 0
    with pytest.raises(InputError, match=r"bad\.gz"):
        while chunk := chain.next_chunk():
            reads += len(chunk.records)
            chain.prefetch(threads=3)
    chain.close()
    assert 240 <= reads < 360


@pytest.mark.parametrize("form", FORMS)
def test_mates_in_several_files_on_many_threads(form, run, write, lambda_index, small_blocks):
    def files(reads, cuts):
        parts = [reads[start:end] for start, end in itertools.pairwise([0, *cuts, len(reads)])]
        folder = write("").with_suffix("")
        folder.mkdir()
        for number, part in enumerate(parts):
            (folder / f"part_{number}.fq").write_bytes(FORMS[form](fastq(part).encode()))
        return folder

    rng = random.Random(8)
    firsts, seconds = sample_reads(rng, 900), sample_reads(rng, 900, longest=60)
    options = lambda_index, "-q", "--deplete", "--mate"
    expected = run("filter", write(fastq(firsts)), *options, write(fastq(seconds)), "-t", 1)
    folders = files(firsts, [100, 101, 400, 650]), files(seconds, [333, 800])
    assert run("filter", folders[0], *options, folders[1], "-t", 8) == expected
    assert expected.out.count(b"\n") > 800


def test_scanning_ahead_finds_what_scanning_in_turn_does(write, monkeypatch):
    """Qualities that look like headers make guesses fail, and faults keep their lines."""
    rng, completed, outcomes = random.Random(9), EarlyScan.completed, []

    def noted(*arguments):
        outcomes.append(completed(*arguments))
        return outcomes[-1]

    def record(number):
        length, width = rng.choice([0, 3, 12, 12, 40]), rng.choice([4, 99, 99])
        qualities = "".join(rng.choices("@+I", k=length))
        ending = rng.choice(["\n", "\n", "\n\n", "\r\n"])
        return f"@r{number} x\n{wrap('A' * length, width)}\n+\n{wrap(qualities, width)}{ending}"

    def described(path, threads):
        with Source(path) as source:
            reads, found = ReadFile(source), []
            try:
                reads.prefetch(threads)
                for chunk in reads.chunks():
                    for start, *others, length, _, _, line in chunk.records.tolist():
                        text = bytes(chunk.text[start : others[0]])
                        found.append((text, [at - start for at in others], length, line))
                    reads.prefetch(threads)
            except InputError as error:
                return str(error)
            return found

    monkeypatch.setattr(EarlyScan, "completed", noted)
    faults = 0
    for _ in range(150):
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", rng.randint(200, 900))
        text = "".join(map(record, range(150)))
        if rng.random() < 0.3:
            cut = rng.randrange(100, len(text))
            text = text[:cut] + text[cut + 2 :]
        expected = described(write(text, "reads.fq"), threads=1)
        assert described(write(text, "reads.fq"), rng.choice([2, 16])) == expected
        faults += isinstance(expected, str)
    wrong_guesses = sum(table is None for table in outcomes)
    assert faults > 10 and 10 < wrong_guesses < len(outcomes) / 2


@pytest.mark.parametrize("form", FORMS)
def test_compressed_output_has_the_same_blocks_in_every_run(
    form, run, write, lambda_index, small_blocks
):
    """Not the same bytes: now and then ISA-L picks another match on another thread."""
    rng = random.Random(10)
    texts = [fastq(sample_reads(rng, 300, longest=longest)).encode() for longest in (200, 50, 900)]
    paths, kept = [write(FORMS[form](text)) for text in texts], write("", "kept.fq.gz")

    def stored(threads):
        options = "-q", "--no-name-check", "-t", threads, "-o", kept
        assert run("filter", *paths, lambda_index, *options).status == 0
        data, contents = kept.read_bytes(), []
        while data:
            size = int.from_bytes(data[16:18], "little") + 1
            contents.append(gzip.decompress(data[:size]))
            data = data[size:]
        return tuple(contents)

    assert len({stored(threads) for threads in (1, 2, 7, 7)}) == 1
    assert len({stored(16) for _ in range(4)}) == 1
