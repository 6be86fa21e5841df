"""Bytes in and out: files, pipes, compression and outputs that appear whole."""
