class: GalaxyWorkflow
label: Deplete the host from a very large paired read set
doc: Splits one pair of FASTQ files into parts, filters the parts side by side, and joins the kept pairs in order.
license: MIT
creator:
  - class: Organization
    name: The pfpfm developers
inputs:
  Read pairs:
    type: collection
    collection_type: paired
    format: [fastqsanger, fastqsanger.gz]
    doc: One large set of pairs.
  Host genome:
    type: data
    format: [fasta, fasta.gz]
    doc: The genome whose reads are to be removed.
  Pairs per part:
    type: int
    default: 30000000
    doc: Each part becomes one cluster job.
outputs:
  Depleted pairs:
    outputSource: Join the pairs/joined_pair
steps:
  Index the host:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: One index serves all parts. A compact one lets more jobs share a node.
    in:
      references: Host genome
    state:
      compact: true
  Split the pairs:
    tool_id: pfpfm_split
    tool_version: 0.3.0+galaxy0
    doc: Gives a list of pairs, which Galaxy maps the next step over.
    in:
      pair: Read pairs
      reads_per_part: Pairs per part
  Remove host reads:
    tool_id: pfpfm_filter
    tool_version: 0.3.0+galaxy0
    doc: One job for each part.
    in:
      library|pair: Split the pairs/paired_parts
      reference|index: Index the host/index
    state:
      library:
        type: paired
      reference:
        source: index
      action: deplete
  Join the pairs:
    tool_id: pfpfm_join
    tool_version: 0.3.0+galaxy0
    doc: The pairs that one job would have kept.
    in:
      pairs: Remove host reads/kept_pair
