class: GalaxyWorkflow
label: Seeds and tagged BAM
doc: Indexes a genome, then lists the exact matches of each sample's reads and writes them as tagged BAM.
license: MIT
creator:
  - class: Organization
    name: The pfpfm developers
inputs:
  Samples:
    type: collection
    collection_type: list
    format: [fastqsanger, fastqsanger.gz, unsorted.bam]
    doc: One dataset of reads for each sample.
  Genome:
    type: data
    format: [fasta, fasta.gz]
    doc: The genome to search.
  Minimum seed length:
    type: int
    default: 31
    doc: Shorter matches are ignored.
outputs:
  Seeds:
    outputSource: Find seeds/seeds
  Tagged reads:
    outputSource: Tag reads/tagged
steps:
  Index the genome:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: One index serves all samples.
    in:
      references: Genome
  Find seeds:
    tool_id: pfpfm_seed
    tool_version: 0.3.0+galaxy0
    doc: A row for each seed, with up to five places in the genome.
    in:
      reads: Samples
      reference|index: Index the genome/index
      min_length: Minimum seed length
    state:
      reference:
        source: index
      rows:
        select: seeds
        positions: 5
  Tag reads:
    tool_id: pfpfm_tag
    tool_version: 0.3.0+galaxy0
    doc: Every read, with its seeds in tags.
    in:
      reads: Samples
      reference|index: Index the genome/index
      min_length: Minimum seed length
    state:
      reference:
        source: index
      seed_arrays: true
