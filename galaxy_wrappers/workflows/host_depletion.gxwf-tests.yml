- doc: Host reads are removed from two samples, one of which has shell syntax for a name.
  job:
    Host genome:
      class: File
      path: test-data/host.fa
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
          identifier: &awkward_name it's "my" $(exit 3) sample
          path: test-data/sample2.fastq.gz
          filetype: fastqsanger.gz
    Minimum covered fraction: 0.1
  outputs:
    Depleted reads:
      element_tests:
        gut:
          decompress: true
          asserts:
            - {that: has_n_lines, n: 4}
            - {that: has_line, line: "@microbe1"}
        *awkward_name :
          decompress: true
          asserts:
            - {that: has_n_lines, n: 8}
            - {that: has_text, text: "@microbe", n: 2}
    Host reads:
      element_tests:
        gut:
          decompress: true
          asserts:
            - {that: has_text, text: "@host", n: 2}
    Summary:
      asserts:
        - {that: has_n_lines, n: 3}
        - {that: has_line_matching, expression: 'gut\t3\t3050\t.*'}
        - {that: has_line_matching, expression: 'it.s.*my.*\$\(exit 3\).*sample\t3\t2900\t.*'}
