class: GalaxyWorkflow
label: Primers against lineages
doc: Counts each primer of a scheme in each lineage, and draws a heat map of the sites that lineages have lost.
license: MIT
creator:
  - class: Organization
    name: The pfpfm developers
inputs:
  Genomes:
    type: data
    format: [fasta, fasta.gz, fasta.bz2]
    doc: One FASTA with all the genomes to screen.
  Lineages:
    type: data
    format: [tabular, csv, tsv, txt]
    doc: A table of two columns, a genome's name and its lineage.
  Primer scheme:
    type: data
    format: [bed]
    doc: A BED file with each primer's name in column 4 and its strand in column 6.
  Genome of the scheme:
    type: data
    format: [fasta, fasta.gz, fasta.bz2]
    doc: The sequence to which the scheme's coordinates refer.
outputs:
  Counts:
    outputSource: Count the primers/counts
  Heat map:
    outputSource: Count the primers/plot
steps:
  Index the genomes:
    tool_id: pfpfm_index
    tool_version: 0.2.0+galaxy0
    doc: Each lineage becomes a group.
    in:
      references: Genomes
      groups|table: Lineages
    state:
      groups:
        source: table
  Count the primers:
    tool_id: pfpfm_count
    tool_version: 0.2.0+galaxy0
    doc: A row for each primer and each lineage that holds it.
    in:
      reads: Genome of the scheme
      other|regions: Primer scheme
      reference|index: Index the genomes/index
    state:
      reference:
        source: index
      by_group: true
      iupac: true
      reports:
        plot: true
        sample: Primers
report:
  markdown: |
    A red cell is a primer whose exact site the lineage's genomes lack, through a mutation or through missing sequence.

    ```galaxy
    history_dataset_as_image(output="Heat map")
    ```

    ```galaxy
    history_dataset_as_table(output="Counts")
    ```
