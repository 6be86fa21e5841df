"""Brute-force counts by group and classification. `labels` maps a record's name to its group."""

import itertools
import math
from collections import Counter

import oracle

from pfpfm._search.groups import model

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
    tied, *scores = best_covering(records, labels, mates, min_length, min_complexity)
    return (common_ancestor(tied) if tied else None, *scores)


def best_covering(records, labels, mates, min_length=31, min_complexity=0.5):
    covered = {}
    for mate, read in enumerate(mates):
        for start, end, _ in oracle.seeds(records, read, min_length):
            if is_informative(read[start:end], min_complexity):
                for group in count_by_group(records, labels, read[start:end]):
                    covered.setdefault(group, set()).update((mate, at) for at in range(start, end))
    if not covered:
        return [], 0, 0
    scores = [*sorted({len(bases) for bases in covered.values()}, reverse=True), 0]
    tied = [group for group, bases in covered.items() if len(bases) == scores[0]]
    return tied, scores[0], scores[1]


def common_ancestor(groups):
    paths = [group.split(";") for group in groups]
    shared = itertools.takewhile(lambda names: len(set(names)) == 1, zip(*paths, strict=False))
    return ";".join(names[0] for names in shared) or "root"


def likelihoods(records, labels, genomes, mates, min_length=31, min_complexity=0.5, power=1):
    """Each group's score by the model, whose table of gains is taken as given."""
    width, weighted, present = min(min_length, 31), [], 0
    for read in mates:
        starts = {
            at
            for start, end, _ in oracle.seeds(records, read, min_length)
            if is_informative(read[start:end], min_complexity)
            for at in range(start, end - width + 1)
        }
        present += len(starts)
        for _, run in itertools.groupby(enumerate(sorted(starts)), lambda each: each[1] - each[0]):
            run = [at for _, at in run]
            weighted += windows(read[run[0] : run[-1] + width], width)
    if not present:
        return {}
    possible = sum(max(len(read) - width + 1, 0) for read in mates)
    gains = model.gains(width, power)[min(int(8 * math.log2(possible / present)), 95)]
    scores = Counter()
    for window, weight in weighted:
        for group, count in count_by_group(records, labels, window).items():
            level = min(-(-10240 * count // (model.TYPICAL_TENTHS * genomes[group])), 1024)
            scores[group] += weight * int(gains[level])
    return scores


def windows(island, width):
    """As few as cover it, evenly spaced and alike from both ends, with their weights."""
    slack, count = len(island) - width, math.ceil(len(island) / width)
    count += count % 2 and slack % 2
    half = [number * slack // max(count - 1, 1) for number in range((count + 1) // 2)]
    starts = half + [slack - start for start in half[: count // 2]]
    return [(island[at : at + width], 64 * len(island) // (count * width)) for at in starts]


def likeliest(scores, genomes):
    weighted = {g: score + round(model.NAT * math.log(genomes[g])) for g, score in scores.items()}
    left = [
        group
        for group, score in scores.items()
        if score > max(scores.values()) - model.LEAD
        or weighted[group] > max(weighted.values()) - model.WEIGHTED_LEAD
    ]
    if scores and max(scores.values()) < model.LEAD:
        left = list(genomes)
    return common_ancestor(left) if left else None


def near_places(records, query, mismatches, iupac, forward_only=False):
    """Every (name, strand, start, variant), where the variant has its mismatches in lower case."""
    letters = query.upper().replace("U", "T")
    sets = [CODES.get(letter, letter) if iupac else letter for letter in letters]
    places = []
    for name, sequence in records if query else ():
        text = oracle.normal(sequence, "N")
        for start, strand in itertools.product(range(len(text) - len(query) + 1), "+-"):
            bases = text[start : start + len(query)]
            if "N" in bases or (forward_only and strand == "-"):
                continue
            bases = bases if strand == "+" else oracle.reverse_complement(bases)
            variant = "".join(b if b in s else b.lower() for b, s in zip(bases, sets, strict=True))
            if sum(map(str.islower, variant)) <= mismatches:
                places.append((name, strand, start, variant))
    return places
