class: GalaxyWorkflow
label: Seeds of a very large read set
doc: Splits one FASTQ into parts, searches the parts side by side, and joins the tables in order.
license: MIT
creator:
  - class: Organization
    name: The pfpfm developers
inputs:
  Reads:
    type: data
    format: [fastqsanger, fastqsanger.gz]
    doc: One large set of reads.
  Genome:
    type: data
    format: [fasta, fasta.gz]
    doc: The genome to search.
  Reads per part:
    type: int
    default: 1000000
    doc: Each part becomes one cluster job.
outputs:
  Seeds:
    outputSource: Join the tables/joined
steps:
  Index the genome:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: One index serves all parts.
    in:
      references: Genome
  Split the reads:
    tool_id: pfpfm_split
    tool_version: 0.3.0+galaxy0
    doc: Gives a collection, which Galaxy maps the next step over.
    in:
      reads: Reads
      reads_per_part: Reads per part
  Find seeds:
    tool_id: pfpfm_seed
    tool_version: 0.3.0+galaxy0
    doc: One job for each part.
    in:
      reads: Split the reads/parts
      reference|index: Index the genome/index
    state:
      reference:
        source: index
  Join the tables:
    tool_id: pfpfm_join
    tool_version: 0.3.0+galaxy0
    doc: The table that one job would have given.
    in:
      parts: Find seeds/seeds
