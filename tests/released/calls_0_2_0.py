"""The calls for what release 0.2.0 added. They run in this order, in one folder."""

COMMANDS = [
    "index ref.fa -o ref.idx",
    "index ref.fa -o runs.idx --layout runs --group-by record",
    "index part1.fa part2.fa -o files.idx --layout plain --group-by file",
    "index strains.fa -o strains.idx --groups strains.tsv",
    "index ref.gb -o genbank.idx --layout auto",
    "index parts -o parts.idx",
    "index ref.fa -o panel.idx --regions panel.bed",
    "index version1.idx -o regrouped.idx --group-by record",
    "index ref.fa -o x.idx --groups missing.tsv",
    "index ref.fa -o x.idx --groups strains.tsv --group-by file",
    "inspect version2-strains-plain.idx",
    "inspect version2-strains-plain.idx --json --against strains.fa",
    "inspect version2-strains-runs.idx",
    "inspect version2-strains-runs.idx --json --against strains.fa",
    "inspect files.idx --json --against parts",
    "tune phage.fa -w 6 -p 16 --lengths 40 --layout runs -t 1 -q",
    "count reads.fq genbank.idx --positions 2",
    "count r1.fq reads.fa parts.idx --summary s.json",
    "count reads.fq panel.idx --positions 2",
    "count reads.fq runs.idx --positions 5 -o out.tsv.zst",
    "count reads.fq files.idx --by-group --plot p.svg",
    "count old.fa regrouped.idx --by-group",
    "count old.fa version2-plain.idx --by-group",
    "count old.fa version2-runs.idx --positions 3",
    "count primers.fa ref.idx",
    "count primers.fa ref.idx --iupac --positions 3",
    "count primers.fa strains.idx --iupac --by-group --window 15",
    "count ref.fa strains.idx --regions panel.bed --by-group",
    "count reads.fq ref.idx --by-group",
    "count reads.fq runs.idx --by-group --positions 1",
    "seed reads.fq runs.idx -l 20 --positions 3 --summary s.tsv",
    "seed strain_reads.fq strains.idx --by-group",
    "seed ref.fa ref.idx --regions panel.bed -l 20",
    "tag strain_reads.fq strains.idx -o out.sam",
    "tag r1.fq ref.idx --mate r2.fq -o out.sam --summary s.json",
    "tag both.fq ref.idx --interleaved -o out.sam",
    "tag r1.fq ref.idx --mate other_names.fq --no-name-check -o out.sam",
    "tag reads.sam reads.bam ref.idx -o out.sam",
    "filter noisy.fq ref.idx --summary s.json",
    "filter noisy.fq ref.idx --sensitive",
    "filter reads.fq reads.fa ref.idx -o out.fasta",
    "filter reads.sam ref.idx -o out.fq",
    "filter reads.fq ref.idx -o out.bam",
    "filter r1.fq ref.idx --mate r2.fq",
    "filter r1.fq ref.idx --mate other_names.fq --no-name-check",
    "filter r1.fq ref.idx --mate other_names.fq -o out.fq",
    "filter r1.fq r2.fq ref.idx -o out.fq",
    "filter r1.fq ref.idx --mate r2.fq --mate umi.fq -o out1.fq --mate-output out2.fq"
    " --mate-output out3.fq",
    "filter strain_reads.fq strains.idx --group phage",
    "filter strain_reads.fq strains.idx --group b --group other --deplete",
    "filter reads.bam runs.idx --group one -o out.sam",
    "filter reads.fq strains.idx --group absent",
    "classify strain_reads.fq strains.idx",
    "classify strain_reads.fq strains.idx -o /dev/null --report report.txt",
    "classify reads.fq runs.idx -l 20 --min-complexity 0 --no-header -t 2 -q -o out.tsv",
    "classify reads.cram files.idx --reference ref.fa --min-length 35 --no-verify --threads 1"
    " --quiet --output out.tsv.gz",
    "classify r1.fq runs.idx --mate r2.fq",
    "classify both.fq runs.idx --interleaved",
    "classify r1.fq runs.idx --mate other_names.fq --no-name-check",
    "classify reads.fq ref.idx",
    "map noisy.fq ref.idx",
    "map reads.fq ref.idx -x sr --unmapped -t 2 -q -o out.paf",
    "map reads.fq runs.idx --preset hifi -l 20 --secondary 2 --max-count 50",
    "map reads.cram ref.fa --reference ref.fa --min-length 18 -x sr --no-verify --threads 1"
    " --quiet --output out.paf.gz",
    "map reads.fq ref.idx -x other",
    "filter --batch sheet.csv ref.idx -o kept/{sample}_1.fq --mate-output kept/{sample}_2.fq"
    " --summary all.tsv",
    "filter --batch barcodes ref.idx --deplete -o {sample}.fq --summary {sample}.json",
    "count --batch broken.csv ref.idx -o {sample}.out --summary all.json",
    "count --batch sheet.csv ref.idx -o one.tsv",
]
for _layout in ("plain", "runs"):
    _index = f"version2-strains-{_layout}.idx"
    COMMANDS += [
        f"count strain_reads.fq {_index} --by-group --window 35",
        f"seed strain_reads.fq {_index} --positions 3",
        f"classify strain_reads.fq {_index}",
        f"filter strain_reads.fq {_index} --group a",
        f"map noisy.fq {_index}",
    ]
for _name in ("count", "seed", "classify", "map"):
    COMMANDS += [f"{_name} --batch sheet.csv runs.idx -o {{sample}}.out --summary all_mqc.json"]
COMMANDS += ["tag --batch barcodes ref.idx -o {sample}.sam --summary all.json"]
for _name in ("classify", "map"):
    COMMANDS += [
        f"{_name} reads.fa runs.idx -o /dev/null --summary s.tsv --sample named --plot p.svg",
        *(f"{_name} {reads} runs.idx -o out" for reads in ("empty.fq", "cut.fq", "no.fq")),
        *(f"{_name} {flag}" for flag in ("-h", "--help", "--version", "--no-such-flag")),
    ]

_SHARED = (
    "threads=1, reference='ref.fa', no_verify=True, summary='s.json', plot='p.svg', sample='named',"
    " progress=lambda *call: None"
)
_TWO_FILES = "mate='other_names.fq', no_name_check=True"

# The names that these may use are those of released_results.namespace.
EXPRESSIONS = [
    "Index.build(records, layout='runs', group_by='record').layout",
    "Index.build('strains.fa', groups='strains.tsv').groups",
    "Index.build(records, groups={'one': 'x;y', 'two': 'x', 'three': 'z'}).record_groups",
    "Index.build(index).records",
    "Index.build(pysam.FastaFile('indexed.fa')).records",
    "Index.build(SeqIO.parse('ref.gb', 'genbank')).records",
    "Index.build(records, layout='other')",
    "index.count_many(pysam.FastxFile('reads.fq'))",
    "index.count_many(pysam.AlignmentFile('reads.sam'))",
    "index.count_many(['GGGCGGCGRCCTNGC', ('name', 'ACACAY')], iupac=True)",
    "Index.open('runs.idx').count_by_group(reads)",
    "Index.open('runs.idx').count_by_group(patterns=['ACRCA'], iupac=True, method='chars',"
    " threads=2)",
    "index.count_by_group(reads)",
    "index.seed_table(reads)",
    "index.seed_table(reads=reads, min_length=20, min_count=2, method='chars', threads=2)",
    "[index.matches(read) for read in reads]",
    "index.matches(read=reads[4], min_length=20, min_seeds=2, min_coverage=0.9,"
    " min_complexity=0.1, sensitive=False)",
    "index.matches_many(reads)",
    "index.matches_many(reads=reads, min_length=20, min_seeds=1, min_coverage=0.5,"
    " min_complexity=0, sensitive=True, threads=2)",
    "Index.open('strains.idx').classify_many(pysam.FastxFile('strain_reads.fq'))",
    "Index.open('runs.idx').classify_many(reads=reads, min_length=20, min_complexity=0, threads=2)",
    "index.map(records['one'][50:650])",
    "index.map(read=reads[2], preset='sr', min_length=20, max_count=10, secondary=2)",
    "Classification(group='a;b', covered=40, runner_up=31)",
    "Placement(start=0, end=50, strand='+', record='one', record_start=5, record_end=55,"
    " matches=50, block_length=50, quality=60, primary=True, seeds=1, score=50)",
    "Summary({'reads': 3}, 1.5, 'named')",
    "[(each.reads, each.sample, each.samples, each.seconds >= 0, isinstance(each, Summary))"
    " for each in [count_reads('reads.fq', index, BytesIO())]]",
    "[(each.errors, each.summary) for each in [BatchError('failed', {}, None)]]",
    "issubclass(BatchError, Error)",
    "remove_unfinished_files()",
    "index_reference(references=['ref.fa'], output='job.idx', w=4, p=8, forward_only=True,"
    " layout='runs', regions='panel.bed', group_by='record', max_memory=1 << 36, threads=1,"
    " progress=lambda *call: None)",
    "index_reference('strains.fa', Path('job.idx'), groups='strains.tsv')",
    "inspect_index(index='version2-strains-runs.idx', output=BytesIO(), json=True, verify=True,"
    " against='strains.fa', threads=1, progress=lambda *call: None)",
    "dict.fromkeys(tune_parameters(references='phage.fa', output='tune.tsv', w=[6], p=[16],"
    " lengths=[40], sample_size=10000, layout='plain', no_header=True, plot='tune.png', threads=1,"
    " progress=lambda *call: None))",
    "count_reads(reads='ref.fa', index=index, output='out.tsv', window=20, step=10, positions=1,"
    f" iupac=True, no_header=True, regions='panel.bed', {_SHARED})",
    "count_reads(None, 'runs.idx', '{sample}.out', by_group=True, batch='sheet.csv')",
    "count_reads(None, index, '{sample}.out', batch='broken.csv')",
    "count_reads('reads.fq', index, 'out.tsv', no_such_keyword=1)",
    "count_reads('reads.fq', index, 'out.tsv', mate='r2.fq')",
    "seed_reads(reads=['ref.fa'], index=index, output=Path('out.paf'), min_length=20, min_count=1,"
    f" max_count=2, positions=1, format='paf', regions='panel.bed', {_SHARED})",
    "seed_reads('reads.fq', index, 'out.tsv', per_read=True, no_header=True)",
    "seed_reads('reads.fq', index, 'out.tsv', gaps=10)",
    "seed_reads(None, 'runs.idx', '{sample}.out', by_group=True, batch='barcodes')",
    "tag_reads(reads='r1.fq', index=index, output='out.bam', min_length=20, min_count=1,"
    " seed_arrays=True, tag_prefix='y', compression_level=6, command_line='mine',"
    f" {_TWO_FILES}, {_SHARED})",
    "tag_reads('both.fq', 'strains.idx', 'out.sam', interleaved=True)",
    "tag_reads(None, index, '{sample}.sam', batch='sheet.csv')",
    "filter_reads(reads='r1.fq', index=index, output='out1.fq', deplete=True, rejected='rest1.fq',"
    " mate_output='out2.fq', mate_rejected=['rest2.fq.gz'], min_length=20, min_seeds=1,"
    " min_coverage=0.1, min_complexity=0.2, sensitive=True, compression_level=3,"
    f" {_TWO_FILES}, {_SHARED})",
    "filter_reads('both.fq', 'runs.idx', 'out.fq', group='two', interleaved=True)",
    "filter_reads(None, 'runs.idx', '{sample}.fq', group=['one', 'three'], batch='barcodes')",
    "classify_reads(reads='r1.fq', index='runs.idx', output='out.tsv', report='report.txt',"
    f" min_length=20, min_complexity=0.2, no_header=True, {_TWO_FILES}, {_SHARED})",
    "classify_reads('both.fq', 'runs.idx', 'out.tsv', interleaved=True)",
    "classify_reads(None, 'runs.idx', '{sample}.out', batch='sheet.csv')",
    "map_reads(reads='reads.fq', index=index, output='out.paf', preset='sr', min_length=20,"
    f" max_count=10, secondary=1, unmapped=True, {_SHARED})",
    "map_reads(None, index, '{sample}.paf', batch='barcodes')",
]

# The release pickles each of these, and today's code must load an equal value.
PICKLED = [
    "Index.open('version2-strains-plain.idx')",
    "Index.open('version2-strains-runs.idx')",
    "Hit('one', '-', 3)",
    "Seed(1, 40, 2)",
    "Record('one', 9)",
    "Classification('a;b', 40, 31)",
    "Placement(0, 50, '+', 'one', 5, 55, 50, 50, 60, True, 1, 50)",
    "Summary({'reads': 3}, 1.5, 'named')",
    "BatchError('failed', {'a': InputError('cut short')}, Summary({'reads': 3}, 1.5))",
]
