- doc: The right primer's own sequence fits lineage A.1, not the scheme's genome. One genome differs under the left one.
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
        - {that: has_n_lines, n: 6}
        - {that: has_line, line: "amplicon_LEFT\t0\t24\t1\tA;A.1\t2\t1\tTTCGCTATTTcTGAAAATTTTCCG"}
        - {that: has_line, line: "amplicon_RIGHT\t0\t24\t2\tA\t2\t1\tCTGGAGATCTGCCtCGCTGGCCTG"}
        - {that: has_line, line: "amplicon_RIGHT\t0\t24\t2\tA;A.1\t2\t0\tCTGGAGATCTGCCGCGCTGGCCTG"}
    Heat map:
      asserts:
        - {that: has_image_width, min: 300}
