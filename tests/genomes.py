"""Seeded references, reads and build settings that are hard on an index."""

import random

from oracle import normal, reverse_complement

from pfpfm import Index
from pfpfm._build.builder import build_index
from pfpfm._build.parameters import Settings
from pfpfm._index.reference_inputs import reference_blocks


def build(records, threads=1, **settings):
    """Index.build with the settings that only tests use."""
    return Index(build_index(*reference_blocks(records), Settings(**settings), threads, 2**40))


def bases(rng, length, alphabet="ACGT"):
    return "".join(rng.choices(alphabet, k=length))


def mutate(rng, sequence, rate):
    """Substitutions, insertions, deletions and now and then an N."""
    letters = []
    for letter in sequence:
        if rng.random() < rate:
            letter = rng.choice(
                ["", letter + bases(rng, 1), bases(rng, 1), bases(rng, 1)] * 4 + ["N"]
            )
        letters.append(letter)
    return "".join(letters)


def stretch(rng, sequence, longest):
    start = rng.randrange(len(sequence) + 1)
    return sequence[start : start + rng.randint(0, longest)]


def reference(rng, parts=12):
    """Near-copies, inversions, tandem repeats, palindromes, N, and tiny and empty records."""
    so_far = bases(rng, rng.randint(1, 400))
    sequences = [so_far]
    for _ in range(rng.randint(0, parts)):
        earlier = normal(stretch(rng, so_far, 400), "N")
        part = rng.choice(
            [
                bases(rng, rng.randint(0, 400)),
                bases(rng, rng.randint(0, 12)),
                bases(rng, rng.randint(0, 150), "AT"),
                earlier,
                mutate(rng, earlier, 0.02),
                reverse_complement(mutate(rng, earlier, 0.01)),
                earlier[:40] + reverse_complement(earlier[:40]),
                mutate(
                    rng, bases(rng, rng.randint(1, 9)) * rng.randint(2, 80), rng.choice([0, 0.01])
                ),
                rng.choice("ATN") * rng.randint(1, 150),
                bases(rng, 30, "acguRY"),
                "N".join(mutate(rng, earlier[:90], 0.01) for _ in range(40)),
            ]
        )
        so_far += part
        if rng.random() < 0.4:
            sequences.append("")
        sequences[-1] += part
    return [(f"record{number}", sequence) for number, sequence in enumerate(sequences)]


def collection(rng, records):
    """Add copies of some records: identical, mutated, full of N, and cut to tiny pieces."""
    copies = []
    for _ in range(rng.choice([0, 3, 30])):
        sequence = normal(rng.choice(records)[1], "N")[:300]
        if rng.random() < 0.4:
            gap = rng.choice([2, 10, 100])
            sequence = "".join(base if rng.randrange(gap) else "N" for base in sequence)
        copies.append(mutate(rng, sequence, rng.choice([0, 0, 0.01])))
    return records + [(f"copy{number}", sequence) for number, sequence in enumerate(copies)]


def query(rng, records, longest=300):
    """A stretch of either strand, maybe across records, with errors, chimeric or foreign."""
    text = normal("".join(sequence for _, sequence in records), "N")
    read = stretch(rng, text, rng.choice([12, 60, longest, longest]))
    if rng.random() < 0.5:
        read = reverse_complement(read)
    read = mutate(rng, read, rng.choice([0, 0, 0.01, 0.03, 0.1]))
    return rng.choice(
        [read] * 6 + [read.lower(), read + stretch(rng, text, 80), bases(rng, 50) + read]
    )


def settings(rng):
    """Any w and p, with thresholds low enough for a small reference to take every path."""
    return {
        "w": rng.choice([2, 3, 4, 6, 8, 8, 9, 12]),
        "p": rng.choice([8, 16, 32, 100, 1024] if rng.random() < 0.5 else [4, 8, 16]),
        "phrase_hash_mask": rng.choice([2**64 - 1] * 3 + [0, 6, 0xC00000000000001E]),
        "table_k": rng.choice([None, 1, 3, 6]),
        "filter_k": rng.choice([None, 5, 7, 9, 31]),
        "least_frequent": rng.choice([1, 2, 12]),
        "longest_short_phrase": rng.choice([None, 10, 40, 100]),
        "longest_unsampled": rng.choice([None, 5, 70]),
        "items_per_pass": rng.choice([None, None, 1000]),
        "prefix_bases": rng.choice([None, 2, 4, 6]),
        "compact": rng.random() < 0.4,
        "mark_spacing": rng.choice([1, 16, 300, 8192]),
    } | rng.choice([{}] * 8 + [{"w": 3, "p": 1}, {"w": 4, "p": 2}])


def case(seed, **fixed):
    """A random source, a reference and its index."""
    rng = random.Random(seed)
    records = reference(rng)
    threads, chosen = rng.randint(1, 3), settings(rng)
    if fixed.get("layout") == "runs":
        records = collection(rng, records)
        chosen["bucket_shift"] = rng.choice([None, None, 1, 5, 28])
        chosen["intake_bases"] = rng.choice([1, 300, 10**6])
    return rng, records, build(records, threads, **chosen | fixed)
