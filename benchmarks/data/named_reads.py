"""Simulated reads and mixtures whose true group is known. A read is named group/number."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.cache import cached
from benchmarks.data import microbes, sars
from benchmarks.data.fasta import read_records, reverse_complement
from benchmarks.data.sampling import Sampler, add_errors

Named = Iterable[tuple[object, bytes]]

NEW = "new"  # in place of the group of a read whose genus the index lacks
LINEAGE_SHARES = 0.55, 0.30, 0.10, 0.05
FEWEST_GENOMES_OF_A_LINEAGE = 5
KNOWN_MICROBES, NEW_MICROBES = 20, 5


class Kind(NamedTuple):
    length: int
    error_rate: float

    def __str__(self) -> str:
        return f"{self.length:,} bases at {100 * self.error_rate:g}%"


def true_group(read: str) -> str:
    return read.rpartition("/")[0]


def true_shares(reads: Path) -> dict[str, float]:
    bases: Counter[str] = Counter()
    for name, sequence in read_records(reads):
        bases[true_group(name)] += len(sequence)
    return {group: number / bases.total() for group, number in bases.items()}


def lineage_reads(genomes: Path, kind: Kind, count: int) -> Path:
    def reads(random: np.random.Generator) -> Named:
        lineages = _by_lineage(genomes)
        total = sum(map(len, lineages.values()))
        for lineage, own in lineages.items():
            yield from _drawn(random, lineage, own, kind, count * len(own) // total)

    return _file(reads, genomes.stem, *kind, count)


def lineage_mixture(genomes: Path, kind: Kind, count: int, most_genomes: int, seed: int) -> Path:
    """Four lineages, each of at most so many genomes."""

    def reads(random: np.random.Generator) -> Named:
        lineages = _by_lineage(genomes)
        names = [name for name, own in lineages.items() if len(own) >= FEWEST_GENOMES_OF_A_LINEAGE]
        chosen = random.choice(names, len(LINEAGE_SHARES), replace=False)
        for name, share in zip(chosen, LINEAGE_SHARES, strict=True):
            own = [lineages[name][n] for n in random.permutation(len(lineages[name]))]
            yield from _drawn(random, name, own[:most_genomes], kind, round(share * count))

    return _file(reads, "mixture", genomes.stem, *kind, count, most_genomes, seed)


def microbial_reads(name: str, genomes: Sequence[microbes.Genome], kind: Kind, each: int) -> Path:
    def reads(random: np.random.Generator) -> Named:
        for genome in genomes:
            yield from (
                (genome.species, r) for r in Sampler(genome.file).reads(random, each, *kind)
            )

    return _file(reads, name, *kind, each)


def microbial_mixture(kind: Kind, count: int, seed: int) -> Path:
    """Known species whose shares fall evenly on a log scale, and a fifth from new genera."""

    def reads(random: np.random.Generator) -> Named:
        known, left_out = microbes.known_and_left_out()
        genera = {microbes.at_rank(genome.species, "genus") for genome in known}
        new = [each for each in left_out if microbes.at_rank(each.species, "genus") not in genera]
        shares = np.geomspace(0.3, 0.002, KNOWN_MICROBES)
        shares = np.append(0.8 * shares / shares.sum(), [0.2 / NEW_MICROBES] * NEW_MICROBES)
        chosen = [known[n] for n in random.permutation(len(known))[:KNOWN_MICROBES]]
        chosen += [new[n] for n in random.permutation(len(new))[:NEW_MICROBES]]
        for genome, share in zip(chosen, shares, strict=True):
            drawn = Sampler(genome.file).reads(random, round(share * count), *kind)
            yield from ((NEW if genome in new else genome.species, read) for read in drawn)

    return _file(reads, "microbial-mixture", *kind, count, seed)


def gene_reads(error_rate: float, count: int) -> Path:
    """Whole 16S genes of the index."""

    def reads(random: np.random.Generator) -> Named:
        labelled = microbes.ribosomal_genes()
        genes, species = list(read_records(labelled.reference)), labelled.groups()
        names, chosen = zip(
            *(genes[n] for n in random.integers(len(genes), size=count)), strict=True
        )
        noisy = add_errors(random, list(chosen), error_rate)
        noisy[1::2] = map(reverse_complement, noisy[1::2])
        return zip(map(species.get, names), noisy, strict=True)

    return _file(reads, "16S", error_rate, count)


def _by_lineage(genomes: Path) -> dict[str, list[bytes]]:
    lineages, found = sars.lineages(), defaultdict(list)
    for name, bases in read_records(genomes):
        found[lineages[name]].append(bases)
    return found


def _drawn(
    random: np.random.Generator, group: str, genomes: list[bytes], kind: Kind, count: int
) -> Iterator[tuple[str, bytes]]:
    return ((group, read) for read in Sampler(genomes).reads(random, count, *kind))


def _file(reads: Callable[[np.random.Generator], Named], *key: object) -> Path:
    name = "-".join(map(str, key))

    def make(path: Path) -> None:
        random = np.random.default_rng(zlib.crc32(name.encode()))
        records = [
            b"@%b/%d\n%b\n+\n%b\n" % (str(group).encode(), number, read, b"5" * len(read))
            # /1 and /2 would pass for the marks of mates.
            for number, (group, read) in enumerate(reads(random), 10)
        ]
        path.write_bytes(b"".join(records[n] for n in random.permutation(len(records))))

    return cached(f"reads/{name}.fq", make)
