class: GalaxyWorkflow
label: Host depletion of long reads
doc: Removes the reads that match a host genome from each sample, and sums up all samples in one table.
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
  Host genome:
    type: data
    format: [fasta, fasta.gz]
    doc: The genome whose reads are to be removed.
  Minimum covered fraction:
    type: float
    default: 0.0
    doc: How much of a read must match exactly for it to be removed. At 0, one seed is enough.
outputs:
  Depleted reads:
    outputSource: Remove host reads/kept_reads
  Host reads:
    outputSource: Remove host reads/rejected_reads
  Summary:
    outputSource: Join the summaries/joined
steps:
  Index the host:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: One index serves all samples.
    in:
      references: Host genome
  Remove host reads:
    tool_id: pfpfm_filter
    tool_version: 0.3.0+galaxy0
    doc: One job for each sample.
    in:
      library|reads: Samples
      reference|index: Index the host/index
      min_coverage: Minimum covered fraction
    state:
      library:
        type: single
      reference:
        source: index
      action: deplete
      rejected: true
      reports:
        summary: true
  Join the summaries:
    tool_id: pfpfm_join
    tool_version: 0.3.0+galaxy0
    doc: A row for each sample.
    in:
      parts: Remove host reads/summary
