"""The small files that the recorded calls read. Changing one means recording again."""

import gzip
import shutil
from pathlib import Path

import pysam
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

ROOT = Path(__file__).parents[2]


def reverse_complement(bases):
    return bases.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def _bases_of(path):
    return "".join(line for line in path.read_text().splitlines() if not line.startswith(">"))


PHAGE = _bases_of(ROOT / "test-data/lambda.fa")
REPEAT = PHAGE[5000:5060]
RECORDS = {
    "one": PHAGE[:400] + REPEAT + PHAGE[400:700] + "N" * 5 + PHAGE[700:900].lower(),
    "two": PHAGE[2000:2300] + reverse_complement(REPEAT) + "AC" * 25 + PHAGE[2300:2400],
    "three": REPEAT + PHAGE[3000:3200],
}
FOREIGN = PHAGE[20000:21000]
READS = {
    "whole": PHAGE[100:170],
    "reverse": reverse_complement(PHAGE[2100:2160]),
    "repeat": REPEAT[5:55],
    "into_repeat": PHAGE[380:400] + REPEAT[:45],
    "chimera": PHAGE[10:50] + PHAGE[3050:3095],
    "mostly_foreign": FOREIGN[:50] + PHAGE[500:533],
    "short_match": FOREIGN[100:120] + PHAGE[600:624],
    "simple": "AC" * 20,
    "ambiguous": PHAGE[710:745] + "N" + PHAGE[746:780].lower(),
    "foreign": FOREIGN[200:250],
}
PAIRS = {
    "both": (PHAGE[0:40], reverse_complement(PHAGE[200:240])),
    "second": (FOREIGN[300:340], PHAGE[2200:2240]),
    "neither": (FOREIGN[400:440], FOREIGN[500:540]),
}


def _mutated(bases, places):
    swapped = bases.translate(str.maketrans("ACGT", "CATG"))
    return "".join((swapped if at in places else bases)[at] for at in range(len(bases)))


STRAINS = {  # name: group, bases
    "a1": ("phage;a", PHAGE[:700]),
    "a2": ("phage;a", _mutated(PHAGE[:700], {500})),
    "b1": ("phage;b", _mutated(PHAGE[:700], {100, 300})),
    "c1": ("other;c", PHAGE[2000:2400] + PHAGE[600:680]),
}
STRAIN_READS = {
    "a": PHAGE[60:140],
    "one_of_a": STRAINS["a2"][1][460:540],
    "b": reverse_complement(STRAINS["b1"][1][260:340]),
    "a_or_b": PHAGE[150:230],
    "any": PHAGE[610:670],
    "c": PHAGE[2100:2180],
    "none": FOREIGN[:60],
}
NOISY_READS = {
    "sparse": _mutated(PHAGE[10:390], {90, 200, 201, 330}),
    "dense": reverse_complement(_mutated(PHAGE[2000:2300], range(0, 300, 25))),
    "foreign": FOREIGN[:300],
}


def _fasta(records):
    return "".join(f">{name} a comment\n{bases}\n" for name, bases in records)


def _fastq(records):
    return "".join(f"@{name}\n{bases}\n+\n{'F' * len(bases)}\n" for name, bases in records)


def _sam():
    lines = ["@HD\tVN:1.6\tSO:unsorted"]
    lines += [f"@SQ\tSN:{name}\tLN:{len(bases)}" for name, bases in RECORDS.items()]
    lines += ["@RG\tID:lane", "@PG\tID:mapper\tPN:mapper"]
    for name, flag, place, cigar, bases in [
        ("pair", 65, 101, "40M", PHAGE[100:140]),
        ("pair", 145, 201, "35M10S", PHAGE[200:235] + FOREIGN[:10]),
        ("pair", 2113, 301, "20H20M", PHAGE[300:320]),
        ("lone", 0, 11, "40M", FOREIGN[600:640]),
    ]:
        fields = [name, flag, "one", place, 60, cigar, "*", 0, 0, bases, "F" * len(bases)]
        lines.append("\t".join(map(str, [*fields, "RG:Z:lane"])))
    return "\n".join([*lines, ""])


def write_inputs(folder):
    records = list(RECORDS.items())
    mates = [[(f"{name}/{i + 1}", pair[i]) for name, pair in PAIRS.items()] for i in (0, 1)]
    old = _bases_of(ROOT / "tests/index/released/version1.fa").upper()
    for name, text in {
        "ref.fa": _fasta(records),
        "part1.fa": _fasta(records[:1]),
        "part2.fa": _fasta(records[1:]),
        "phage.fa": _fasta([("phage", PHAGE[:12000])]),
        "reads.fq": _fastq(READS.items()),
        "reads.fa": _fasta(list(READS.items())[-4:]),
        "old.fa": _fasta((f"at{start}", old[start : start + 90]) for start in (0, 2000, 7000)),
        "comments.fq": _fastq([("a MM:Z:C+m,0;\tML:B:C,200", REPEAT), ("b free text", "ACGU")]),
        "r1.fq": _fastq(mates[0]),
        "r2.fq": _fastq(mates[1]),
        "both.fq": _fastq(mate for pair in zip(*mates, strict=True) for mate in pair),
        "cut.fq": _fastq(READS.items())[:-20],
        "empty.fq": "",
        "reads.sam": _sam(),
        "indexed.fa": _fasta(records),
        "parts/part1.fa": _fasta(records[:1]),
        "parts/part2.fa": _fasta(records[1:]),
        "strains.fa": _fasta((name, bases) for name, (_, bases) in STRAINS.items()),
        "strains.tsv": "".join(f"{name}\t{group}\n" for name, (group, _) in STRAINS.items()),
        "strain_reads.fq": _fastq(STRAIN_READS.items()),
        "noisy.fq": _fastq(NOISY_READS.items()),
        "primers.fa": _fasta(
            [("coded", f"{PHAGE[85:100]}N{PHAGE[101:115]}"), ("ac", "AYACAC" * 7)]
        ),
        "panel.bed": "one\t90\t130\tleft\t1\t+\none\t280\t320\tright\t1\t-\ntwo\t100\t160\n",
        "other_names.fq": _fastq((f"x{name}", bases) for name, bases in mates[1]),
        "umi.fq": _fastq((f"{name}/3", "ACGTAC") for name in PAIRS),
        "barcodes/barcode01/pass_2.fq": _fastq(list(READS.items())[:2]),
        "barcodes/barcode01/pass_10.fq": _fastq(list(READS.items())[-2:]),
        "barcodes/barcode02/pass_0.fq": _fastq(STRAIN_READS.items()),
        "sheet.csv": "sample,fastq_1,fastq_2\npaired,r1.fq,r2.fq\nlone,reads.fq,\nlone,noisy.fq,\n",
        "broken.csv": "sample,fastq_1\ncut,cut.fq\nwhole,r1.fq\n",
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "reads.fq.gz").write_bytes(gzip.compress((folder / "reads.fq").read_bytes()))
    shutil.copytree(ROOT / "tests/index/released", folder, dirs_exist_ok=True)
    pysam.faidx(str(folder / "indexed.fa"))
    dna = {"molecule_type": "DNA"}
    annotated = [SeqRecord(Seq(bases), name, annotations=dna) for name, bases in records]
    SeqIO.write(annotated, folder / "ref.gb", "genbank")

    # The CRAM's header leads to no reference, so that --reference has work to do.
    hidden = shutil.copy(folder / "ref.fa", folder / "hidden.fa")
    for name, mode in [("reads.bam", "wb"), ("reads.cram", "wc")]:
        with (
            pysam.AlignmentFile(folder / "reads.sam") as sam,
            pysam.AlignmentFile(
                folder / name, mode, template=sam, reference_filename=str(hidden)
            ) as out,
        ):
            for record in sam:
                out.write(record)
    hidden.unlink()
