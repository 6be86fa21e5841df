"""Limits on input. They keep a file that is not what it seems from filling the memory."""

# Base modifications in a FASTQ comment take several bytes for each base of the read.
MAX_HEADER_LINE_BYTES = 64 << 20
MAX_RECORD_BYTES = 1 << 30
MAX_SAM_NAME_BYTES = 254
