"""What the line coder writes, other programs read; and it is used only where it is smaller."""

import gzip
import random
import zlib

import pysam
from isal import isal_zlib
from sequence_files import random_dna

from pfpfm._streams.compress import bgzf
from pfpfm._streams.line_deflate import deflate_lines


def texts(rng):
    yield from (b"A", b"\n", b"\n" * 999, b"A" * 65280, bytes(range(256)) * 3)
    # Fibonacci counts make the deepest Huffman tree.
    counts = [1, 2]
    while len(counts) < 21:
        counts.append(counts[-1] + counts[-2])
    yield b"".join(bytes([65 + symbol]) * count for symbol, count in enumerate(counts))
    # The most headers, each as long as can be.
    yield (bytes(range(11, 256)) + bytes(range(10)) + b"\0" * 144 + b"\n") * 160
    for _ in range(300):
        lines = []
        for _ in range(rng.randint(1, 6)):
            alphabet = rng.sample(range(256), rng.choice([1, 2, 4, 40, 256]))
            weights = [rng.random() ** rng.choice([1, 30]) for _ in alphabet]
            lines.append(bytes(rng.choices(alphabet, weights, k=rng.choice([1, 7, 399, 3001]))))
        yield b"\n".join(lines)


def test_zlib_and_isal_read_it():
    for text in texts(random.Random(1)):
        for size in (65280, 77):
            stretches = [text[start : start + size] for start in range(0, len(text), size)]
            for stretch, stream in zip(stretches, deflate_lines(text, size), strict=True):
                reader = zlib.decompressobj(-15)
                assert reader.decompress(stream) == isal_zlib.decompress(stream, -15) == stretch
                assert reader.eof and not reader.unused_data


def test_the_smaller_coding_is_chosen(write):
    rng = random.Random(2)

    def read():
        qualities = "".join(rng.choices("+,-./0123456789:;<=>?@AB", k=5000))
        return f"@read\n{random_dna(rng, 5000)}\n+\n{qualities}\n".encode()

    def sizes(text):
        stored = bytes(codec.compress(text)) + codec.ending
        assert gzip.decompress(stored) == text
        with pysam.BGZFile(str(write(stored)), "rb") as file:
            assert file.read(len(text) + 1) == text
        return len(stored), len(isal_zlib.compress(text, 1))

    codec = bgzf(None)
    ours, theirs = sizes(b"".join(read() for _ in range(40)))
    assert ours < 0.92 * theirs
    repeated = read() * 40
    assert sizes(repeated)[0] < 0.5 * len(deflate_lines(repeated, len(repeated))[0])
    assert sizes(rng.randbytes(300_000))[0] < 301_000
