"""What is special to FASTA and FASTQ."""
