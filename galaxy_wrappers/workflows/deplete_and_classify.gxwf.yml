class: GalaxyWorkflow
label: Deplete the host, then classify
doc: Removes host reads from each sample, gives the others a group, and estimates what each sample is made of.
license: MIT
creator:
  - class: Organization
    name: The pfpfm developers
inputs:
  Samples:
    type: collection
    collection_type: list
    format: [fastqsanger, fastqsanger.gz, fastqsanger.bz2, unsorted.bam]
    doc: One dataset of reads for each sample. Pairs can be given as unaligned BAM.
  Host genome:
    type: data
    format: [fasta, fasta.gz, fasta.bz2]
    doc: The genome whose reads are to be removed.
  Genomes to tell apart:
    type: collection
    collection_type: list
    format: [fasta, fasta.gz, fasta.bz2, genbank, genbank.gz]
    doc: Each element's name is a group. Semicolons make a tree, as in Bacteria;Escherichia.
outputs:
  Profiles:
    outputSource: Profile/profile
  Plot of the profiles:
    outputSource: Profile/plot
  Reads of each group and sample:
    outputSource: Combine the reports/table
  Host removal:
    outputSource: Join the summaries/joined
  Depleted reads:
    outputSource: Remove host reads/kept_reads
  Group of each read:
    outputSource: Classify/groups
  Kraken reports:
    outputSource: Classify/report
steps:
  Index the host:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: One index serves all samples.
    in:
      references: Host genome
  Index the genomes:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: Each element of the collection becomes a group.
    in:
      references: Genomes to tell apart
    state:
      groups:
        source: dataset
  Remove host reads:
    tool_id: pfpfm_filter
    tool_version: 0.3.0+galaxy0
    doc: One job for each sample.
    in:
      library|reads: Samples
      reference|index: Index the host/index
    state:
      library:
        type: single
      reference:
        source: index
      action: deplete
      reports:
        summary: true
  Classify:
    tool_id: pfpfm_classify
    tool_version: 0.3.0+galaxy0
    doc: One job for each sample.
    in:
      library|reads: Remove host reads/kept_reads
      reference|index: Index the genomes/index
    state:
      library:
        type: single
      reference:
        source: index
  Join the summaries:
    tool_id: pfpfm_join
    tool_version: 0.3.0+galaxy0
    doc: A row for each sample.
    in:
      parts: Remove host reads/summary
  Combine the reports:
    tool_id: pfpfm_combine
    tool_version: 0.3.0+galaxy0
    doc: A row for each group, and a column for each sample.
    in:
      reports: Classify/report
  Profile:
    tool_id: pfpfm_profile
    tool_version: 0.3.0+galaxy0
    doc: One job for all samples.
    in:
      library|samples: Remove host reads/kept_reads
      reference|index: Index the genomes/index
    state:
      library:
        type: samples
      reference:
        source: index
report:
  markdown: |
    ## What the samples are made of, after the host was removed

    The numbers are percentages of a sample's bases.

    ```galaxy
    history_dataset_as_image(output="Plot of the profiles")
    ```

    ```galaxy
    history_dataset_as_table(output="Profiles", show_column_headers=false, compact=true)
    ```

    ## Reads of each group

    A group's number includes the groups below it.

    ```galaxy
    history_dataset_as_table(output="Reads of each group and sample", show_column_headers=false, compact=true)
    ```

    ## Host removal

    The matched reads are the host's.

    ```galaxy
    history_dataset_as_table(output="Host removal", show_column_headers=false, compact=true)
    ```
