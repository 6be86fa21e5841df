"""Brute-force counts by group and classification. `labels` maps a record's name to its group."""

import itertools
from collections import Counter

import oracle

CODES = {"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC", "B": "CGT"}
CODES |= {"D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT", "I": "ACGT"}


def expansions(pattern):
    choices = (CODES.get(letter, letter) for letter in pattern.upper())
    return ["".join(letters) for letters in itertools.product(*choices)]


def count_by_group(records, labels, pattern, forward_only=False):
    return Counter(labels[name] for name, _, _ in oracle.locate(records, pattern, forward_only))


def is_informative(seed, min_complexity):
    seed = oracle.normal(seed, "?")
    triplets = {seed[at : at + 3] for at in range(len(seed) - 2)}
    return len(triplets) >= min_complexity * min(32, len(seed) - 2)


def classify(records, labels, mates, min_length=31, min_complexity=0.5):
    """The group, the best score and the next lower one, of a read or of several together."""
    covered = {}
    for mate, read in enumerate(mates):
        for start, end, _ in oracle.seeds(records, read, min_length):
            if is_informative(read[start:end], min_complexity):
                for group in count_by_group(records, labels, read[start:end]):
                    covered.setdefault(group, set()).update((mate, at) for at in range(start, end))
    if not covered:
        return None, 0, 0
    scores = [*sorted({len(bases) for bases in covered.values()}, reverse=True), 0]
    tied = [group.split(";") for group, bases in covered.items() if len(bases) == scores[0]]
    shared = itertools.takewhile(lambda names: len(set(names)) == 1, zip(*tied, strict=False))
    return ";".join(names[0] for names in shared) or "root", scores[0], scores[1]
