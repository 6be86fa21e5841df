name: pfpfm
owner: iuc
description: Exact matching of sequencing reads against genomes
long_description: |
  pfpfm finds exact matches between sequencing reads and a genome with the PFP-FM index.
  It counts primers and reads, lists seeds, classifies and maps reads, profiles samples, tags BAM records and removes host reads.
categories:
  - Sequence Analysis
  - Fastq Manipulation
type: unrestricted
auto_tool_repositories:
  name_template: "{{ tool_id }}"
  description_template: "Wrapper for {{ tool_name }}"
suite:
  name: suite_pfpfm
  description: Exact matching of sequencing reads against genomes
