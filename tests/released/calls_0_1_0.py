"""The calls whose results release 0.1.0 gave. They run in this order, in one folder."""

_REPORTS = [
    "--summary s.json --sample named --plot p.png",
    "--summary s.tsv --plot p.svg",
    "--summary s_mqc.json --plot p.pdf",
]

COMMANDS = [
    "index ref.fa -o ref.idx",
    "index part1.fa part2.fa --output parts.idx -w 4 -p 8 -t 2 -q",
    "index - -o forward.idx -w 6 -p 16 --forward-only --max-memory 64G --threads 1 --quiet <ref.fa",
    "index ref.fa",
    "index ref.fa -o x.idx -w 13",
    "index ref.fa -o x.idx --max-memory 1M",
    "index reads.fq -o x.idx",
    "index missing.fa -o x.idx",
    "inspect version1.idx",
    "inspect version1.idx --json --verify --against version1.fa -t 2 -q",
    "inspect version1-forward.idx --no-verify -o report.txt --threads 1 --quiet",
    "inspect parts.idx --json --against part1.fa --against part2.fa --output report.json",
    "inspect forward.idx",
    "inspect ref.idx --against part1.fa",
    "inspect ref.idx --against ref.fa --no-verify",
    "tune phage.fa -w 6 -p 16 --lengths 40,50 -o tune.tsv --plot p.png -t 1 -q",
    "tune phage.fa -w 4 -p 8 --lengths 40 --sample-size 10k --no-header --output tune.tsv"
    " --threads 2 --quiet",
    "tune phage.fa -w 1",
    "count reads.fq ref.idx",
    "count reads.fq.gz ref.fa -t 2 -q -o out.tsv.gz",
    "count - parts.idx --no-verify --no-header --threads 1 --quiet --output out.tsv.xz <reads.fq",
    "count reads.fq forward.idx --positions 5",
    "count reads.fq ref.idx --positions 2 -o out.tsv.bz2",
    "count reads.fa ref.idx --window 20 --summary s.json",
    "count reads.fa ref.idx --window 30 --step 15 --positions 1",
    "count reads.bam ref.idx",
    "count reads.cram ref.idx --reference ref.fa",
    "count old.fa version1-forward.idx --positions 3",
    "count reads.fq ref.idx --step 5",
    "count ref.idx reads.fq",
    "seed reads.fq ref.idx",
    "seed reads.fq.gz ref.fa -l 20 -c 2 -t 2 -q -o out.tsv",
    "seed reads.fq parts.idx --min-length 12 --min-count 3 --no-verify --no-header --threads 1"
    " --quiet --output out.tsv",
    "seed reads.fq ref.idx --max-count 1 --positions 3 --format tsv",
    "seed reads.fq ref.idx --format paf",
    "seed reads.fq ref.idx --format paf --positions 1",
    "seed reads.fq ref.idx --per-read",
    "seed reads.fq ref.idx --gaps 10",
    "seed reads.sam ref.idx",
    "seed reads.cram ref.idx --reference ref.fa",
    "seed old.fa version1.idx --positions 3",
    "seed reads.fq forward.idx",
    "seed reads.fq ref.idx --per-read --gaps 5",
    "seed reads.fq ref.idx -l 0",
    "tag reads.fq ref.idx",
    "tag reads.fa ref.fa -l 20 -c 2 -t 2 -q -o out.sam",
    "tag comments.fq ref.idx -o out.cram",
    "tag reads.sam ref.idx --seed-arrays --tag-prefix y",
    "tag reads.bam parts.idx --min-length 36 --min-count 1 --compression-level 6 --no-verify"
    " --threads 1 --quiet --output out.bam",
    "tag reads.cram ref.idx --reference ref.fa -o out.sam",
    "tag reads.fq ref.idx --tag-prefix xy",
    "filter reads.fq ref.idx",
    "filter reads.fq.gz ref.fa --deplete -l 20 -t 2 -q -o out.fq.gz --compression-level 9",
    "filter reads.fa parts.idx --min-length 34 --rejected rest.fa --no-verify --threads 1 --quiet"
    " --output out.fa",
    "filter reads.fq ref.idx --min-seeds 2",
    "filter reads.fq ref.idx --min-coverage 0.5 --deplete",
    "filter reads.fa ref.idx --min-complexity 0",
    "filter both.fq ref.idx --interleaved",
    "filter r1.fq ref.idx --mate r2.fq -o out1.fq --mate-output out2.fq --rejected rest1.fq"
    " --mate-rejected rest2.fq --summary s.json",
    "filter reads.sam ref.idx",
    "filter reads.bam ref.idx --deplete --rejected rest.sam",
    "filter reads.cram ref.idx --reference ref.fa -o out.bam",
    "filter r1.fq ref.idx --mate reads.fq -o out1.fq --mate-output out2.fq",
    "filter reads.fq ref.idx -o reads.fq",
    "filter reads.fq ref.idx --min-coverage 2",
]
for _name in ("count", "seed", "tag", "filter"):
    COMMANDS += [f"{_name} reads.fa ref.idx -o /dev/null {options}" for options in _REPORTS]
    COMMANDS += [f"{_name} {reads} ref.idx -o out" for reads in ("empty.fq", "cut.fq", "no.fq")]
for _name in ("index", "inspect", "tune", "count", "seed", "tag", "filter"):
    COMMANDS += [f"{_name} {flag}" for flag in ("-h", "--help", "--version", "--no-such-flag")]
COMMANDS += ["-h", "--help", "--version", "no-such-command"]

# The names that these may use are those of released_results.namespace.
EXPRESSIONS = [
    "Index.build('ref.fa').records",
    "Index.build(source=[Path('part1.fa'), 'part2.fa'], threads=2, max_memory=1 << 36).records",
    "Index.build(list(records.items()), w=4, p=8).w",
    "Index.build([SeqRecord(Seq('GATTACA'), id='x')], w=4, p=8).p",
    "Index.build(SeqRecord(Seq('GATTACA'), id='x'), forward_only=True).forward_only",
    "Index.build(records, forward_only=True).count(reads[2])",
    "(Index.build(records, progress=lambda *call: phases.append(call)).forward_only,"
    " sorted({tuple(type(value).__name__ for value in call) for call in phases}))",
    "Index.build([('a', 'ACGT'), ('a', 'GGCC')]).records",
    "Index.build([('a', 'NNNN')])",
    "Index.build('missing.fa')",
    "Index.build(records, w=1)",
    "Index.build(records, max_memory=1000)",
    "Index.build(5)",
    "Index.build(records).save(path='saved.idx')",
    "Index.build(records).save('no/such/folder.idx')",
    "Index.open(path=Path('saved.idx'), verify=False).records",
    "Index.open('ref.fa')",
    "Index.open('forward.idx').seeds(reads[0])",
    "[index.count(read) for read in reads]",
    "[index.count(kind) for kind in (b'GGCG', Seq('GGCG'), SeqRecord(Seq('ggcg')), '')]",
    "index.count(pattern=reads[2], method='chars')",
    "index.count('ACGT', method='other')",
    "index.count(5)",
    "index.count_many(iter(reads))",
    "index.count_many(patterns=reads, method='phrases', threads=2)",
    "index.count_many([])",
    "index.count_many(reads, threads=0)",
    "index.locate(reads[2])",
    "index.locate(reads[7], 4)",
    "index.locate(pattern=reads[2], limit=2, method='auto')",
    "index.seeds(reads[4])",
    "index.seeds(reads[6], 20)",
    "index.seeds(read=reads[3], min_length=10, min_count=2, method='chars')",
    "index.seeds(reads[0], 0)",
    "index.seeds_many(reads)",
    "index.seeds_many(reads=reads, min_length=20, min_count=2, method='phrases', threads=2)",
    "Hit(record='one', strand='-', start=3)",
    "Seed(start=1, end=40, count=2)",
    "Record(name='one', length=9)",
    "[(hit.record, hit.strand, hit.start) for hit in index.locate(reads[1])]",
    "[(seed.start, seed.end, seed.count) for seed in index.seeds(reads[4])]",
    "[(record.name, record.length) for record in index.records]",
    "[issubclass(kind, base) for base in (Exception, Error, InputError, ValueError, UserWarning)"
    " for kind in (Error, InputError, IndexFileError, OutputError, MemoryLimitError,"
    " ParameterError, InputWarning)]",
]

# The release pickles each of these, and today's code must load an equal value.
PICKLED = [
    "Index.open('version1.idx')",
    "Hit('one', '-', 3)",
    "Seed(1, 40, 2)",
    "Record('one', 9)",
]
