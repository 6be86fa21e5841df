class: GalaxyWorkflow
label: Primers against lineages
doc: Counts each primer of a scheme in each lineage, with its mismatches, and draws the primers that fare worst.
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
    doc: A BED file with each primer's name in column 4 and its strand in column 6. A sequence in column 7 is used as the primer.
  Genome of the scheme:
    type: data
    format: [fasta, fasta.gz, fasta.bz2]
    doc: The sequence to which the scheme's coordinates refer.
  Mismatches:
    type: int
    default: 3
    doc: A site may differ from its primer by this many substitutions, from 0 to 4.
outputs:
  Counts:
    outputSource: Count the primers/counts
  Heat map:
    outputSource: Count the primers/plot
steps:
  Index the genomes:
    tool_id: pfpfm_index
    tool_version: 0.3.0+galaxy0
    doc: Each lineage becomes a group.
    in:
      references: Genomes
      groups|table: Lineages
    state:
      groups:
        source: table
  Count the primers:
    tool_id: pfpfm_count
    tool_version: 0.3.0+galaxy0
    doc: A row for each primer and each lineage and each sequence found there.
    in:
      reads: Genome of the scheme
      other|regions: Primer scheme
      mismatches: Mismatches
      reference|index: Index the genomes/index
    state:
      reference:
        source: index
      by_group: true
      iupac: true
      variants: true
      reports:
        plot: true
        sample: Primers
report:
  markdown: |
    The primers that fare worst come first. "Not found" can mean more mismatches, an insertion, a deletion or missing sequence.

    ```galaxy
    history_dataset_as_image(output="Heat map")
    ```

    ```galaxy
    history_dataset_as_table(output="Counts")
    ```
