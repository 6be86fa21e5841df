"""Streaming runs: chunks of reads go through threads to outputs, in order."""
