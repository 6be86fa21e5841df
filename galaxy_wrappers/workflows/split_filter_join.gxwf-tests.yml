- doc: Each of two parts keeps one pair. They end in one pair of files, in order.
  job:
    Host genome:
      class: File
      path: test-data/host.fa
      filetype: fasta
    Read pairs:
      class: Collection
      collection_type: paired
      elements:
        - class: File
          identifier: forward
          path: test-data/pairs_1.fastq.gz
          filetype: fastqsanger.gz
        - class: File
          identifier: reverse
          path: test-data/pairs_2.fastq.gz
          filetype: fastqsanger.gz
    Pairs per part: 2
  outputs:
    Depleted pairs:
      element_tests:
        forward:
          asserts:
            - that: has_text_matching
              expression: '\A@microbe1/1\n(.*\n){3}@microbe2/1\n(.*\n){3}\Z'
        reverse:
          asserts:
            - that: has_text_matching
              expression: '\A@microbe1/2\n(.*\n){3}@microbe2/2\n(.*\n){3}\Z'
