- doc: Three samples end in one table and one profile. The names of a sample and of a group stay text.
  job:
    Host genome:
      class: File
      path: test-data/host.fa
      filetype: fasta
    Genomes to tell apart:
      class: Collection
      collection_type: list
      elements:
        - class: File
          identifier: Microbes;Alpha.fasta
          path: test-data/microbe_a.fa
          filetype: fasta
        - class: File
          identifier: Microbes;it's "β", $(exit 3) a/b
          path: test-data/microbe_b.fa
          filetype: fasta
    Samples:
      class: Collection
      collection_type: list
      elements:
        - class: File
          identifier: gut
          path: test-data/sample1.fastq.gz
          filetype: fastqsanger.gz
        - class: File
          identifier: Ann's skin
          path: test-data/sample2.fastq.gz
          filetype: fastqsanger.gz
        - class: File
          identifier: mix
          path: test-data/mixture.fastq.gz
          filetype: fastqsanger.gz
  outputs:
    Profiles:
      asserts:
        - {that: has_line, line: "#group\tgut\tAnn's skin\tmix"}
        - {that: has_line_matching, expression: 'Microbes;Alpha\t.*\t75\.000'}
    Plot of the profiles:
      asserts:
        - {that: has_image_width, min: 300}
    Reads of each group and sample:
      asserts:
        - {that: has_n_lines, n: 6}
        - {that: has_line, line: "group\tgut\tAnn's skin\tmix"}
        - {that: has_line, line: "unclassified\t0\t0\t0"}
        - {that: has_line, line: "Microbes\t1\t2\t40"}
        - {that: has_line, line: "Microbes;Alpha\t1\t1\t30"}
        - {that: has_line, line: "Microbes;it's \"β\", $(exit 3) a/b\t0\t1\t10"}
    Host removal:
      asserts:
        - {that: has_n_lines, n: 4}
        - {that: has_line_matching, expression: 'gut\t3\t3050\t2\t.*'}
    Group of each read:
      element_tests:
        gut:
          asserts:
            - {that: has_line, line: "microbe1\t1000\tMicrobes;Alpha\t1000\t0"}
