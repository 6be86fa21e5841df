"""Bits, memory, packed strings and sorted lists, which know nothing of an index."""
