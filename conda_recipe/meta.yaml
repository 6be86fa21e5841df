{% set version = "0.3.0" %}
{# `make recipe` fills in these three. #}
{% set url = "" %}
{% set sha256 = "" %}
{% set home = "" %}

package:
  name: pfpfm
  version: {{ version }}

source:
  url: {{ url }}
  sha256: {{ sha256 }}

build:
  number: 0
  skip: true  # [py < 310]
  script: {{ PYTHON }} -m pip install . --no-deps --no-build-isolation --no-cache-dir -vv
  run_exports:
    - {{ pin_subpackage("pfpfm", max_pin="x.x") }}

requirements:
  build:
    - {{ compiler("c") }}
    - {{ stdlib("c") }}
  host:
    - python
    - pip
    - cython >=3.1
    - setuptools >=77
  run:
    - python
    - backports.zstd >=1.0  # [py < 314]
    - biopython >=1.83
    - matplotlib-base >=3.7
    - numpy >=1.23
    - pyfastx >=2.3
    - pysam >=0.22
    - python-isal >=1.6.1
    - python-xxhash >=3.0
    - python-zlib-ng >=0.4.1
    - tqdm >=4.60

test:
  imports:
    - pfpfm
    - pfpfm_tools
  # Bioconda repeats these in a bare container, so they make their own data.
  commands:
    - pfpfm --version | grep -F {{ version }}
    - pfpfm-tune --help
    - printf '>ref\nGATTACAGGCTTACCGATAGCCATGCAAGTCCTGAGCTAT\n' > ref.fa
    - pfpfm-index ref.fa -o ref.idx
    - pfpfm-inspect ref.idx --against ref.fa
    - pfpfm-count ref.fa ref.idx | grep '^ref.0.40.1$'
    - pfpfm-seed ref.fa ref.idx --plot seeds.png | grep '^ref.0.40.1$'
    - pfpfm-map ref.fa ref.idx | grep '^ref.40.0.40.+.ref'
    - pfpfm-index ref.fa --group-by record -o groups.idx
    - pfpfm-classify ref.fa groups.idx | grep '^ref.40.ref.40.0$'
    - pfpfm-profile ref.fa groups.idx | grep '^unexplained'
    - pfpfm-tag ref.fa ref.idx -o tagged.bam
    - pfpfm-filter ref.fa ref.idx -o kept.fa.gz

about:
  home: {{ home }}
  license: MIT
  license_family: MIT
  license_file: LICENSE
  summary: Fast exact matching of sequencing reads against genomes with the PFP-FM index

extra:
  additional-platforms:
    - linux-aarch64
    - osx-arm64
  identifiers:
    - doi:10.4230/LIPIcs.WABI.2023.13
