"""What is special to SAM, BAM and CRAM."""
