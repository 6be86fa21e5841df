- doc: Lineage A.1 has lost the right primer, and one of its two genomes the left one.
  job:
    Genomes:
      class: File
      path: test-data/genomes.fa
      filetype: fasta
    Lineages:
      class: File
      path: test-data/lineages.csv
      filetype: csv
    Primer scheme:
      class: File
      path: test-data/scheme.bed
      filetype: bed
    Genome of the scheme:
      class: File
      path: test-data/host.fa
      filetype: fasta
  outputs:
    Counts:
      asserts:
        - {that: has_n_lines, n: 4}
        - {that: has_line, line: "amplicon_LEFT\t0\t24\t2\tA\t2"}
        - {that: has_line, line: "amplicon_LEFT\t0\t24\t1\tA;A.1\t2"}
        - {that: has_line, line: "amplicon_RIGHT\t0\t24\t2\tA\t2"}
    Heat map:
      asserts:
        - {that: has_image_width, min: 300}
