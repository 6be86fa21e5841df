"""pfpfm-filter: its rule against brute force, and that no record is lost or changed."""

import functools
import os
import random
import threading
from collections import defaultdict

import oracle
import pytest
from sequence_files import (
    GENOME,
    as_sam,
    converted,
    fasta,
    fastq,
    piped,
    random_dna,
    sam_header,
    sam_line,
    sample_reads,
)

RECORDS = [("chr", GENOME[:1500] + "AT" * 40 + GENOME[1500:1700] + "A" * 70)]
HOST, FOREIGN = GENOME[100:160], GENOME[9000:9060]
RULES = [
    {},
    {"min-complexity": 0},
    {"min-length": 20, "min-seeds": 2},
    {"min-coverage": 0.5},
    {"min-length": 15, "min-seeds": 2, "min-coverage": 0.8, "min-complexity": 0.8},
]


@functools.cache
def evidence(read, min_length, min_complexity):
    seeds = [
        (start, end)
        for start, end, _ in oracle.seeds(RECORDS, read.upper(), min_length, 1)
        if len({read[i : i + 3].upper() for i in range(start, end - 2)})
        >= min_complexity * min(32, end - start - 2)
    ]
    return len(seeds), len({base for seed in seeds for base in range(*seed)}), len(read)


def matches(reads, rule):
    options = rule.get("min-length", 31), rule.get("min-complexity", 0.5)
    seeds, covered, length = map(sum, zip(*(evidence(s, *options) for s in reads), strict=True))
    return seeds >= rule.get("min-seeds", 1) and covered / length >= rule.get("min-coverage", 0)


def as_options(rule):
    return [word for name, value in rule.items() for word in (f"--{name}", value)]


def make_reads(seed, number=40):
    rng = random.Random(seed)
    reads = [bases for _, bases in sample_reads(rng, number, RECORDS[0][1], 120)]
    reads[::5] = [random_dna(rng, 30) + rng.choice(["AT", "AA"]) * 25 for _ in reads[::5]]
    rng.shuffle(reads)
    return [rng.choice([bases, bases.lower()]) for bases in reads]


def split(records, verdicts):
    """Return the text of the records that match, and of the others."""
    pairs = list(zip(records, verdicts, strict=True))
    assert 0 < sum(verdicts) < len(pairs)
    return ["".join(text for text, verdict in pairs if verdict == side) for side in (True, False)]


@pytest.fixture
def filtered(run, write, threads, tmp_path):
    reference = write(fasta(RECORDS))

    def kept_and_rejected(path, *options):
        outputs = tmp_path / "kept", tmp_path / "rejected"
        arguments = "-o", outputs[0], "--rejected", outputs[1], *options, *threads
        result = run("filter", path, reference, *arguments)
        assert result.status == 0, result.err
        return outputs

    return kept_and_rejected


def texts(paths):
    return [path.read_bytes().decode() for path in paths]


@pytest.mark.parametrize("rule", RULES, ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_kept_and_rejected_together_are_the_input(filtered, write, rule, seed):
    rng, reads = random.Random(seed), make_reads(seed)
    records = [
        [fastq, fastq, fasta][seed]([(f"r{i} é\tx", bases)], rng.choice([25, 999])).replace(
            "\n", rng.choice(["\n", "\r\n"])
        )
        for i, bases in enumerate(reads)
    ]
    path = write("".join(records))
    expected = split(records, [matches([bases], rule) for bases in reads])
    assert texts(filtered(path, *as_options(rule))) == expected
    assert texts(filtered(path, *as_options(rule), "--deplete")) == expected[::-1]


def test_low_complexity_seeds_are_not_informative(filtered, write):
    text = fastq([("satellite", FOREIGN + "AT" * 30), ("poly-A", "T" * 60)])
    assert texts(filtered(write(text))) == ["", text]
    assert texts(filtered(write(text), "--min-complexity", 0)) == [text, ""]


def test_a_few_chance_bases_beside_a_repeat_are_not_enough(run, write):
    """Human chrX and Plasmodium share both; the second is part of the gene for U6 RNA."""
    reads = [("tail", "A" * 20 + "GATATGTTTGGA"), ("U6", "GTGTCATCCTTGCGCAGGGGCCATGCTAATC")]
    path = write(fasta(reads))
    assert run("filter", path, path).out.decode() == fasta(reads[1:])


def test_coverage_exactly_at_the_threshold_is_enough(filtered, write):
    text = fastq([("r", HOST[:56] + "N" * 44)])
    assert texts(filtered(write(text), "--min-coverage", 0.56)) == [text, ""]
    assert texts(filtered(write(text), "--min-coverage", 0.561)) == ["", text]


def test_a_plot_does_not_change_the_verdicts(filtered, write, tmp_path):
    path = write(fastq(("r", bases) for bases in make_reads(0)))
    assert texts(filtered(path)) == texts(filtered(path, "--plot", tmp_path / "x.svg"))


@pytest.mark.parametrize("rule", RULES, ids=str)
def test_mates_stay_together_and_pool_their_seeds(filtered, write, tmp_path, rule):
    pairs = list(zip(make_reads(1), make_reads(2), strict=True))
    verdicts = [matches(pair, rule) for pair in pairs]
    firsts, seconds = (
        [
            fastq([(f"p{i}/{mate + 1} " + "x" * 300 * mate, pair[mate])])
            for i, pair in enumerate(pairs)
        ]
        for mate in (0, 1)
    )
    mate_outputs = tmp_path / "kept2", tmp_path / "rejected2"
    options = ["--mate-output", mate_outputs[0], "--mate-rejected", mate_outputs[1]]
    for one, other in ((firsts, seconds), (seconds, firsts)):
        mates = write("".join(other))
        outputs = filtered(write("".join(one)), "--mate", mates, *options, *as_options(rule))
        assert texts(outputs) == split(one, verdicts)
        assert texts(mate_outputs) == split(other, verdicts)

    both = [first + second for first, second in zip(firsts, seconds, strict=True)]
    outputs = filtered(write("".join(both)), "--interleaved", *as_options(rule))
    assert texts(outputs) == split(both, verdicts)


@pytest.mark.parametrize(
    ("firsts", "seconds", "phrases"),
    [
        ("abcdefghij", "abcdefghi", ["record 'j', line 37", "no mate"]),
        ("abcdefgh", "abcdefghij", ["record 'i', line 33", "no mate"]),
        ("", "a", ["record 'a', line 1", "no mate"]),
        ("a", "", ["record 'a', line 1", "no mate"]),
        ("abcdefghij", "abcdefXYij", ["record 'g', line 25", "another name", "record 'X'"]),
    ],
)
def test_mate_files_that_disagree(
    run, write, lambda_index, threads, tmp_path, firsts, seconds, phrases
):
    files = [write(fastq((name, HOST) for name in names)) for names in (firsts, seconds)]
    outputs = "-o", tmp_path / "1.fq", "--mate-output", tmp_path / "2.fq"
    result = run("filter", files[0], lambda_index, "--mate", files[1], *outputs, *threads)
    result.refused(*files, *phrases)
    assert sorted(tmp_path.iterdir()) == files


@pytest.mark.parametrize(
    ("names", "phrase"), [("aabbc", "'c', line 17"), ("aabcdd", "'b', line 9")]
)
def test_interleaved_reads_that_do_not_pair(run, write, lambda_index, threads, names, phrase):
    reads = write(fastq((name, HOST) for name in names))
    run("filter", reads, lambda_index, "--interleaved", *threads).refused(phrase)


def test_mates_through_pipes_that_move_in_step(run, lambda_index, tmp_path):
    """One program feeds both inputs and another drains both outputs, a record at a time."""
    record, pairs = fastq([("p", GENOME[:2000])]).encode(), 3000
    in1, in2, out1, out2 = fifos = [tmp_path / name for name in ("a", "b", "c", "d")]
    for fifo in fifos:
        os.mkfifo(fifo)
    received = []

    def feed():
        with open(in1, "wb") as one, open(in2, "wb") as two:
            for _ in range(pairs):
                one.write(record)
                two.write(record)

    def drain():
        with open(out1, "rb") as one, open(out2, "rb") as two:
            while pair := one.read(len(record)) + two.read(len(record)):
                received.append(pair == record * 2)

    def filter_pairs():
        run("filter", in1, lambda_index, "--mate", in2, "-o", out1, "--mate-output", out2)

    ends = [threading.Thread(target=work, daemon=True) for work in (feed, drain, filter_pairs)]
    for end in ends:
        end.start()
    for end in ends:
        end.join(20)
    assert received == [True] * pairs


def make_templates(seed):
    """Return SAM lines in order of name, and the reads of each name."""
    rng = random.Random(seed)
    lines, reads = [], defaultdict(list)
    for i, pair in enumerate(zip(make_reads(seed), make_reads(seed + 1), strict=True)):
        name = f"t{'x' * (i % 3)}{i}"
        for bases, flag in zip(pair, rng.choice([[0x41, 0x91], [0x10]]), strict=False):
            reads[name].append(bases.upper())
            lines.append(sam_line(name, bases.upper(), flag, rng.randint(1, 9999), ["ab:Z:c d"]))
            for extra in rng.choices([0x100, 0x800], k=rng.choice([0, 1, 7])):
                # These would match, if they had a say.
                lines.append(
                    sam_line(name, rng.choice([HOST, ""]), flag | extra, rng.randint(1, 999))
                )
    return lines, reads


@pytest.mark.parametrize("rule", RULES[::2], ids=str)
@pytest.mark.parametrize("order", ["queryname", "unsorted", "coordinate", "scattered"])
def test_templates_stay_together(filtered, write, tmp_path, order, rule):
    lines, reads = make_templates(7)
    if order in ("coordinate", "scattered"):
        lines.sort(key=lambda line: int(line.split()[3]))
    header = sam_header(order.replace("scattered", "unknown"))
    expected = split(lines, [matches(reads[line.split()[0]], rule) for line in lines])
    expected = [header + text for text in expected]
    sam = header + "".join(lines)
    assert texts(filtered(write(sam), *as_options(rule))) == expected
    outputs = filtered(write(converted(sam, tmp_path, "bam")), *as_options(rule))
    assert all(path.read_bytes().startswith(b"\x1f\x8b") for path in outputs)
    assert ["".join(line for part in as_sam(path) for line in part) for path in outputs] == expected
    if order in ("queryname", "unsorted"):
        with piped(sam) as path:
            assert texts(filtered(path, *as_options(rule))) == expected


def test_scattered_mates_in_an_unaligned_file(filtered, write):
    header = "@HD\tVN:1.6\n"
    lines = [sam_line("a", HOST, 0x4D), sam_line("b", FOREIGN, 0x4D), sam_line("a", FOREIGN, 0x8D)]
    expected = [header + lines[0] + lines[2], header + lines[1]]
    assert texts(filtered(write(header + "".join(lines)))) == expected


def test_single_unaligned_reads_take_one_pass(filtered, write, monkeypatch):
    monkeypatch.delattr("pfpfm._jobs.filter.verdicts.NamedTemplates.gather")
    header, lines = "@HD\tVN:1.6\n", [sam_line("a", HOST), sam_line("b", FOREIGN)]
    assert texts(filtered(write(header + "".join(lines)))) == [header + line for line in lines]


def test_sorted_cram_stays_cram(run, write, lambda_index, tmp_path):
    lines = [
        sam_line("a", HOST, 0, 1),
        sam_line("b", "N" * 50, 0, 2),
        sam_line("a", HOST, 0x800, 3),
    ]
    cram = converted(sam_header("coordinate") + "".join(lines), tmp_path, "cram,no_ref=1")
    output = run("filter", write(cram), lambda_index).out
    assert output.startswith(b"CRAM")
    assert as_sam(write(output))[1] == lines[::2]


@pytest.mark.parametrize("order", ["queryname", "coordinate"])
def test_records_without_a_name_are_judged_alone(filtered, write, order):
    header, lines = sam_header(order), [sam_line("*", HOST), sam_line("*", FOREIGN)]
    assert texts(filtered(write(header + "".join(lines)))) == [header + line for line in lines]


@pytest.mark.parametrize(
    ("order", "flags", "phrase"),
    [
        ("coordinate", (0, 0x800), "two passes"),
        ("unsorted", (0, 0x800), "record 'a', line 5: is apart"),
        ("unsorted", (0x41, 0x81), "record 'a', line 5: is apart"),
    ],
)
def test_scattered_templates_in_a_pipe(run, lambda_index, threads, order, flags, phrase):
    lines = [sam_line("a", HOST, flags[0], 1), sam_line("b", HOST, 0x41, 2)]
    with piped(sam_header(order) + "".join(lines) + sam_line("a", HOST, flags[1], 3)) as path:
        run("filter", path, lambda_index, *threads).refused(phrase, "samtools collate")
